import type { AnyDataset } from '@relset/dataset';
import { queryOf, withQuery } from '@relset/dataset/plugin';
import { liftScope, modelOf } from '@relset/model/plugin';
import { not } from '@relset/sql-ast';
import {
  columnOf,
  expression,
  type ExpressionNode,
  list,
  revise,
  shared,
  toCondition,
  transform,
  withScope,
} from '@relset/sql-ast/plugin';
import { markingOf } from './marking.js';

/** The key of the default scope, which rides on the model's table node into every statement. */
export const SCOPE: unique symbol = Symbol.for('relset.paranoid.scope');

/** The conditions that `deleted()` and `notDeleted()` made, to tell them from those of others. */
const choices = shared('relset.paranoid.choices', () => new WeakSet<ExpressionNode>());

/** The condition for a dataset's live or deleted rows. */
export function conditionFor(dataset: AnyDataset, which: 'live' | 'deleted'): ExpressionNode {
  const marking = markingOf(modelOf(dataset))!;
  const live = marking.live(expression(columnOf(queryOf(dataset).from!, marking.column)));
  return toCondition(which === 'live' ? live : not(live));
}

/** Adds a condition that `or` and `unfiltered` leave alone. */
export function keepOnly<D extends AnyDataset>(dataset: D, which: 'live' | 'deleted'): D {
  const query = queryOf(dataset);
  const condition = conditionFor(dataset, which);
  choices.add(condition);
  return withQuery(dataset, revise(query, { pinned: list([...query.pinned, condition]) }));
}

/** Takes back an earlier `deleted()` or `notDeleted()`. */
export function withoutChoice<D extends AnyDataset>(dataset: D): D {
  const query = queryOf(dataset);
  return withQuery(
    dataset,
    revise(query, { pinned: list(query.pinned.filter((each) => !choices.has(each))) }),
  );
}

export function hasScope(dataset: AnyDataset): boolean {
  const { from } = queryOf(dataset);
  return from?.kind !== 'table' || from.scopes.some(({ key }) => key === SCOPE);
}

/** Removes the default scope from the source of the dataset's own rows. */
export function withoutScope<D extends AnyDataset>(dataset: D): D {
  return liftScope(dataset, SCOPE);
}

/** Removes the default scopes of all models in the dataset, such as that of a join model. */
export function withoutAnyScope<D extends AnyDataset>(dataset: D): D {
  const query = transform(queryOf(dataset), (each, descend) =>
    each.kind === 'table' ? withScope(each, SCOPE, null) : descend(each),
  );
  return withQuery(dataset, query);
}
