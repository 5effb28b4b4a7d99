import {
  columnOf,
  type ExpressionNode,
  inferType,
  NONE,
  revise,
  selectNode,
  type SelectNode,
  type SourceNode,
  subqueryNode,
} from '@relset/sql-ast/plugin';
import type { Match } from '../contract.js';
import { keyName } from '../keys/conditions.js';
import { matches, matchesAny, mayMatch, partsOf, verbatim } from '../keys/matching.js';
import type { Pairing } from '../keys/pairing.js';
import { keyList, PLACE } from '../keys/typed-values.js';
import { everyMatch } from './queries.js';

type Keys = readonly ExpressionNode[];

/** A source with a row for each spelling of the owners' key. */
export interface Labelled {
  readonly source: SourceNode;
  /** The key, which compares as the owner's own columns do. */
  readonly keys: Keys;
  /** What tells the rows apart, whatever the key's collation. */
  readonly labels: Keys;
}

/** The owners whose targets are wanted. */
export interface Owners {
  /** Missing where all are. It may let through the targets of others too. */
  readonly match: Match | undefined;
  /** Their keys, if those are known: values or, for a composite key, arrays. */
  readonly values?: readonly unknown[] | undefined;
  /** A query that gives each key once, fit to be compared with `keys`. */
  distinct(keys: Keys): SelectNode;
  /** The label of a known key is its index in `values`, and that of any other is the key `verbatim`. */
  labelled(): Labelled;
}

const ALIAS = '_rowners';

function keysOf(source: SourceNode, { loose }: Pairing, start = 0): Keys {
  return loose.map((_, index) => columnOf(source, keyName(start + index)));
}

export function ownersWithKeys(pairing: Pairing, values: readonly unknown[]): Owners {
  return {
    // A server may plan a list anew on each run, since the plan depends on its length. It keeps the plan for one key.
    match: (keys) =>
      values.length === 1
        ? matches(pairing, keys, partsOf(pairing, values)[0]!)
        : matchesAny(pairing, keys, values),
    values,
    distinct(keys) {
      const parts = partsOf(pairing, values);
      const types = keys.map((key) => inferType(key)!);
      return pairing.sql.exactKeyList?.(parts, types) ?? keyList(pairing, parts);
    },
    labelled() {
      const source = subqueryNode(keyList(pairing, partsOf(pairing, values)), ALIAS);
      return { source, keys: keysOf(source, pairing), labels: [columnOf(source, PLACE)] };
    },
  };
}

/** The owners that a query's filters let through, or more. `key` is theirs in that query. */
export function ownersOfQuery(pairing: Pairing, query: SelectNode, key: Keys): Owners {
  const distinct = (columns: Keys): SelectNode => revise(everyMatch(query, columns), { distinct: NONE });
  return {
    match: (keys) => mayMatch(pairing, keys, key, (columns) => everyMatch(query, columns)),
    distinct: () => distinct(key),
    labelled() {
      const source = subqueryNode(distinct([...key, ...verbatim(pairing, key)]), ALIAS);
      return { source, keys: keysOf(source, pairing), labels: keysOf(source, pairing, key.length) };
    },
  };
}

/** All rows of an owner's table. */
export function allOwners(pairing: Pairing, query: SelectNode, key: Keys): Owners {
  return { ...ownersOfQuery(pairing, selectNode(query.from), key), match: undefined };
}
