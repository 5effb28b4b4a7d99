import type { Pair, TablePair } from '../check/pairs.js';
import type { ConstraintState } from '../check/state.js';
import type { CommentedObject } from '../part/drift-part.js';
import { addColumns } from './add-columns.js';
import {
  alterColumns,
  clearColumns,
  dropColumns,
  renameColumns,
  stopAutoIncrement,
} from './alter-columns.js';
import { requireValues, startAutoIncrement } from './backfills.js';
import { addConstraints, clearConstraints, dropForeignKeys, dropRetiredIndexes } from './constraints.js';
import type { DiffContext } from './context.js';
import { dropViews, restoreViews, viewsInTheWay } from './dependents.js';
import { type EnumChange, mustReplace, prepareEnumTypes } from './enum-types.js';
import { Impact, isKept } from './impact.js';
import { Plan, type PlannedStep } from './plan.js';
import { checkTypes, warnOfLostClauses } from './preconditions.js';
import { createTables, dropsTablesFirst, dropTables, renameTables } from './tables.js';

/** All that differs, in one direction. */
export interface Changes {
  readonly direction: 'up' | 'down';
  readonly tables: readonly TablePair[];
  readonly enumTypes: readonly EnumChange[];
  /** Those that `up` creates and `down` drops. */
  readonly schemas: readonly string[];
}

/** The steps in an order that works on tables with rows: first make way, then change, then build up again. */
export async function planSteps(context: DiffContext, changes: Changes): Promise<PlannedStep[]> {
  const { direction, tables, enumTypes } = changes;
  const replaced = enumTypes.filter((change) => mustReplace(change, tables));
  const plan = new Plan(
    context,
    new Impact(context, tables, new Set(replaced.flatMap(({ names }) => names))),
    direction,
  );
  if (direction === 'up') {
    await checkTypes(plan);
    warnOfLostClauses(plan);
  }
  const views = await viewsInTheWay(
    plan,
    replaced.map(({ from }) => from!.name),
  );
  const schemas = changes.schemas.flatMap((schema) => context.part.schemaSql?.(schema) ?? []);
  const tablesGoFirst = dropsTablesFirst(plan);

  dropViews(plan, views);
  dropForeignKeys(plan);
  if (tablesGoFirst) dropTables(plan);
  const needsKey = context.part.autoIncrement?.needsKey;
  for (const table of needsKey ? plan.impact.kept : [])
    for (const pair of table.columns.filter(isKept))
      stopAutoIncrement(plan, table.from, pair, pair.from.name);
  const retired = clearConstraints(plan);
  clearColumns(plan);
  renameTables(plan);
  renameColumns(plan);

  for (const { create } of direction === 'up' ? schemas : []) plan.run(create);
  const oldTypes = prepareEnumTypes(plan, enumTypes);
  alterColumns(plan);
  const created = createTables(plan);
  const { constraints, unfilled } = addColumns(plan);
  restoreViews(plan, views);
  requireValues(plan, unfilled);
  if (!needsKey) startAutoIncrement(plan);

  const made = new Set([...created, ...constraints]);
  addConstraints(plan, made, false);
  if (needsKey) startAutoIncrement(plan);
  addConstraints(plan, made, true);
  setComments(plan);
  if (!tablesGoFirst) dropTables(plan);
  dropColumns(plan);
  for (const name of oldTypes) plan.run(context.part.enumTypes!.drop(name));
  for (const { drop } of direction === 'down' ? schemas : []) plan.run(drop);
  dropRetiredIndexes(plan, retired);
  return plan.steps;
}

/** As SQL, so that the migration needs no plugin. What is made again gets its comment again. */
function setComments(plan: Plan): void {
  const { impact, context } = plan;
  for (const table of impact.tables) {
    const set = (
      kind: CommentedObject['kind'],
      pair: Pair<Pick<ConstraintState, 'name' | 'comment'>, string>,
      isNew: boolean,
    ): void => {
      if (!pair.to || !(isNew ? pair.to.comment !== null : pair.changes.includes('comment'))) return;
      const statement = context.part.commentSql?.(table.to!, { kind, name: pair.to.name! }, pair.to.comment);
      if (statement) plan.run(statement);
    };
    set('table', table, !table.from);
    for (const pair of table.columns) set('column', pair, !pair.from || impact.leaves(pair));
    for (const pair of table.constraints)
      set(pair.to?.kind === 'index' ? 'index' : 'constraint', pair, impact.adds(pair));
  }
}
