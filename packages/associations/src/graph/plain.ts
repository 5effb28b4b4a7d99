import { queryOf } from '@relset/dataset/plugin';
import {
  aliasNode,
  type ExpressionNode,
  inferType,
  type Node,
  revise,
  type SelectNode,
  someNode,
  type SourceNode,
  walk,
} from '@relset/sql-ast/plugin';
import { isLimited, primaryKeyOf, selectionsOf } from '../sql/queries.js';
import { conjuncts, freeReferences, sameColumn } from '../sql/references.js';
import { mayRepeatOwner } from './branches.js';
import { isKeyed, type Level } from './level.js';

// A level is a subquery, unless its table can stand in the statement itself with the same meaning.

/** Whether a clause means the same beside other tables. `source` is the one whose columns it may name unqualified. */
function isPortable(clause: Node, source: SourceNode | null): boolean {
  let portable = true;
  walk(clause, (each) => {
    if (!portable) return false;
    if (each !== clause && (each.kind === 'select' || each.kind === 'table')) {
      portable = isPortable(each, each.kind === 'table' ? each : each.from);
      return false;
    }
    if (each.kind === 'name') {
      const definition = source?.kind === 'table' ? source.definition : undefined;
      portable = each.table !== undefined || definition?.columns.has(each.property) === true;
    } else if (each.kind === 'call') {
      // A function of no column, such as random(), might run again for each joined row.
      portable = freeReferences(each).length > 0;
    } else {
      // These are SQL text or may turn out to be, and a name in it may be that of another table's column too.
      portable = !['raw', 'custom', 'identifier', 'delay'].includes(each.kind);
    }
    return portable;
  });
  return portable;
}

/** Whether a level only picks rows and columns of one table. */
export function isSimple({ query, split: { own } }: Level): boolean {
  if (!isKeyed(query) || query.lock) return false;
  const terms = [...selectionsOf(own), ...query.order];
  if (!terms.every(({ value }) => value.kind === 'column' || value.kind === 'name')) return false;
  const { alias } = query.from!;
  const clauses = [...own.pinned, ...(own.where ? [own.where] : []), ...selectionsOf(own), ...own.order];
  return (
    isPortable(own, own.from) &&
    clauses.flatMap(freeReferences).every(({ table }) => table === undefined || table === alias)
  );
}

function namesItsGraph({ split }: Level): boolean {
  return split.filters.length > 0 || split.order.length > 0;
}

function hasConditions({ where, pinned }: SelectNode): boolean {
  return where !== null || pinned.length > 0;
}

/** A placeholder may stand for a column of the level's table, which would not follow the table to its alias. */
function hasPlaceholder(query: SelectNode): boolean {
  return someNode(query, ({ kind }) => kind === 'placeholder');
}

/** `whole` says that the statement has every combination of rows, and no order by its graph's columns. */
function joinsPlainly(level: Level, whole: boolean): boolean {
  const { query, branch } = level;
  const { route, join } = branch!;
  if (join.on || route.pairing.givenLeads || isLimited(query) || query.with.length > 0) return false;
  // Under another alias a model's own conditions would be other nodes, and the plan could not be reused.
  if (hasConditions(queryOf(route.target.dataset))) return false;
  return !namesItsGraph(level) && (whole || !level.isOrdered) && isSimple(level) && !hasPlaceholder(query);
}

/** Whether a level's join reads its owners a second time, or has a subquery of the user's that could hide their table. */
function needsOwnersApart({ numbered, branch }: Level): boolean {
  return numbered || branch!.targets.labelled || branch!.route.pairing.givenLeads || !!branch!.join.on;
}

/**
 * A query without a limit that cannot cut anything, since it asks for one value of its primary key. Only an integer
 * counts, since a comparison of other types may be looser than the key's index.
 */
export function withoutIdleLimit(query: SelectNode): SelectNode {
  const { limit, offset, where, pinned, from } = query;
  if (limit?.kind !== 'value' || limit.value === 0 || offset || !isKeyed(query)) return query;
  const [key, ...others] = primaryKeyOf(from);
  const type = inferType(key!);
  if (others.length > 0 || type?.nullable || type?.storedAs || type?.family !== 'integer') return query;
  const picksOne = (part: ExpressionNode): boolean =>
    part.kind === 'compare' &&
    part.operator === '=' &&
    part.right.kind === 'value' &&
    sameColumn(part.left, key!);
  return [where, ...pinned].flatMap(conjuncts).some(picksOne) ? revise(query, { limit: null }) : query;
}

/** Gives a `table` to each level of a graph that needs no subquery. */
export function choosePlainLevels(root: Level): void {
  const below = root.descendants;
  const whole = ![root, ...below].some(namesItsGraph);
  for (const level of below)
    if (joinsPlainly(level, whole)) level.table = aliasNode(level.query.from!, level.alias);
  // A limit counts joined rows.
  if (isLimited(root.query) && below.some(({ branch }) => mayRepeatOwner(branch!))) return;
  if (!below.some(needsOwnersApart) && isSimple(root)) root.table = root.query.from!;
}
