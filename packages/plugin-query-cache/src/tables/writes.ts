import type { Request } from '@relset/dataset/plugin';
import {
  classify,
  type Dialect,
  type RawNode,
  type SelectNode,
  splitStatements,
  type StatementNode,
  unwrap,
  verbOf,
} from '@relset/sql-ast/plugin';
import { textOf } from './raw-sql.js';
import { isQuery, rawStatementsIn } from './statements.js';
import { type Change, EVERY_CHANGE, EVERYTHING, keysOfTables, versionKey } from './versions.js';

const QUERIES = new Set(['select', 'values', 'table', 'with']);

/** What the text of a request cannot tell. */
export interface Circumstances {
  readonly inTransaction: boolean;
  /** A function that it calls may write. */
  readonly callsWrite: boolean;
}

/**
 * The versions that a request changes: only those of the tables that it names. What follows from those is in each
 * reader's dependencies.
 */
export function writesOf(request: Request, dialect: Dialect, circumstances: Circumstances): string[] {
  const { statement } = request;
  const raws = rawStatementsIn(statement);
  const keys = isQuery(statement)
    ? queryKeys(request, raws, dialect, circumstances)
    : [...ownKeys(statement), ...raws.filter((raw) => writes(raw, dialect)).flatMap(declaredKeys)];
  return keys.includes(EVERYTHING) ? [EVERYTHING] : [...new Set(keys)];
}

function queryKeys(
  { statement, text, shape }: Request,
  raws: readonly RawNode[],
  dialect: Dialect,
  { inTransaction, callsWrite }: Circumstances,
): string[] {
  const { effect, commits } = classify(text, dialect);
  // Inside a transaction a COMMIT is refused, and a RELEASE commits nothing.
  if (effect === 'schema' || (commits && !inTransaction)) return [EVERYTHING];
  // A select whose rows nobody wants is run for what it sets off, perhaps through a view.
  const forEffect = (): boolean => statement.kind === 'raw' && !shape && hasQuery(text, dialect);
  if (effect !== 'write' && !callsWrite && !forEffect()) return [];
  // The tables of a hand-written statement cover only what that statement does.
  const whole = statement.kind === 'raw' || (statement.kind === 'select' && unwrap(statement).kind === 'raw');
  const writers = whole ? raws : callsWrite ? [] : raws.filter((raw) => writes(raw, dialect));
  return writers.length === 0 ? [EVERYTHING] : writers.flatMap(declaredKeys);
}

function hasQuery(text: string, dialect: Dialect): boolean {
  for (const statement of splitStatements(text, dialect))
    if (QUERIES.has(verbOf(statement.text, dialect))) return true;
  return false;
}

function writes(raw: RawNode, dialect: Dialect): boolean {
  const { effect } = classify(textOf(raw), dialect);
  return effect === 'write' || effect === 'schema';
}

function declaredKeys({ tables }: RawNode): string[] {
  return tables ? keysOfTables(tables.map(({ name }) => name)) : [EVERYTHING];
}

function ownKeys(statement: StatementNode): string[] {
  switch (statement.kind) {
    case 'insert':
      return keysOf(statement.table, statement.conflict?.set.length ? ['write', 'update'] : ['write']);
    case 'update':
    case 'delete':
      return keysOf(statement.rows.from, ['write', statement.kind]);
    case 'truncate':
      // CASCADE follows every foreign key, even one without an action.
      return statement.cascade ? [EVERYTHING] : keysOf(statement.table, EVERY_CHANGE);
    default:
      return [];
  }
}

function keysOf(target: SelectNode['from'], changes: readonly Change[]): string[] {
  return target?.kind === 'table' ? changes.map((change) => versionKey(target.name, change)) : [EVERYTHING];
}
