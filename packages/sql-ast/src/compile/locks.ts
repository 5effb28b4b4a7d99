import { requireFeature, supports } from '../dialects/dialect.js';
import { node, revise } from '../nodes/build.js';
import { findCte, innerScope, type Scope } from '../nodes/scope.js';
import type { Lock, SelectNode, SourceNode } from '../nodes/statement-nodes.js';
import type { Renderer } from './renderer.js';

export function renderLock(c: Renderer, { strength, of, wait }: Lock): string {
  requireFeature(c.dialect, 'row locks');
  if (strength === 'no key update') requireFeature(c.dialect, 'FOR NO KEY UPDATE');
  if (strength === 'key share') requireFeature(c.dialect, 'FOR KEY SHARE');
  const tables = of?.length ? ` of ${of.map((alias) => c.identifier(alias)).join(', ')}` : '';
  return ` for ${strength}${tables}${wait ? ` ${wait}` : ''}`;
}

/** Where a query's lock does not reach the rows of its subqueries in FROM, each of them gets it too. */
export function withInnerLocks(c: Renderer, select: SelectNode, outer: Scope | undefined): SelectNode {
  const { lock, from, joins } = select;
  if (!lock || !from || supports(c.dialect, 'row locks through subqueries')) return select;
  const locked = (source: SourceNode): SourceNode => {
    if (source.kind === 'table' || findCte(source, innerScope(select, outer))) return source;
    const { query } = source;
    if (query.kind === 'values' || (lock.of?.length && !lock.of.includes(source.alias))) return source;
    if (query.kind !== 'select') requireFeature(c.dialect, 'row locks through subqueries');
    if (query.kind !== 'select' || query.lock) return source;
    return node({ ...source, query: revise(query, { lock: { ...lock, of: undefined } }) });
  };
  return revise(select, {
    from: locked(from),
    joins: joins.map((join) => node({ ...join, source: locked(join.source) })),
  });
}
