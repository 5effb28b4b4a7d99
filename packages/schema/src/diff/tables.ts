import { labelOf, nameKey } from '../check/names.js';
import type { ConstraintPair, TablePair } from '../check/pairs.js';
import type { ConstraintState, ForeignKeyState } from '../check/state.js';
import { call, indent, list, literal, object } from '../dump/literals.js';
import { columnSource, idSource, inlineComment, keySource } from './column-source.js';
import { constraintSource, enumCheckPair, keyOptions, referenceArguments } from './constraint-source.js';
import { isIdColumn, isKeyOn } from './impact.js';
import { type Plan, relationSource, renameInOrder } from './plan.js';

/** The names of the tables, constraints and indexes on one side. */
export function namesOf({ context }: Plan, tables: readonly TablePair[], side: 'from' | 'to'): Set<string> {
  const objects = tables.flatMap((pair) => [
    pair[side],
    ...pair.constraints.map((constraint) => constraint[side]),
  ]);
  return new Set(objects.flatMap((object) => (object?.name ? nameKey(context.dialect, object.name) : [])));
}

/** Tables go last, so that a backfill can still read them, unless one has a name that is needed. */
export function dropsTablesFirst(plan: Plan): boolean {
  const { tables } = plan.impact;
  const needed = namesOf(plan, tables, 'to');
  return [
    ...namesOf(
      plan,
      tables.filter(({ to }) => !to),
      'from',
    ),
  ].some((name) => needed.has(name));
}

export function dropTables(plan: Plan): void {
  const tables = plan.impact.tables.flatMap(({ from, to }) => (to ? [] : from!));
  if (tables.length === 0) return;
  const [names, many] = [tables.map(relationSource), tables.length > 1];
  const subject = `Dropping the table${many ? 's' : ''} ${tables.map(labelOf).join(', ')}`;
  plan.call('dropTable', [many ? list(names) : names[0]], {
    loss: `${subject} deletes ${many ? 'their' : 'its'} rows.`,
    cost: plan.direction === 'up' ? { action: 'dropTable', subject } : undefined,
  });
}

export function renameTables(plan: Plan): void {
  const renamed = plan.impact.kept.filter(({ changes }) => changes.includes('name'));
  renameInOrder(
    plan,
    renamed.map(({ from: { schema, name }, to }) => ({
      scope: schema ?? '',
      from: name,
      to: to.name,
      step: (old, next) => plan.call('renameTable', [relationSource({ schema, name: old }), literal(next)]),
    })),
  );
}

/** Creates each table after those that it refers to. It gives the constraints that are thereby made. */
export function createTables(plan: Plan): ConstraintPair[] {
  const { impact, context } = plan;
  const waiting = new Set(impact.tables.filter(({ from }) => !from));
  const created = new Set<TablePair>();
  const canRefer = ({ target, targetColumns }: ForeignKeyState): boolean => {
    const table = impact.tableOf('to', target);
    if (!table) return true;
    if (!table.from) return created.has(table) || context.part.forwardReferences === true;
    if (impact.columnsOf(table, 'to', targetColumns).some((column) => impact.renumbers(column))) return false;
    return table.constraints.some((key) => isKeyOn(key.to, targetColumns) && !impact.adds(key));
  };
  const made: ConstraintPair[] = [];
  const create = (table: TablePair): void => {
    if (!waiting.delete(table)) return;
    for (const { to } of table.constraints) {
      const target = to?.kind === 'foreign key' && impact.tableOf('to', to.target);
      if (target) create(target);
    }
    created.add(table);
    const own = table.constraints.filter(({ to }) => to!.kind !== 'foreign key' || canRefer(to!));
    // The index of a failed build is not worth having again.
    createTable(
      plan,
      table,
      own.filter(({ to }) => to!.kind !== 'index' || to!.valid),
    );
    made.push(...own);
  };
  for (const table of waiting) create(table);
  return made;
}

function createTable(plan: Plan, table: TablePair, constraints: readonly ConstraintPair[]): void {
  const { context } = plan;
  const state = table.to!;
  const left = new Set(constraints);
  const take = <Kind extends ConstraintState['kind']>(
    kind: Kind,
    name: string,
  ): (ConstraintState & { kind: Kind }) | undefined => {
    const pair = [...left].find(
      ({ to }) => to!.kind === kind && to!.columns.length === 1 && to!.columns[0] === name,
    );
    left.delete(pair!);
    return pair?.to as (ConstraintState & { kind: Kind }) | undefined;
  };
  const columns = table.columns.map((pair) => {
    const column = pair.to!;
    const isId = isIdColumn(state, column);
    const key = take('primary key', column.name);
    const unique = take('unique constraint', column.name);
    const reference = take('foreign key', column.name);
    const parts = [
      isId
        ? idSource(context, column)
        : columnSource(context, column, left.delete(enumCheckPair(plan, table, pair)!)),
      key && (!isId || keyOptions(key)) && call('primaryKey', keyOptions(key)),
      unique && call('unique', keyOptions(unique)),
      reference && call('references', ...referenceArguments(plan, reference)),
    ];
    return `${keySource(column.name)}: ${parts.filter(Boolean).join('.')},`;
  });

  const listed = [...left].map(({ to }) => `${constraintSource(plan, state, to!)},`);
  const comment = inlineComment(context, state);
  const settings = [
    ...(comment ? [`comment: ${comment},`] : []),
    ...(state.schema === undefined ? [] : [`schema: ${literal(state.schema)},`]),
    ...(listed.length > 0 ? ['constraints: () => [', ...indent(listed), '],'] : []),
  ];
  const { unlogged, strict, withoutRowid } = state.info?.options ?? {};
  const options = object({ unlogged, strict, withoutRowid });
  const code = [
    `await db.createTable(table(${literal(state.name)}, {`,
    ...indent(columns),
    ...(settings.length > 0 ? ['}, {', ...indent(settings)] : []),
    `})${options ? `, ${options}` : ''});`,
  ];
  plan.steps.push({ code });
}
