import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { migrate, type MigrationRunOptions, type MigrationStep, rollback } from '@relset/schema';
import { type Dialect, tokenize } from '@relset/sql-ast/plugin';
import { wholeNumber } from '../arguments.js';
import type { Command, Context } from '../context.js';
import { ArgumentError } from '../failure.js';

export const migrateCommand: Command = {
  summary: 'Apply the pending migrations',
  options: ['dir', 'to', 'dry-run', 'allow-out-of-order', 'allow-missing', 'mark-applied', 'lock-timeout'],
  async run(context) {
    const { flags } = context;
    const markApplied = flags['mark-applied'];
    const options = await runOptions(context, () => dialectOf(db));
    const db: Database = await context.database({ create: !options.dryRun && !markApplied });
    const steps = await migrate(db, {
      ...options,
      ...(markApplied && {
        markApplied,
        onStart: undefined,
        onStep: ({ name }) =>
          context.print(`${options.dryRun ? '-- Would mark' : 'Marked'} ${name} as applied`),
      }),
      allowOutOfOrder: flags['allow-out-of-order'],
      allowMissing: flags['allow-missing'],
    });
    if (steps.length === 0) context.print(`${options.dryRun ? '-- ' : ''}Nothing to migrate.`);
  },
};

export const rollbackCommand: Command = {
  summary: 'Revert the last migration',
  options: ['dir', 'steps', 'to', 'dry-run', 'lock-timeout'],
  async run(context) {
    const count = wholeNumber(context.flags, 'steps');
    if (count !== undefined && context.flags.to !== undefined)
      throw new ArgumentError('Give either --steps or --to, not both.');
    const options = await runOptions(context, () => dialectOf(db));
    const db: Database = await context.database();
    const steps = await rollback(db, { ...options, steps: count });
    if (steps.length === 0) context.print(`${options.dryRun ? '-- ' : ''}Nothing to roll back.`);
  },
};

/** `dialect` is called only once the database is open, since a bad flag must fail before that. */
async function runOptions(context: Context, dialect: () => Dialect): Promise<MigrationRunOptions> {
  const { to, 'dry-run': dryRun } = context.flags;
  const seconds = wholeNumber(context.flags, 'lock-timeout');
  return {
    dir: await context.folder(),
    table: (await context.config()).table,
    to,
    dryRun,
    lockTimeout: seconds === undefined ? undefined : seconds * 1000,
    onWait: () => context.note('Waiting for another process that is migrating this database.'),
    onStart: ({ name, direction }) =>
      context.print(`${dryRun ? '-- ' : ''}${direction === 'up' ? 'Applying' : 'Reverting'} ${name}`),
    onStep: (step) => context.print(dryRun ? script(step, dialect()) : outcome(step)),
  };
}

function outcome({ name, direction, duration }: MigrationStep): string {
  const time = duration < 1000 ? `${Math.round(duration)} ms` : `${(duration / 1000).toFixed(1)} s`;
  return `${direction === 'up' ? 'Applied ' : 'Reverted '} ${name} (${time})`;
}

function script({ statements = [] }: MigrationStep, dialect: Dialect): string {
  return statements
    .map((statement) => {
      const text = statement.trim();
      const last = [...tokenize(text, dialect)].at(-1);
      if (!last || (last.kind === 'symbol' && last.value === ';')) return `${text}\n`;
      // After a comment on the last line, the semicolon would be part of the comment.
      return last.end < text.length ? `${text}\n;\n` : `${text};\n`;
    })
    .join('');
}
