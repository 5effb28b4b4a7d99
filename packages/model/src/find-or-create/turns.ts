// Where no unique key keeps two callers from creating the same row, they take turns.
import { createHash } from 'node:crypto';
import { dialectOf } from '@relset/dataset/plugin';
import { or, sql, UsageError } from '@relset/sql-ast';
import { expression, supports } from '@relset/sql-ast/plugin';
import { addedColumns } from '../constraints/filled.js';
import { type UniqueKey, uniqueKeysOf } from '../constraints/unique-keys.js';
import type { Lookup } from './lookup.js';

/** The unique keys in which two rows with the keys of a lookup would be equal. NULL equals nothing. */
export function coveringKeys({ model, keys, server }: Lookup): UniqueKey[] {
  const added = addedColumns(model.rows.server(server));
  const isFixed = (name: string): boolean =>
    Object.hasOwn(keys, name) ? keys[name] !== null : added.includes(name);
  return uniqueKeysOf(model.definition).filter(({ columns }) => columns.every(isFixed));
}

/**
 * Waits until no other transaction may create a row of the table in this way. It gives whether the open transaction
 * now sees all that those have committed. The lock is the table's, since only the database knows which keys are equal.
 */
export async function takeTurn({ model }: Lookup): Promise<boolean> {
  const { db, definition } = model;
  const dialect = dialectOf(db);
  // Without row locks a transaction has the only write lock from its start.
  if (!supports(dialect, 'row locks')) return true;
  const id = createHash('sha256').update(`relset.findOrCreate ${definition.name}`).digest().readUIntBE(0, 6);
  const lock = dialect.transactionLock?.(id);
  if (lock === undefined) return false;
  const [row] = await db.query<{ isolation: string }>(sql.raw(lock)).all();
  if (dialect.locksSeeLatest) return true;
  return row!.isolation === 'read committed' || row!.isolation === 'read uncommitted';
}

/** The error for a lookup that neither a unique key nor a lock can protect. */
export function unprotected({ title, keys, model }: Lookup): UsageError {
  return new UsageError(
    `${title} could make a duplicate: no unique key of "${model.definition.name}" covers ${Object.keys(keys).join(' and ')}, ` +
      'and this transaction may not see what others have created. Declare a unique key, or use the isolation read committed.',
  );
}

/** Throws unless a later call is sure to meet the new row: by the lookup, or else in one of the `needed` keys. */
export async function checkCreated(lookup: Lookup, needed: readonly UniqueKey[] | undefined): Promise<void> {
  if (await lookup.rows.isEmpty()) {
    throw new UsageError(
      `${lookup.title} would create a row that its keys do not find, and so another with each call. A hook may ` +
        'change a key, or a scope leave the row out. Nothing was written.',
    );
  }
  if (!needed || needed.some(({ where }) => !where)) return;
  const indexed = or(...needed.map(({ where }) => expression<boolean>(where!)));
  if (await lookup.rows.where(indexed).isEmpty()) throw unprotected(lookup);
}
