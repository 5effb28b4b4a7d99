import { queryOf, type UntypedDataset } from '@relset/dataset/plugin';
import { col, type Filter, row, UsageError } from '@relset/sql-ast';
import {
  expression,
  type ExpressionNode,
  logicNode,
  type MethodTable,
  nameNode,
  node,
  type Node,
  nodeOf,
  toCondition,
  transform,
  TRUE,
  walk,
  withScope,
} from '@relset/sql-ast/plugin';
import type { ModelInfo } from '../class/model-info.js';
import { storedValue } from '../instance/changes.js';
import { liftScope } from './lift-scope.js';
import { modelOf } from './seams.js';
import type { ModelPlugin } from './types.js';

const SCOPE = Symbol.for('relset.model.defaultScope');

/** What `defaultScope` adds to datasets. */
export interface DefaultScopeDataset {
  /** Lifts the default scope from this dataset's own rows. Its filter, other scopes and joined models stay. */
  unscoped<D>(this: D): D;
}

const dataset: MethodTable<DefaultScopeDataset, UntypedDataset> = {
  unscoped(): UntypedDataset {
    return liftScope(this, SCOPE);
  },
};

/**
 * Leaves the rows that fail a filter out wherever the model is used. A second one narrows the first.
 *
 * @example model(db, posts).use(defaultScope({ archived: false })) // ... from "posts" where "archived" is false
 */
export function defaultScope<Row>(filter: NoInfer<Filter<Row>>): ModelPlugin<Row, DefaultScopeDataset> {
  if (typeof filter === 'function' || filter === undefined) {
    throw new UsageError(
      'defaultScope() takes a filter, as where() does. For one that changes, use delay(() => filter).',
    );
  }
  return {
    name: 'defaultScope',
    repeatable: true,
    setup: () => ({
      dataset,
      source(table, model) {
        const own = underAnyAlias(model, queryOf(model.rows.where(filter as Filter)).where ?? TRUE);
        const earlier = table.scopes.filter(({ key }) => key === SCOPE).map(({ condition }) => condition);
        return withScope(table, SCOPE, logicNode('and', [...earlier, own]), { strict: true });
      },
      hides: (instance) =>
        modelOf(instance).source.scopes.some(
          ({ key, condition }) => key === SCOPE && !surelyMeets(instance, condition),
        ),
    }),
  };
}

/** A condition that does not name the table, which a join or a loader may have given another alias. */
function underAnyAlias(model: ModelInfo, condition: ExpressionNode): ExpressionNode {
  const { name, primaryKey } = model.definition;
  const isOwn = (each: Node): boolean =>
    (each.kind === 'column' || each.kind === 'name') && each.table === name;
  let correlated = false;
  walk(condition, (each) => {
    if (each.kind !== 'select') return true;
    walk(each, (inner) => void (correlated ||= isOwn(inner)));
    return false;
  });
  if (correlated) {
    // Inside the subquery a bare name could mean a column of its own table, so the table keeps its name there.
    if (primaryKey.length === 0)
      throw new UsageError(`A default scope with a subquery that reads "${name}" needs a primary key.`);
    const [first, ...others] = primaryKey.map((property) => col(property));
    const keys = model.rows.where(expression<boolean>(condition)).select(...primaryKey);
    return toCondition((others.length > 0 ? row(first!, ...others) : first!).in(keys as never));
  }
  return transform(condition, (each, descend) => {
    if (each.kind === 'delay') {
      return node({ ...each, evaluate: () => delayed(model, each.evaluate()) });
    }
    if (each.kind === 'select') return each;
    return isOwn(each) && 'property' in each ? nameNode(each.property) : descend(each);
  });
}

function delayed(model: ModelInfo, result: unknown): unknown {
  const given = nodeOf(result);
  return given && given.kind !== 'select'
    ? expression(underAnyAlias(model, given as ExpressionNode))
    : result;
}

/** Only the database can judge a condition in general. Equal values pass under every collation. */
function surelyMeets(instance: object, condition: ExpressionNode): boolean {
  if (condition.kind === 'logic')
    return condition.items[condition.operator === 'and' ? 'every' : 'some']((item) =>
      surelyMeets(instance, item),
    );
  if (!('left' in condition) || condition.left.kind !== 'name') return false;
  const value = storedValue(instance, condition.left.property);
  if (value === undefined) return false;
  if (condition.kind === 'is') return (value === condition.value) !== condition.negated;
  if (condition.kind !== 'compare' || condition.operator !== '=') return false;
  return condition.right.kind === 'value' && value !== null && value === condition.right.value;
}
