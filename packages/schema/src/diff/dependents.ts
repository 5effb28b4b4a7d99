import { UsageError } from '@relset/sql-ast';
import { labelOf } from '../check/names.js';
import type { TablePair } from '../check/pairs.js';
import { list, literal, object, template } from '../dump/literals.js';
import type { QualifiedName, TableInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { Dependent } from '../part/drift-part.js';
import { columnLabel } from './alter-columns.js';
import { isKeyOn } from './impact.js';
import { type Plan, relationSource } from './plan.js';

/** A change cannot be made while something that the definitions do not state needs things as they are. */
export class Blocked extends UsageError {}

function blocked({ context }: Plan, change: string, dependent: Dependent): Blocked {
  const label =
    dependent.schema === undefined ? dependent.name : context.dump.label(dependent as QualifiedName);
  return new Blocked(
    `${change} is not possible while the ${dependent.kind} ${label} needs it as it is. ` +
      'Drop or change that first, in a migration of its own.',
  );
}

function placeOf({ context }: Plan, table: QualifiedName): RelationName {
  return { schema: context.dump.schemaOf(table), name: table.name };
}

/** The views that must make way, each before those that it reads. It throws for any other dependent. */
export async function viewsInTheWay(plan: Plan, replacedTypes: readonly string[]): Promise<TableInfo[]> {
  const { context, impact, direction } = plan;
  const { part, db } = context;
  const views = new Set<TableInfo>();
  const setAside = async (
    change: string,
    dependents: readonly Dependent[],
    mayReturn: boolean,
  ): Promise<void> => {
    for (const dependent of dependents) {
      const view = mayReturn && dependent.kind === 'view' ? restorableView(plan, dependent) : undefined;
      if (!view) throw blocked(plan, change, dependent);
      if (dependent.owner)
        context.warnings.add(
          `The view ${context.dump.label(view)} belongs to ${dependent.owner}. It is made again, and then belongs to whoever migrates and reads with their rights.`,
        );
      if (!views.has(view)) await setAside(change, await part.dependents(view, undefined, db), true);
      views.add(view);
    }
  };

  const live = direction === 'up' ? 'from' : 'to';
  for (const { from, to } of impact.tables)
    if (from?.info && !to)
      await setAside(
        `Dropping the table ${labelOf(from)}`,
        await part.dependents(from.info, undefined, db),
        false,
      );
  for (const table of impact.kept) {
    for (const pair of table.columns) {
      const { from, to } = pair;
      const column = pair[live];
      if (
        !from ||
        !column ||
        !(impact.leaves(pair) || (impact.retyped.has(pair) && part.blocksRetyping(from, to!)))
      )
        continue;
      const change = `${to ? 'Changing' : 'Dropping'} the column ${columnLabel(table.from, from)}`;
      // A view that was written for one stored form would misread another.
      const mayReturn = to !== undefined && from.type.storedAs === to.type.storedAs;
      await setAside(change, await part.dependents(table[live].info!, column.name, db), mayReturn);
    }
  }
  for (const name of replacedTypes) {
    const users = (await part.enumTypes!.users(name, db)).filter((user) => !isManaged(plan, user, live));
    await setAside(`Changing the values of the type ${name}`, users, true);
  }
  checkForeignKeys(plan, live);
  return [...views];
}

function isManaged(plan: Plan, user: Dependent, live: 'from' | 'to'): boolean {
  const table = user.kind === 'table' && plan.impact.tableOf(live, placeOf(plan, user as QualifiedName));
  return table !== false && table !== undefined;
}

/** A view can be made again from its description if it has no more than that, and reads nothing that is renamed. */
function restorableView(plan: Plan, { schema, name }: Dependent): TableInfo | undefined {
  const { tables = [], others = [] } = plan.context.dump.schemas.find((info) => info.name === schema) ?? {};
  const view = tables.find((info) => info.name === name);
  const isRenamed = (table: TablePair | undefined): boolean =>
    [table, ...(table?.columns ?? [])].some((pair) => pair?.changes.some((change) => change === 'name'));
  const live = plan.direction === 'up' ? 'from' : 'to';
  const readsRenamed = view?.dependsOn.some((source) =>
    isRenamed(plan.impact.tableOf(live, placeOf(plan, source))),
  );
  return readsRenamed || others.some(({ table }) => table === name) ? undefined : view;
}

/** The keys of tables that are not Relset's cannot be taken away and put back. */
function checkForeignKeys(plan: Plan, live: 'from' | 'to'): void {
  const { context, impact } = plan;
  for (const { foreignKeys, partitionOf, schema, name } of live === 'from' ? context.unmanaged : []) {
    const inherited =
      (partitionOf && impact.tableOf(live, placeOf(plan, partitionOf))?.from?.constraints) ?? [];
    for (const key of foreignKeys) {
      const target = impact.tableOf(live, placeOf(plan, key.target));
      if (!target || inherited.some((constraint) => constraint.name === key.name)) continue;
      const dropsKey = target.constraints.some(
        (pair) => impact.drops(pair) && isKeyOn(pair.from, key.targetColumns),
      );
      if (dropsKey)
        throw blocked(
          plan,
          `${target.to ? 'Dropping a key of' : 'Dropping'} the table ${labelOf(target.from!)}`,
          { kind: 'foreign key of', schema, name },
        );
    }
  }
}

export function dropViews(plan: Plan, views: readonly TableInfo[]): void {
  const comments = ['These views need columns that change. They are made again below.'];
  if (views.length > 0)
    plan.call('dropView', [list(views.map((view) => relationSource(placeOf(plan, view))))], { comments });
}

export function restoreViews(plan: Plan, views: readonly TableInfo[]): void {
  const { dump, part } = plan.context;
  for (const view of views.toReversed()) {
    const { checkOption } = view.options;
    const options = object({
      checkOption: checkOption && literal(checkOption),
      columns: !dump.part.namesInViewQuery && list(view.columns.map(({ name }) => literal(name))),
    });
    const place = placeOf(plan, view);
    plan.call('createView', [relationSource(place), template(view.query!.trim()), options]);
    const commented = [
      { ...view, kind: 'view' } as const,
      ...view.columns.map((column) => ({ ...column, kind: 'column' }) as const),
    ];
    for (const each of commented)
      if (each.comment !== null) plan.run(part.commentSql!(place, each, each.comment));
  }
}
