import type { AnyDataset } from '@relset/dataset';
import { queryOf, withQuery } from '@relset/dataset/plugin';
import { list, node, type QueryNode, revise, withScope } from '@relset/sql-ast/plugin';
import { modelOf } from './seams.js';

/**
 * Removes the scope of a key from the source of a model's dataset, also through `fromSelf` and compounds. Joins and
 * the subqueries of conditions stay as they are.
 */
export function liftScope<D extends AnyDataset>(dataset: D, key: symbol): D {
  const { definition } = modelOf(dataset);
  const lift = <Q extends QueryNode>(query: Q): Q => {
    if (query.kind === 'compound') return node({ ...query, queries: list(query.queries.map(lift)) }) as Q;
    if (query.kind !== 'select' || !query.from) return query;
    const { from } = query;
    if (from.kind === 'subquery')
      return revise(query, { from: node({ ...from, query: lift(from.query) }) }) as Q;
    return from.definition === definition
      ? (revise(query, { from: withScope(from, key, null) }) as Q)
      : query;
  };
  return withQuery(dataset, lift(queryOf(dataset)));
}
