import { shortHash } from '../definition/names.js';
import { indent, literal, template, visible } from '../dump/literals.js';
import { builderImport } from '../dump/table-source.js';
import type { DiffContext } from './context.js';
import type { PlannedStep } from './plan.js';

/** A step with what the database says of its cost. */
export interface CostedPlannedStep extends PlannedStep {
  readonly note?: string | undefined;
  readonly keysOff?: boolean | undefined;
}

/** The steps of each direction. In place of those of `down` may stand the reason why there are none. */
export interface Directions {
  readonly up: readonly CostedPlannedStep[];
  readonly down: readonly CostedPlannedStep[] | string;
}

const WIDTH = 108;
const BUILDERS = ['check', 'col', 'foreignKey', 'index', 'now', 'primaryKey', 'sql', 't', 'table', 'unique'];

export function migrationSource(context: DiffContext, { up, down }: Directions): string {
  const { online } = context.part;
  const both = [up, typeof down === 'string' ? [] : down];
  const isStaged = both.some((steps) => steps.some(({ stage }) => stage));
  const id = shortHash(JSON.stringify(up.map(({ table, code }) => [table, code])));
  const lockTimeout = context.online && online ? [`await db.run(${template(online.lockTimeoutSql)});`] : [];
  const body = (name: string, steps: readonly CostedPlannedStep[]): string[] =>
    isStaged
      ? stagedBody(context, `relset_unfinished_${name}_${id}`, steps)
      : [...lockTimeout, ...transactionBody(context, steps)];
  const functions = [
    ...functionSource('up', body('up', up)),
    ...(typeof down === 'string'
      ? ['', 'export function down(): never {', `  throw new Error(${literal(down)});`, '}']
      : functionSource('down', body('down', down))),
    ...(isStaged ? stageRunner(lockTimeout) : []),
  ];
  const code = functions.filter((line) => !/^\s*\/\//.test(line));
  const lines = [
    `// Written by \`relset diff\` for ${context.dialect.title}. Read it before you run it.`,
    ...[...context.warnings].map((warning) => `// Warning: ${visible(warning)}`),
    "import type { MigrationDatabase } from '@relset/schema';",
    ...builderImport(code, BUILDERS),
    ...builderImport(code, ['customConstraint', 'rawNode'], '@relset/sql-ast/plugin'),
    ...(isStaged
      ? [
          '',
          '// Each stage commits on its own. After a failure, mend its cause and migrate again.',
          'export const transaction = false;',
        ]
      : []),
    ...(both.flat().some(({ keysOff }) => keysOff)
      ? [
          '',
          '// A table is rebuilt or dropped. The keys are checked at the end, and no ON DELETE action fires.',
          'export const foreignKeys = false;',
        ]
      : []),
    ...functions,
  ];
  return `${lines.join('\n')}\n`;
}

function functionSource(name: string, body: readonly string[]): string[] {
  const parameter = body.length > 0 ? 'db: MigrationDatabase' : '';
  return ['', `export async function ${name}(${parameter}): Promise<void> {`, ...indent(body), '}'];
}

function commentsOf({ loss, note, comments = [] }: CostedPlannedStep): string[] {
  return [loss && `DESTRUCTIVE: ${loss}`, note, ...comments].flatMap((line) =>
    line ? `// ${visible(line)}` : [],
  );
}

/** Splits a list where an item does not belong with the one before it. */
function runs<T>(items: readonly T[], belong: (before: T, item: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const [i, item] of items.entries()) {
    if (i > 0 && belong(items[i - 1]!, item)) groups.at(-1)!.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Changes of one table that follow each other are one `alterTable`. */
function statements(steps: readonly CostedPlannedStep[]): string[] {
  const calls = runs(steps, (a, b) => a.table !== undefined && a.table === b.table && !a.stage?.concurrent);
  return calls.flatMap((group) => {
    const [{ table, code }] = group as [CostedPlannedStep];
    if (table === undefined) return [...commentsOf(group[0]!), ...code];
    const line = `await db.alterTable(${table}, (a) => a.${code[0]});`;
    if (group.length === 1 && line.length <= WIDTH) return [...commentsOf(group[0]!), line];
    const changes = group.flatMap((step) => [...commentsOf(step), `a.${step.code[0]};`]);
    return [`await db.alterTable(${table}, (a) => {`, ...indent(changes), '});'];
  });
}

function transactionBody({ part, dump }: DiffContext, steps: readonly CostedPlannedStep[]): string[] {
  const updates = steps.some(({ cost }) => cost?.action === 'update' || cost?.action === 'backfill');
  const defers = dump.tables.some(({ foreignKeys, primaryKey, uniqueConstraints }) =>
    [primaryKey, ...uniqueConstraints, ...foreignKeys].some((key) => key?.deferrable),
  );
  const mayDefer = defers || steps.some(({ code }) => code.some((line) => line.includes('deferrable: ')));
  const first = updates && mayDefer && part.beforeUpdateSql;
  return [...(first ? [`await db.run(${template(first)});`] : []), ...statements(steps)];
}

function stagedBody(context: DiffContext, progress: string, steps: readonly CostedPlannedStep[]): string[] {
  const stages = runs(steps, (a, b) => a.stage === b.stage).flatMap((stage) => {
    const { concurrent } = stage[0]!.stage ?? {};
    return [
      `await stage('${concurrent ? 'no transaction' : 'transaction'}', async () => {`,
      ...indent(transactionBody(context, stage)),
      '});',
    ];
  });
  return [`await inStages(db, ${literal(progress)}, async (stage) => {`, ...indent(stages), '});'];
}

/** It stands in the file, so that a migration runs as it was written whatever later versions do. */
function stageRunner(lockTimeout: readonly string[]): string[] {
  return `
type Stage = (mode: 'transaction' | 'no transaction', work: () => Promise<void>) => Promise<void>;

/** Runs each stage once. Until the last is done, a table lists those that a second attempt passes over. */
async function inStages(db: MigrationDatabase, name: string, stages: (stage: Stage) => Promise<void>): Promise<void> {
  const progress = table(name, { stage: t.integer().primaryKey() });
  await db.createTable(progress, { ifNotExists: true });
  const done = await db.from(progress).pluck('stage');
  let count = 0;
  await stages(async (mode, work) => {
    const stage = ++count;
    if (done.includes(stage)) return;
    if (mode === 'no transaction') await work();
    await db.transaction(async () => {
      // A step that waits for a lock makes every later query wait too, so it gives up early.
      ${lockTimeout.join('')}
      if (mode === 'transaction') await work();
      await db.from(progress).insertMany([{ stage }]);
    });
  });
  await db.dropTable(progress);
}`.split('\n');
}
