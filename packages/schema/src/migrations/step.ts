import { type Database, Rollback } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { perhaps, reportingApplied } from '../operations/applied-statements.js';
import { canUndoDdl } from '../operations/atomicity.js';
import { withFinalChecks } from '../operations/final-checks.js';
import { schemaPartOf } from '../part/lookup.js';
import type { MigrationPart } from '../part/schema-part.js';
import { dryRun } from './dry-run.js';
import { messageOf, MigrationError } from './errors.js';
import type { Entry } from './files.js';
import type { History } from './history.js';
import { noticingOtherWrites } from './other-writes.js';
import { type Body, undoOf } from './reversal.js';
import type { MigrationDatabase, MigrationStep } from './types.js';

const KEYS_OFF = '-- This migration runs with foreign keys off, and checks them at its end.';

/** A migration that is loaded, and ready to run in one direction. */
export interface PreparedMigration extends Pick<MigrationStep, 'name' | 'direction'> {
  readonly transaction: boolean;
  readonly foreignKeys: boolean;
  readonly body: Body;
}

export async function prepareStep(
  db: MigrationDatabase,
  entry: Entry,
  direction: PreparedMigration['direction'],
): Promise<PreparedMigration> {
  const { name } = entry;
  const migration = await entry.load();
  try {
    const body = direction === 'up' ? (migration.up ?? migration.change!) : await undoOf(db, migration);
    const { transaction = true, foreignKeys = true } = migration;
    return { name, direction, transaction, foreignKeys, body };
  } catch (cause) {
    throw new MigrationError(`${name} cannot be rolled back. ${messageOf(cause)}`, [name], { cause });
  }
}

/** A step that only enters a migration in the history. */
export function emptyStep({ name }: Entry): PreparedMigration {
  return { name, direction: 'up', transaction: false, foreignKeys: true, body: () => {} };
}

/** Runs a migration, and enters it in the history. */
export async function runStep(
  db: MigrationDatabase,
  step: PreparedMigration,
  history: History,
): Promise<void> {
  const { name, direction } = step;
  const part = { ...schemaPartOf(db).migration, ...keysOffPart(db, step) };
  const body = guarded(step.body);
  const record = (): Promise<void> => (direction === 'up' ? history.add(name) : history.remove(name));
  if (step.transaction && canUndoDdl(db)) {
    const work = (): Promise<void> => body(db).then(record);
    return await (part.transaction?.(db, work) ?? db.transaction(work)).catch((cause: unknown) => {
      const advice = '\nAdd `export const transaction = false` to the migration.';
      throw failure(step, cause, part.forbidsTransaction?.(cause) ? advice : '');
    });
  }
  const applied: string[] = [];
  const forget = await history.begin(name);
  try {
    await noticingOtherWrites(
      (text) => applied.push(perhaps(text)),
      (seen) =>
        reportingApplied(db, (watched) => part.withoutTransaction?.(watched, body) ?? body(watched), {
          applied,
          seen,
          keptWrites: async (undone) => (await part.keptWrites?.(undone, db)) ?? [],
        }),
    );
    await record();
  } catch (cause) {
    if (!forget)
      throw failure(step, cause, '\nIt ran without a transaction, so what it did before that is not undone.');

    if (
      applied.length === 0 &&
      (await forget().then(
        () => true,
        () => false,
      ))
    )
      throw failure(step, cause, '\nIt changed nothing.');
    throw failure(
      step,
      cause,
      `\nIt stopped halfway, and will not run again by itself. ${history.wayOut(name)}`,
    );
  }
}

export async function previewStep(
  db: MigrationDatabase,
  step: PreparedMigration,
  earlier: readonly MigrationStep[],
): Promise<string[]> {
  try {
    const before = earlier.flatMap(({ statements }) => statements ?? []).filter((text) => text !== KEYS_OFF);
    const statements = await dryRun(db, guarded(step.body), before);
    return keysOffPart(db, step) ? [KEYS_OFF, ...statements] : statements;
  } catch (cause) {
    throw failure(step, cause, '');
  }
}

function keysOffPart(db: Database, step: PreparedMigration): MigrationPart['withoutForeignKeys'] {
  return step.foreignKeys ? undefined : schemaPartOf(db).migration?.withoutForeignKeys;
}

/** `transaction` would take a Rollback for success, and later migrations would then run without this one. */
function guarded(body: Body): (db: Database) => Promise<void> {
  return async (db) => {
    try {
      // Whatever stands between has only added plugins.
      await withFinalChecks(async () => void (await body(db as MigrationDatabase)));
    } catch (error) {
      throw error instanceof Rollback ? new UsageError('It threw Rollback.') : error;
    }
  };
}

function failure({ name, direction }: PreparedMigration, cause: unknown, advice: string): MigrationError {
  const what = direction === 'up' ? `The migration ${name}` : `The rollback of ${name}`;
  return new MigrationError(`${what} failed: ${messageOf(cause)}${advice}`, [name], { cause });
}
