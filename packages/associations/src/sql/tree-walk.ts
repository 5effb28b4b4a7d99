import { min } from '@relset/sql-ast';
import {
  aliasNode,
  columnOf,
  compareNode,
  expression,
  type ExpressionNode,
  invertNode,
  list,
  logicNode,
  node,
  selectionNode,
  selectNode,
  type SelectNode,
  type SourceNode,
  subqueryNode,
  toNode,
  valueNode,
} from '@relset/sql-ast/plugin';
import type { Match } from '../contract.js';
import { keyName, keysEqual } from '../keys/conditions.js';
import type { KeyPair } from '../keys/inference.js';
import { keysMatch } from '../keys/matching.js';
import type { Pairing } from '../keys/pairing.js';
import { columnsOf, joinNode, pin } from './queries.js';

export const DEPTH = '_rd';

const WALK = '_rw';
/** A depth is an integer in SQL, which could not be compared with more. */
const DEEPEST = 2 ** 31 - 1;
const ONE = valueNode(1);

type Keys = readonly ExpressionNode[];

/** The names of the parts of a key in a walk: the owner's, a found row's, its parent's, and the mark's. */
export function partNames(part: 'k' | 'i' | 'p' | 'm', { key }: KeyPair): string[] {
  return key.map((_, index) => (part === 'k' ? keyName(index) : `_r${part}${index}`));
}

function select(pair: KeyPair, depth: ExpressionNode, parts: Record<string, Keys>): SelectNode['columns'] {
  const named = Object.entries(parts).flatMap(([part, values]) =>
    partNames(part as 'k', pair).map((name, index) => selectionNode(name, values[index]!)),
  );
  return [...named, selectionNode(DEPTH, depth)];
}

/** A recursive query. `step` gets the rows found so far; `finish` reads them all. */
function recursive(
  start: SelectNode,
  step: (walk: SourceNode) => SelectNode,
  finish: (walk: SourceNode) => Partial<SelectNode>,
): SelectNode {
  const walk = node({ ...subqueryNode(start, WALK), name: WALK });
  const query = node({ kind: 'compound', operator: 'union', all: true, queries: list([start, step(walk)]) });
  const cte = node({ kind: 'cte', name: WALK, query, recursive: true, replaces: true });
  return selectNode(walk, { ...finish(walk), with: [cte] });
}

function deeper(walk: SourceNode): ExpressionNode {
  return node({ kind: 'binary', operator: '+', left: columnOf(walk, DEPTH), right: ONE });
}

/** A query of a tree's rows, whose first join is the walk, without those that are more levels away. */
export function withinDepth(query: SelectNode, levels: number): SelectNode {
  const left = columnOf(query.joins[0]!.source, DEPTH);
  return pin(
    query,
    node({ kind: 'compare', operator: '<=', left, right: valueNode(Math.min(levels, DEEPEST)) }),
  );
}

/** The fewest levels that `withinDepth` has allowed a query, so that its walk can stop there. */
export function depthOf({ pinned }: SelectNode): number {
  const limits = pinned.flatMap((each) =>
    each.kind === 'compare' &&
    each.left.kind === 'column' &&
    each.left.property === DEPTH &&
    each.right.kind === 'value'
      ? [each.right.value as number]
      : [],
  );
  return Math.min(...limits);
}

/** The condition of a step: it closes no cycle, and goes no deeper than is wanted. */
function goesOn(walk: SourceNode, cycle: ExpressionNode, levels: number): ExpressionNode {
  const shallow = levels === Infinity ? [] : [compareNode('<', columnOf(walk, DEPTH), levels)];
  return logicNode('and', [invertNode(cycle), ...shallow]);
}

/** Each owner's key with the key and depth of every row below it. */
export function walkDown(
  source: SourceNode,
  pair: KeyPair,
  pairing: Pairing,
  match: Match | undefined,
  levels = Infinity,
): SelectNode {
  const table = aliasNode(source, '_rs');
  const [parent, id] = [columnsOf(table, pair.key), columnsOf(table, pair.primaryKey)];
  const start = selectNode(table, {
    columns: select(pair, ONE, { k: parent, i: id }),
    where: match?.(parent),
  });
  const step = (walk: SourceNode): SelectNode => {
    const [owner, found] = [columnsOf(walk, partNames('k', pair)), columnsOf(walk, partNames('i', pair))];
    return selectNode(walk, {
      joins: [joinNode('inner', table, keysMatch(pairing, parent, found))],
      columns: select(pair, deeper(walk), { k: owner, i: id }),
      // A row has one parent, so the only cycle that a way down can enter leads back to its start.
      where: goesOn(walk, keysMatch(pairing, owner, found), levels),
    });
  };
  return recursive(start, step, () => ({}));
}

/**
 * Each owner's parent key with the key and depth of every row above it. A way up can end in a cycle anywhere, so
 * it leaves a mark at each depth that is a power of two, and stops when it meets its last mark (Brent's method).
 */
export function walkUp(
  source: SourceNode,
  pair: KeyPair,
  pairing: Pairing,
  match: Match | undefined,
  levels = Infinity,
): SelectNode {
  const table = aliasNode(source, '_rs');
  const [parent, id] = [columnsOf(table, pair.key), columnsOf(table, pair.primaryKey)];
  const columns = select(pair, ONE, { k: id, i: id, p: parent, m: id });
  const part = (walk: SourceNode, name: 'k' | 'i' | 'p' | 'm'): Keys =>
    columnsOf(walk, partNames(name, pair));
  const step = (walk: SourceNode): SelectNode => {
    const bits = node({ kind: 'binary', operator: '&', left: columnOf(walk, DEPTH), right: deeper(walk) });
    const conditions = list([compareNode('=', bits, 0)]);
    const mark = part(walk, 'm').map((old, i) =>
      node({ kind: 'case', conditions, results: list([id[i]!, old]) }),
    );
    return selectNode(walk, {
      joins: [joinNode('inner', table, keysMatch(pairing, id, part(walk, 'p')))],
      columns: select(pair, deeper(walk), { k: part(walk, 'k'), i: id, p: parent, m: mark }),
      where: goesOn(walk, keysEqual(id, part(walk, 'm')), levels),
    });
  };
  return recursive(selectNode(table, { columns, where: match?.(id) }), step, (walk) => {
    const [k, i] = [part(walk, 'k'), part(walk, 'i')];
    const nearest = toNode(min(expression(columnOf(walk, DEPTH))));
    return { columns: select(pair, nearest, { k, i }), group: [...k, ...i] };
  });
}
