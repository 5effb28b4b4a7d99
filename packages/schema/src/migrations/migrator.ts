import type { AnyDatabase } from '@relset/dataset';
import { withRequestContext } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { MigrationError } from './errors.js';
import { type Entry, findMigrations } from './files.js';
import { type Applied, History } from './history.js';
import { withMigrationLock } from './lock.js';
import { planDown, planUp, statusOf } from './plan.js';
import { emptyStep, type PreparedMigration, prepareStep, previewStep, runStep } from './step.js';
import type {
  MigrateOptions,
  MigrationSource,
  MigrationStatus,
  MigrationStep,
  RollbackOptions,
} from './types.js';
import { withSchema } from './with-schema.js';

const SOURCE = ['dir', 'migrations', 'table'];
const RUN = [...SOURCE, 'to', 'dryRun', 'lockTimeout', 'onWait', 'onStart', 'onStep'];

/**
 * Applies the pending migrations, each in its own transaction where DDL is transactional, and gives the steps that it
 * took. Several processes may call it at once.
 *
 * @example await migrate(db, { dir: 'migrations' })
 */
export async function migrate(db: AnyDatabase, options: MigrateOptions = {}): Promise<MigrationStep[]> {
  checkOptions('migrate()', options, [...RUN, 'allowOutOfOrder', 'allowMissing', 'markApplied']);
  if (options.markApplied && options.to === undefined) {
    throw new UsageError('To mark migrations as applied, name the last of them with --to (`to` in code).');
  }
  return await withRequestContext(db, { followUp: true }, () =>
    run(db, 'up', options, (entries, applied) => planUp(entries, applied, options)),
  );
}

/** Reverts the migration that was applied last, or several, and gives the steps that it took. */
export async function rollback(db: AnyDatabase, options: RollbackOptions = {}): Promise<MigrationStep[]> {
  checkOptions('rollback()', options, [...RUN, 'steps']);
  if (options.steps !== undefined) {
    checkCount('The number of steps', options.steps, 1);
    if (options.to !== undefined) throw new UsageError('rollback() takes "steps" or "to", not both.');
  }
  return await withRequestContext(db, { followUp: true }, () =>
    run(db, 'down', options, (entries, applied) => planDown(entries, applied, options)),
  );
}

/** Every migration that the files or the history know, in order. It changes nothing and loads no file. */
export async function migrationStatus(
  database: AnyDatabase,
  options: MigrationSource = {},
): Promise<MigrationStatus[]> {
  checkOptions('migrationStatus()', options, SOURCE);
  const db = withSchema(database);
  const entries = await findMigrations(options);
  // A held connection is the primary's, so a replica that lags cannot answer.
  const { applied, unfinished } = await db.withConnection(async () =>
    (await History.locate(db, options.table)).read(),
  );
  return statusOf(entries, applied, unfinished);
}

async function run(
  database: AnyDatabase,
  direction: PreparedMigration['direction'],
  options: MigrateOptions,
  plan: (entries: readonly Entry[], applied: readonly Applied[]) => Entry[],
): Promise<MigrationStep[]> {
  const db = withSchema(database);
  const { dryRun, lockTimeout, onStart, onStep } = options;
  if (lockTimeout !== undefined) checkCount('The option "lockTimeout"', lockTimeout);
  if (db.inTransaction)
    throw new UsageError('Migrations cannot run inside a transaction, since each commits on its own.');
  const entries = await findMigrations(options);
  const history = await db.withConnection(() => History.locate(db, options.table));

  const work = async (): Promise<MigrationStep[]> => {
    // All are loaded first, so that a broken or irreversible one stops the run before anything has changed.
    const steps: PreparedMigration[] = [];
    const { applied, unfinished } = await history.read();
    if (unfinished !== undefined && !options.markApplied)
      throw new MigrationError(`The migration ${unfinished} stopped halfway. ${history.wayOut(unfinished)}`, [
        unfinished,
      ]);
    for (const entry of plan(entries, applied))
      steps.push(options.markApplied ? emptyStep(entry) : await prepareStep(db, entry, direction));
    if (steps.length > 0 && !dryRun) await history.create();

    const done: MigrationStep[] = [];
    for (const step of steps) {
      onStart?.({ name: step.name, direction });
      const start = performance.now();
      const statements = dryRun ? await previewStep(db, step, done) : await runStep(db, step, history);
      const duration = performance.now() - start;
      done.push({ name: step.name, direction, duration, ...(statements ? { statements } : {}) });
      onStep?.(done.at(-1)!);
    }
    return done;
  };
  return await (dryRun ? db.withConnection(work) : withMigrationLock(db, history.quotedName, options, work));
}
