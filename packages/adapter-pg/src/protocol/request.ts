import { type DriverValue, UsageError } from '@relset/sql-ast';
import { serialize } from 'pg-protocol';
import { encodeBind } from './bind.js';

/** Protocol messages that leave in one write, and end with the one Sync or Query that the server answers. */
export interface ProtocolRequest {
  /** Prepared statements to deallocate first. */
  readonly close?: readonly string[] | undefined;
  /** The text to parse, unless the statement is prepared already. */
  readonly parse?: string | undefined;
  readonly statement?: string | undefined;
  /** The values to bind, unless the portal is open already. */
  readonly values?: readonly DriverValue[] | undefined;
  readonly portal?: string | undefined;
  readonly describe?: boolean | undefined;
  /** How many rows to fetch, where 0 is all. Without it nothing is executed. */
  readonly rows?: number | undefined;
  readonly closePortal?: boolean | undefined;
}

function checked(sql: string): string {
  if (sql.includes('\0'))
    throw new UsageError('The SQL holds the character NUL, which PostgreSQL cannot take.');
  return sql;
}

/** One statement in the extended protocol, which refuses a text with several. It commits only with its Sync. */
export function encodeRequest(request: ProtocolRequest, sync = true): Buffer {
  const { close, parse, values, rows, statement = '', portal = '' } = request;
  const before: Buffer[] = close?.map((name) => serialize.close({ type: 'S', name })) ?? [];
  if (parse !== undefined) before.push(serialize.parse({ name: statement, text: checked(parse) }));
  const messages: Buffer[] = [];
  if (request.describe) {
    // The description of a statement also has the types of its parameters, which matter if it is kept.
    const kept = statement !== '' && parse !== undefined;
    messages.push(serialize.describe(kept ? { type: 'S', name: statement } : { type: 'P', name: portal }));
  }
  if (rows !== undefined) messages.push(serialize.execute({ portal, rows }));
  if (request.closePortal) messages.push(serialize.close({ type: 'P', name: portal }));
  if (sync) messages.push(serialize.sync());
  if (!values) return Buffer.concat([...before, ...messages]);
  const bound = encodeBind(portal, statement, values, messages);
  return before.length === 0 ? bound : Buffer.concat([...before, bound]);
}

/** Any number of statements in the simple protocol. */
export function encodeScript(text: string): Buffer {
  return serialize.query(checked(text));
}
