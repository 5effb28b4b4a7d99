import { AsyncLocalStorage } from 'node:async_hooks';
import type { Adapter, Database } from '@relset/dataset';
import { type ExecuteHook, placeOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { shared, splitStatements, sqliteDialect } from '@relset/sql-ast/plugin';
import { fold } from '../definition/names.js';
import { keysAreOn, schemaTransaction } from './foreign-keys-off.js';

/** The first run of a migration, with foreign keys on. */
interface Attempt {
  readonly adapter: Adapter;
  /** Whether the hook below is on this database already. */
  watched: boolean;
  open: boolean;
  needsKeysOff: boolean;
}

const attempts = shared('relset.schema.attempts', () => new AsyncLocalStorage<Attempt>());

const OFF = new Set(['off', '0', 'false', 'no']);

/** With keys on, DROP TABLE deletes the rows that cascade, as in a rebuild that is written by hand. */
function needsKeysOff(text: string): boolean {
  for (const { tokens } of splitStatements(text, sqliteDialect)) {
    const [verb, ...rest] = tokens.slice(0, 7).map(({ value }) => fold(value));
    if (verb === 'drop' && rest[0] === 'table') return true;
    const [name, , value = 'on'] = rest[1] === '.' ? rest.slice(2) : rest;
    if (verb === 'pragma' && name === 'foreign_keys' && OFF.has(value)) return true;
  }
  return false;
}

/**
 * The transaction of a migration. SQLite cannot switch foreign keys inside one, and nothing tells beforehand whether
 * a migration rebuilds a table. So it runs with keys on, where ON DELETE actions fire as on PostgreSQL. At the
 * first step that needs them off, it is rolled back and starts again without them.
 */
export async function migrationTransaction(db: Database, work: () => Promise<void>): Promise<void> {
  const attempt: Attempt = { adapter: placeOf(db).adapter, watched: false, open: true, needsKeysOff: false };
  if (!(await attempts.run(attempt, () => keysAreOn(db)))) return await db.transaction(work);
  // Shared, since a migration may also use the application's own database object.
  if (!attempt.watched) db.use({ name: 'migration drop watch', setup: () => ({ executeShared: watch(db) }) });
  try {
    return await db.transaction(async () => {
      await attempts.run(attempt, work).finally(() => (attempt.open = false));
      // The migration may have caught the interruption.
      if (attempt.needsKeysOff) throw interruption();
    });
  } catch (error) {
    if (!attempt.needsKeysOff) throw error;
  }
  await schemaTransaction(db, work);
}

/** In the first run of a migration, ends that run. Elsewhere it does nothing. */
export function restartWithKeysOff(adapter: Adapter): void {
  const attempt = attempts.getStore();
  if (!attempt?.open || attempt.adapter !== adapter) return;
  attempt.needsKeysOff = true;
  throw interruption();
}

function watch(db: Database): ExecuteHook {
  return async (request, next) => {
    const attempt = attempts.getStore();
    if (attempt) {
      attempt.watched = true;
      if (needsKeysOff(request.text)) restartWithKeysOff(placeOf(db, request.server).adapter);
    }
    return await next(request);
  };
}

function interruption(): UsageError {
  return new UsageError(
    'This step needs foreign keys off, so the migration is rolled back and starts again.',
  );
}
