import { existsSync } from 'node:fs';
import type { AnyDatabase, Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { UnsupportedError, UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { compare, isReadOnly } from '../check/compare.js';
import { definitionsIn } from '../check/definitions.js';
import { reversed, tableDiffers, type TablePair } from '../check/pairs.js';
import { type CheckOptions, isMissing, readOnly, readSchemas } from '../check/read-schemas.js';
import { differencesOf, type SchemaDifference } from '../check/words.js';
import { visible } from '../dump/literals.js';
import { MigrationError } from '../migrations/errors.js';
import { findMigrations } from '../migrations/files.js';
import { migrationStatus } from '../migrations/migrator.js';
import { statusOf } from '../migrations/plan.js';
import type { MigrationSource } from '../migrations/types.js';
import { withSchema } from '../migrations/with-schema.js';
import { schemaPartOf } from '../part/lookup.js';
import { settleNames } from './constraint-names.js';
import type { DiffContext } from './context.js';
import { Blocked } from './dependents.js';
import { enumChangesOf } from './enum-types.js';
import { type Changes, planSteps } from './order.js';
import { checkTargets, warnOfGaps } from './preconditions.js';
import { type RenameQuestion, resolveRenames } from './renames.js';
import { type CostedPlannedStep, type Directions, migrationSource } from './source.js';

/** The options of `diffSchema`. `dir` or `migrations` says where to look for pending migrations. */
export interface DiffOptions extends CheckOptions, MigrationSource {
  /** New names by old ones, all as the database has them: `{ discs: 'albums', 'artists.title': 'name' }`. */
  readonly renames?: Readonly<Record<string, string>> | undefined;
  /** Asked of each other table or column that may have been renamed. It gives one of the choices, or undefined. */
  readonly askRename?:
    ((question: RenameQuestion) => Promise<string | undefined> | string | undefined) | undefined;
  /** Allows steps that can lose data. Without it, they are an error that names them. */
  readonly allowDestructive?: boolean | undefined;
  /** Writes the forms that do not block writes, and a lock timeout. PostgreSQL only. */
  readonly online?: boolean | undefined;
}

/** A migration that takes a database to its definitions. */
export interface SchemaDiff {
  /** The text of a TypeScript file with `up` and `down`, or null if there is nothing to do. */
  readonly source: string | null;
  /** What it mends. */
  readonly differences: readonly SchemaDifference[];
  /** The steps of `up` that can lose data, one sentence each. */
  readonly destructive: readonly string[];
  /** The steps of `up` that rewrite a table or block writes, one sentence each. */
  readonly blocking: readonly string[];
  /** What else needs a look, such as a backfill. They are in its first lines too. */
  readonly warnings: readonly string[];
}

const OPTIONS = [
  'ignoreTables',
  'table',
  'dir',
  'migrations',
  'renames',
  'askRename',
  'allowDestructive',
  'online',
];

/**
 * Writes the source of a migration that takes a database to its definitions. `tables` is a module, or a list of
 * definitions and models. It only reads, and refuses while migrations are pending.
 *
 * @example const { source } = await diffSchema(db, tables, { renames: { 'albums.name': 'title' } })
 */
export async function diffSchema(
  database: AnyDatabase,
  tables: object,
  options: DiffOptions = {},
): Promise<SchemaDiff> {
  checkOptions('diffSchema()', options, OPTIONS);
  const definitions = definitionsIn('diffSchema()', tables);
  const db = withSchema(database);
  const [{ diff: part }, { title }] = [schemaPartOf(db), dialectOf(db)];
  const { online = false, renames: given = {}, askRename } = options;
  if (!part) throw new UnsupportedError('writing migrations from definitions', title);
  if (online && !part.online)
    throw new UnsupportedError('online migrations', title, 'Leave out --online (`online` in code).');
  const warnings = new Set(await checkHistory(db, options));

  // A person may take long to answer, so no transaction is open meanwhile.
  const schemas = await readOnly(db, () => readSchemas(db, definitions, options));
  const unasked: RenameQuestion[] = [];
  const renames = await resolveRenames(
    schemas,
    given,
    askRename ?? ((question) => void unasked.push(question)),
  );
  const context = {
    ...schemas.context,
    part,
    online,
    warnings,
    exists: !isMissing(db),
    unmanaged: schemas.unmanaged,
  };
  const [pairs, directions] = await readOnly(db, async () => {
    const all = await compare(schemas, renames);
    const own = all.filter(({ from }) => !from || !isReadOnly(from));
    for (const { message } of all.filter(({ from }) => from && isReadOnly(from)).flatMap(differencesOf))
      warnings.add(`${message} That is no plain table, so change it by hand.`);
    return [
      own,
      own.some(tableDiffers) ? await planBoth(context, own, schemas.missingSchemas) : undefined,
    ] as const;
  });

  const destructive = directions?.up.flatMap(({ loss }) => (loss ? visible(loss) : [])) ?? [];
  if (destructive.length > 0 && !options.allowDestructive) throw refusal(destructive, unasked);
  return {
    source: directions ? migrationSource(context, directions) : null,
    differences: pairs.flatMap(differencesOf),
    destructive,
    blocking: directions?.up.flatMap(({ note }) => (note ? visible(note) : [])) ?? [],
    warnings: [...warnings].map(visible),
  };
}

/** The steps of a pending migration would be written a second time. It gives warnings. */
async function checkHistory(db: Database, { dir, migrations, table }: MigrationSource): Promise<string[]> {
  const source = migrations || existsSync(dir ?? 'migrations') ? { dir, migrations } : { migrations: {} };
  const status = isMissing(db)
    ? statusOf(await findMigrations(source), [])
    : await migrationStatus(db, { ...source, table });
  const pending = status.filter(({ appliedAt }) => appliedAt === null).map(({ name }) => name);
  if (pending.length > 0)
    throw new MigrationError(
      `These migrations are pending: ${pending.join(', ')}. Apply them first, with relset migrate.`,
      pending,
    );
  const missing = status.filter(({ state }) => state === 'missing').map(({ name }) => name);
  return missing.length > 0
    ? [`The database has had migrations that have no file here: ${missing.join(', ')}.`]
    : [];
}

async function planBoth(
  context: DiffContext,
  pairs: readonly TablePair[],
  schemas: readonly string[],
): Promise<Directions> {
  const tables = settleNames(context, pairs);
  const enumTypes = await enumChangesOf(context, tables);
  checkTargets(context, tables);
  const up = await costedSteps(context, { direction: 'up', tables, enumTypes, schemas });
  await warnOfGaps(context, tables);
  const back = enumTypes.map((change) => ({ ...change, from: change.to, to: change.from }));
  try {
    return {
      up,
      down: await costedSteps(context, {
        direction: 'down',
        tables: tables.map(reversed),
        enumTypes: back,
        schemas,
      }),
    };
  } catch (error) {
    if (!(error instanceof Blocked)) throw error;
    context.warnings.add(`This migration has no way down. ${error.message}`);
    return { up, down: error.message };
  }
}

async function costedSteps(context: DiffContext, changes: Changes): Promise<CostedPlannedStep[]> {
  const steps: CostedPlannedStep[] = [];
  for (const step of await planSteps(context, changes)) {
    const { effect, keysOff } = (step.cost && (await context.part.costOf(step.cost, context.db))) ?? {};
    steps.push({ ...step, keysOff, note: effect && `${step.cost!.subject} ${effect}.` });
  }
  return steps;
}

function refusal(destructive: readonly string[], unasked: readonly RenameQuestion[]): UsageError {
  const hints = unasked.map(
    ({ name, choices }) => `--rename ${name}=${choices.length === 1 ? choices[0] : 'NEW_NAME'}`,
  );
  return new UsageError(
    [
      'No migration was written, since these steps can lose data:',
      ...destructive.map((step) => `  ${step}`),
      'To write them all the same, pass --allow-destructive (allowDestructive in code).',
      ...(hints.length > 0
        ? [`If something was only renamed, say so (renames in code): ${visible(hints.join(' '))}`]
        : []),
    ].join('\n'),
  );
}
