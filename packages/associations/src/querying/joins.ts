import { queryOf, type UntypedDataset, withQuery } from '@relset/dataset/plugin';
import { type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  aliasNode,
  checkChoice,
  checkOptions,
  clausesOf,
  columnOf,
  type ExpressionNode,
  isPlainObject,
  type JoinNode,
  logicNode,
  NONE,
  resolveColumn,
  revise,
  selectionNode,
  type SelectNode,
  sourceColumns,
  type SourceNode,
  subqueryNode,
  type TableNode,
} from '@relset/sql-ast/plugin';
import { keyName, keySelections, keysEqual } from '../keys/conditions.js';
import { keysMatch } from '../keys/matching.js';
import { checkSpec, refinement } from '../loading/specs.js';
import { associationOf } from '../registry.js';
import { sliceOf } from '../sql/limit-strategies.js';
import { allOwners } from '../sql/owners.js';
import { columnsOf, isGrouped, joinNode, primaryKeyOf } from '../sql/queries.js';
import { aliasesOf, renamed, replaceFree } from '../sql/references.js';
import { belongsTo, onlyRoute, type Targets, targetsOf } from '../sql/targets.js';
import type { RelatedJoin } from '../types/methods.js';

type Type = 'inner' | 'left';

/** One table with a filter is joined as it is, with that filter in ON. */
function directJoin(
  type: Type,
  own: SelectNode,
  { route }: Targets,
  table: SourceNode,
  owner: ExpressionNode[],
): JoinNode {
  const names = new Map([[own.from!.alias, table.alias]]);
  const qualified = (filter: ExpressionNode): ExpressionNode =>
    replaceFree(filter, ({ table: alias, property }) =>
      alias === undefined ? resolveColumn(own, property) : undefined,
    );
  const filters = [...own.pinned, ...(own.where ? [own.where] : [])].map((each) =>
    renamed(qualified(each), names),
  );
  const keys = route.keys.map((key) => renamed(key, names));
  return joinNode(type, table, logicNode('and', [keysMatch(route.pairing, keys, owner), ...filters]));
}

/** Anything else is a subquery of keys, and then the table, so that the query sees just the table's columns. */
function pairedJoins(
  type: Type,
  query: SelectNode,
  targets: Targets,
  table: SourceNode,
  from: SourceNode,
): JoinNode[] {
  const { association, route } = targets;
  const key = primaryKeyOf(targets.query.from);
  if (key.length === 0)
    throw new UsageError(
      `joinRelated() needs a primary key on ${route.target.name} for ${association.title}.`,
    );
  const link = isGrouped(targets.query) ? undefined : association.steps?.at(-1)?.table;
  const shown =
    link && !aliasesOf(query).includes(link.alias) && link.alias !== table.alias ? link : undefined;
  const columns = [
    ...key.map((part, index) => selectionNode(`_rp${index}`, part)),
    ...(shown ? [...sourceColumns(shown).columns].map(([name, column]) => selectionNode(name, column)) : []),
  ];
  const owner = columnsOf(from, route.ownerKey);
  const own = targets.query.distinct
    ? targets.query.order.map(({ value }, i) => selectionNode(`_rq${i}`, value))
    : [];
  const slice = sliceOf(
    { ...targets, query: revise(targets.query, { columns: [...columns, ...own] }) },
    allOwners(route.pairing, revise(query, { from }), owner),
  );
  const pairs = subqueryNode(
    revise(slice.query, {
      columns: [...slice.query.columns!, ...keySelections(slice.keys)],
      order: slice.query.distinct?.length ? undefined : NONE,
    }),
    shown?.alias ?? `_rj${query.joins.length}`,
  );
  const found = slice.keys.map((_, index) => columnOf(pairs, keyName(index)));
  const paired = key.map((_, index) => columnOf(pairs, `_rp${index}`));
  return [
    joinNode(type, pairs, belongsTo(targets, found, owner)),
    joinNode(type, table, keysEqual(primaryKeyOf(table), paired)),
  ];
}

function addJoins(
  start: SelectNode,
  model: ModelInfo,
  from: SourceNode,
  spec: object,
  options: RelatedJoin,
): SelectNode {
  return Object.entries(spec).reduce((query, [name, value]: [string, unknown]) => {
    const association = associationOf(model, name);
    const route = onlyRoute('joinRelated', association);
    const targets = targetsOf(
      association,
      route,
      refinement(association, typeof value === 'function' ? [value] : []),
    );
    const source = targets.query.from as TableNode;
    const alias = options.as ?? (aliasesOf(query).includes(source.alias) ? name : source.alias);
    const table = aliasNode(source, alias);
    const type = options.type ?? 'inner';
    const own = targets.plainQuery(targets.query);
    const simple =
      own.with.length === 0 &&
      clausesOf(own).every((clause) => ['where', 'order', 'select'].includes(clause));
    const joins = simple
      ? [directJoin(type, own, targets, table, columnsOf(from, route.ownerKey))]
      : pairedJoins(type, query, targets, table, from);
    const next = revise(query, { joins: [...query.joins, ...joins] });
    return isPlainObject(value) ? addJoins(next, route.target, table, value, options) : next;
  }, start);
}

export function joinRelated(
  this: UntypedDataset,
  what: unknown,
  options: RelatedJoin & { readonly scope?: unknown } = {},
): UntypedDataset {
  const named = typeof what === 'string';
  checkOptions('joinRelated()', options, named ? ['type', 'as', 'scope'] : ['type']);
  if (options.type !== undefined) checkChoice('The type of a join', options.type, ['inner', 'left']);
  const model = modelOf(this);
  const spec = named ? { [what]: options.scope ?? true } : what;
  checkSpec('joinRelated', model, spec);
  const query = queryOf(this);
  return withQuery(this, addJoins(query, model, query.from!, spec, options));
}
