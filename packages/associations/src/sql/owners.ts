import {
  type ExpressionNode,
  inferType,
  list,
  node,
  NONE,
  revise,
  selectNode,
  type SelectNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import type { Match } from '../contract.js';
import { keysAmong, keySelections, keysIn } from '../keys/conditions.js';
import { everyMatch } from './queries.js';

/** The owners whose targets are wanted. */
export interface Owners {
  /** Missing where all are. */
  readonly match: Match | undefined;
  /** Their keys, if those are known: values or, for a composite key, arrays. */
  readonly values?: readonly unknown[];
  /** A query that gives each key once, fit to be compared with `keys`. */
  distinct(keys: readonly ExpressionNode[]): SelectNode;
}

function unnest(values: readonly unknown[], key: ExpressionNode): ExpressionNode {
  const own = inferType(key)!;
  const element: ValueType = own.family === 'integer' ? valueTypes.bigint : own;
  const array = node({ kind: 'value', value: values, type: { family: 'array', element } });
  return node({ kind: 'call', name: 'unnest', args: list([array]), returns: element });
}

export function ownersWithKeys(values: readonly unknown[]): Owners {
  return {
    match: (keys) => keysAmong(keys, values),
    values,
    distinct(keys) {
      const arrays = keys.map((key, index) =>
        unnest(keys.length === 1 ? values : values.map((parts) => (parts as unknown[])[index]), key),
      );
      return selectNode(null, { columns: keySelections(arrays) });
    },
  };
}

/** The owners that a query's filters let through, or more. `key` is theirs in that query. */
export function ownersOfQuery(query: SelectNode, key: readonly ExpressionNode[]): Owners {
  return {
    match: (keys) => keysIn(keys, key, (columns) => everyMatch(query, columns)),
    distinct: () => revise(everyMatch(query, key), { distinct: NONE }),
  };
}

/** All rows of an owner's table. */
export function allOwners(query: SelectNode, key: readonly ExpressionNode[]): Owners {
  return { ...ownersOfQuery(selectNode(query.from), key), match: undefined };
}
