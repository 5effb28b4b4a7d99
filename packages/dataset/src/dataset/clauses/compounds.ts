import {
  aliasNode,
  checkOptions,
  type CompoundNode,
  isBare,
  list,
  NODE,
  node,
  type QueryNode,
  selectNode,
  subqueryNode,
  tableOf,
  unwrap,
} from '@relset/sql-ast/plugin';
import { withChosenServer } from '../../database/chosen-servers.js';
import { alignedWith, queryOperand, serverOf } from '../operands.js';
import { type DatasetBase, derive, ownQuery, QUERY, STATE } from '../state.js';

/** The subquery keeps the table's name, so that the table's columns still find it. */
function over(
  dataset: DatasetBase,
  query: QueryNode,
  alias = dataset[QUERY].from?.alias ?? 'query',
): DatasetBase {
  const state = dataset[STATE];
  const from = aliasNode(subqueryNode(query, ''), alias);
  return derive(dataset, selectNode(from), state.plainQuery ? { ...state, plainQuery: undefined } : state);
}

function compound(
  dataset: DatasetBase,
  operator: CompoundNode['operator'],
  other: unknown,
  options?: { all?: boolean | undefined },
): DatasetBase {
  checkOptions(`${operator}()`, options, ['all']);
  const all = options?.all === true;
  const own = unwrap(ownQuery(dataset));
  // A chain stays flat, however long it is.
  const earlier =
    own.kind === 'compound' && own.operator === operator && own.all === all ? own.queries : [own];
  const added = alignedWith(operator, earlier[0]!, queryOperand(operator, other));
  return over(
    dataset,
    node({
      kind: 'compound',
      operator,
      all,
      queries: list([...earlier, withChosenServer(added, serverOf(other))]),
    }),
  );
}

export function union(this: DatasetBase, other: unknown, options?: object): DatasetBase {
  return compound(this, 'union', other, options);
}

export function intersect(this: DatasetBase, other: unknown, options?: object): DatasetBase {
  return compound(this, 'intersect', other, options);
}

export function except(this: DatasetBase, other: unknown, options?: object): DatasetBase {
  return compound(this, 'except', other, options);
}

export function fromSelf(this: DatasetBase, alias?: string): DatasetBase {
  return over(this, ownQuery(this), alias);
}

export function as(this: DatasetBase, name: string, options?: { lateral?: boolean | undefined }): unknown {
  checkOptions('as()', options, ['lateral']);
  const query = this[NODE];
  const inner =
    query.from?.kind === 'subquery' && isBare(query)
      ? withChosenServer(unwrap(query), serverOf(this))
      : query;
  return tableOf(
    aliasNode(node({ ...subqueryNode(inner, '', options?.lateral === true), name, origin: Symbol() }), name),
  );
}
