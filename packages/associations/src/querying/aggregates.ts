import { queryOf, type UntypedDataset } from '@relset/dataset/plugin';
import { modelOf } from '@relset/model/plugin';
import { count, UsageError } from '@relset/sql-ast';
import {
  expression,
  isPlainObject,
  kindOf,
  nodeOf,
  NONE,
  revise,
  selectionNode,
  selectNode,
  subqueryNode,
  toNode,
} from '@relset/sql-ast/plugin';
import { refinement } from '../loading/specs.js';
import { associationOf, hasAssociation } from '../registry.js';
import { withHidden } from '../sql/hidden-columns.js';
import { columnsOf, isGrouped, isLimited } from '../sql/queries.js';
import { correlated, onlyRoute, targetsOf } from '../sql/targets.js';

function withAggregates(
  call: string,
  dataset: UntypedDataset,
  name: unknown,
  aggregates: unknown,
  callback: unknown,
): UntypedDataset {
  const model = modelOf(dataset);
  const association = associationOf(model, name);
  const route = onlyRoute(call, association);
  if (!isPlainObject(aggregates) || !Object.values(aggregates).every(nodeOf))
    throw new UsageError(`${call}() takes named aggregates, as in { total: sum(column) }.`);
  if (callback !== undefined && typeof callback !== 'function')
    throw new UsageError(
      `${call}() takes a callback that refines ${association.title}, but got ${kindOf(callback)}.`,
    );
  const targets = targetsOf(association, route, refinement(association, callback ? [callback] : []));
  const query = targets.plainQuery(targets.query);
  const owner = columnsOf(queryOf(dataset).from!, route.ownerKey);
  const values = Object.entries(aggregates).map(([property, aggregate]) => {
    if (hasAssociation(model, property))
      throw new UsageError(
        `"${property}" would hide the association of ${model.name} with that name. Choose another.`,
      );
    const columns = [selectionNode('value', toNode(aggregate))];
    const value =
      isLimited(query) || isGrouped(query)
        ? selectNode(
            subqueryNode(correlated(route, withHidden(query, columns[0]!), owner), query.from!.alias),
            { columns },
          )
        : correlated(route, revise(query, { columns, order: NONE }), owner);
    return [property, expression(value)];
  });
  return dataset.selectAppend(Object.fromEntries(values) as Record<string, never>) as UntypedDataset;
}

export function selectRelated(
  this: UntypedDataset,
  name: unknown,
  aggregates: unknown,
  callback?: unknown,
): UntypedDataset {
  return withAggregates('selectRelated', this, name, aggregates, callback);
}

export function withCount(this: UntypedDataset, name: string, callback?: unknown): UntypedDataset {
  return withAggregates('withCount', this, name, { [`${name}Count`]: count() }, callback);
}
