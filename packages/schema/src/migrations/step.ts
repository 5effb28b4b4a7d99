import { DatabaseError, Rollback } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { postgresDialect, tokenize } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import { migrationTransaction } from '../sqlite/migration-transaction.js';
import { dryRun } from './dry-run.js';
import { messageOf, MigrationError } from './errors.js';
import type { Entry } from './files.js';
import type { History } from './history.js';
import { type Body, undoOf } from './reversal.js';
import type { MigrationDatabase, MigrationStep } from './types.js';

/** A migration that is loaded, and ready to run in one direction. */
export interface Step extends Pick<MigrationStep, 'name' | 'direction'> {
  readonly transaction: boolean;
  readonly body: Body;
}

/** PostgreSQL's code for a statement that cannot run inside a transaction. */
const ACTIVE_TRANSACTION = '25001';

export async function prepareStep(
  db: MigrationDatabase,
  entry: Entry,
  direction: Step['direction'],
): Promise<Step> {
  const { name } = entry;
  const migration = await entry.load();
  try {
    const body = direction === 'up' ? (migration.up ?? migration.change!) : await undoOf(db, migration);
    return { name, direction, transaction: migration.transaction !== false, body };
  } catch (cause) {
    throw new MigrationError(`${name} cannot be rolled back. ${messageOf(cause)}`, [name], { cause });
  }
}

/** A step that only enters a migration in the history. */
export function emptyStep({ name }: Entry): Step {
  return { name, direction: 'up', transaction: false, body: () => {} };
}

/** Runs a step, and enters it in the history. */
export async function runStep(db: MigrationDatabase, step: Step, history: History): Promise<void> {
  const record = (): Promise<void> =>
    step.direction === 'up' ? history.add(step.name) : history.remove(step.name);
  try {
    if (step.transaction) {
      await migrationTransaction(db, async () => {
        await guarded(step.body)(db);
        await record();
      });
    } else {
      await withValidIndexes(db, guarded(step.body));
      await record();
    }
  } catch (cause) {
    throw failure(step, cause, adviceFor(step, cause));
  }
}

export async function previewStep(
  db: MigrationDatabase,
  step: Step,
  earlier: readonly MigrationStep[],
): Promise<string[]> {
  try {
    return await dryRun(
      db,
      guarded(step.body),
      earlier.flatMap(({ statements }) => statements ?? []),
    );
  } catch (cause) {
    throw failure(step, cause, '');
  }
}

/** `transaction` would take a Rollback for success, and later migrations would then run without this one. */
function guarded(body: Body): Body {
  return async (db) => {
    try {
      await body(db);
    } catch (error) {
      throw error instanceof Rollback ? new UsageError('It threw Rollback.') : error;
    }
  };
}

/** A failed concurrent build leaves an invalid index, which IF NOT EXISTS passes over on the next try. */
async function withValidIndexes(db: MigrationDatabase, body: Body): Promise<void> {
  if (db.dialect !== 'postgres') return void (await body(db));
  const built = new Set<string>();
  const watched = db.use({
    name: 'migration index watch',
    setup: () => ({
      execute(request, next) {
        for (const name of skippableIndexes(request.text)) built.add(name);
        return next(request);
      },
    }),
  });
  await body(watched);
  if (built.size === 0) return;
  const invalid = await read<{ name: string }>(
    db,
    sql`select relname::text as name from pg_catalog.pg_index join pg_catalog.pg_class on oid = indexrelid
      where not indisvalid and relkind = 'i'`,
  );
  const left = invalid.find(({ name }) => built.has(name));
  if (left) throw new UsageError(`An earlier, failed build left the index "${left.name}" invalid. Drop it.`);
}

/** The names in `create index … if not exists name`, also in the body of a DO. */
function skippableIndexes(text: string): string[] {
  const tokens = [...tokenize(text, postgresDialect)];
  return tokens.flatMap(({ kind, value }, at) => {
    if (kind === 'string') return tokens[at - 1]?.value === 'do' ? skippableIndexes(value) : [];
    const before = tokens.slice(Math.max(at - 4, 0), at).map((token) => token.value);
    return ['index if not exists', 'concurrently if not exists'].includes(before.join(' ')) ? value : [];
  });
}

function adviceFor({ transaction }: Step, cause: unknown): string {
  if (!transaction) return '\nIt ran without a transaction, so what it did before that is not undone.';
  const needsNone = cause instanceof DatabaseError && cause.code === ACTIVE_TRANSACTION;
  return needsNone ? '\nAdd `export const transaction = false` to the migration.' : '';
}

function failure({ name, direction }: Step, cause: unknown, advice: string): MigrationError {
  const what = direction === 'up' ? `The migration ${name}` : `The rollback of ${name}`;
  return new MigrationError(`${what} failed: ${messageOf(cause)}${advice}`, [name], { cause });
}
