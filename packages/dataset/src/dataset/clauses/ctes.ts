import { type Table, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  type CteNode,
  kindOf,
  list,
  node,
  sourceOf,
  subqueryNode,
  tableOf,
  unwrap,
} from '@relset/sql-ast/plugin';
import { withChosenServer } from '../../database/chosen-servers.js';
import { checkFunction } from '../../transaction/connection.js';
import { alignedWith, queryOperand, serverOf } from '../operands.js';
import { change, type DatasetBase, QUERY } from '../state.js';
import type { CteOptions } from '../options.js';

function checkName(name: unknown): string {
  if (typeof name !== 'string') throw new UsageError(`The name of a CTE is text, but got ${kindOf(name)}.`);
  return name;
}

export function cteNode(name: string, dataset: unknown, options: CteOptions = {}): CteNode {
  checkOptions('with()', options, ['materialized']);
  const query = withChosenServer(unwrap(queryOperand('with', dataset)), serverOf(dataset));
  return node({
    kind: 'cte',
    name: checkName(name),
    query,
    recursive: false,
    materialized: options.materialized,
  });
}

export function recursiveCte(
  name: string,
  start: unknown,
  step: (self: Table<object>) => unknown,
  options: { all?: boolean | undefined } = {},
): CteNode {
  checkOptions('withRecursive()', options, ['all']);
  const first = unwrap(queryOperand('withRecursive', start));
  // The rows found so far have the first query's columns. In the SQL, the CTE's name stands in for it.
  const self = tableOf(node({ ...subqueryNode(first, checkName(name)), name }));
  const next = alignedWith(
    'withRecursive',
    first,
    queryOperand('withRecursive', checkFunction('withRecursive', step)(self)),
  );
  const query = node({
    kind: 'compound',
    operator: 'union',
    all: options.all ?? true,
    queries: list([first, next]),
  });
  return node({ kind: 'cte', name, query, recursive: true, replaces: true });
}

function add(dataset: DatasetBase, cte: CteNode): DatasetBase {
  const earlier = dataset[QUERY].with;
  if (earlier.some(({ name }) => name === cte.name))
    throw new UsageError(`The dataset already has a CTE "${cte.name}".`);
  return change(dataset, { with: [...earlier, cte] });
}

export function withCte(
  this: DatasetBase,
  first: unknown,
  second?: unknown,
  options?: CteOptions,
): DatasetBase {
  if (typeof first === 'string') return add(this, cteNode(first, second, options));
  const source = sourceOf(first);
  if (source.kind !== 'subquery' || source.name === undefined || source.lateral) {
    throw new UsageError("with() takes a name and a dataset, or a named dataset such as dataset.as('name').");
  }
  checkOptions('with()', second as object, ['materialized']);
  const { materialized } = (second ?? {}) as CteOptions;
  return add(
    this,
    node({
      kind: 'cte',
      name: source.name,
      query: source.query,
      recursive: false,
      materialized,
      replaces: true,
      origin: source.origin,
    }),
  );
}

export function withRecursive(
  this: DatasetBase,
  name: string,
  start: unknown,
  step: (self: Table<object>) => unknown,
  options?: object,
): DatasetBase {
  return add(this, recursiveCte(name, start, step, options));
}
