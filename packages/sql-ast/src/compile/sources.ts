import { requireFeature } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { node } from '../nodes/build.js';
import {
  columnOf,
  cteScope,
  findColumn,
  findCte,
  type Scope,
  scopeBefore,
  scopeOf,
  sourcesOf,
} from '../nodes/scope.js';
import type { JoinNode, SourceNode } from '../nodes/statement-nodes.js';
import type { Compiler } from './compiler.js';
import { renderTerm } from './conditions.js';
import { quoteTable } from './identifiers.js';
import { renderQuery } from './select.js';

/** The WITH clause of the query in scope, with a space after it. `extra` is one more CTE, as text. */
export function renderWith(c: Compiler, scope: Scope, extra?: () => string): string {
  if (scope.with.length === 0 && !extra) return '';
  const ctes = scope.with.map((cte) => {
    const columns = cte.columns ? ` (${cte.columns.map((name) => c.identifier(name)).join(', ')})` : '';
    if (cte.materialized !== undefined) requireFeature(c.dialect, 'MATERIALIZED');
    const hint =
      cte.materialized === undefined ? '' : cte.materialized ? 'materialized ' : 'not materialized ';
    const { recursion } = c;
    if (cte.recursive) c.recursion = cte.query;
    const body = c.within(cteScope(scope, cte, cte.recursive), () => renderQuery(c, cte.query));
    c.recursion = recursion;
    return `${c.identifier(cte.name)}${columns} as ${hint}(${body})`;
  });
  if (extra) ctes.push(extra());
  return `with ${scope.with.some((cte) => cte.recursive) ? 'recursive ' : ''}${ctes.join(', ')} `;
}

/** A source, without its scopes. */
export function renderSource(c: Compiler, source: SourceNode): string {
  const alias = c.identifier(source.alias);
  if (source.kind === 'table') {
    const table = quoteTable(c.dialect, source);
    return source.alias === source.name ? table : `${table} as ${alias}`;
  }
  if (findCte(source, c.scope))
    return source.alias === source.name ? alias : `${c.identifier(source.name!)} as ${alias}`;
  if (source.lateral) requireFeature(c.dialect, 'LATERAL');
  const query = c.within(c.scope && scopeBefore(source, c.scope), () => renderQuery(c, source.query));
  return `${source.lateral ? 'lateral ' : ''}(${query}) as ${alias}`;
}

/** A source with its scopes inside it, for the places where they can go neither in WHERE nor in ON. */
export function renderWholeSource(c: Compiler, source: SourceNode): string {
  if (source.kind !== 'table' || source.scopes.length === 0) return renderSource(c, source);
  const from = renderSource(c, source);
  return `(select * from ${from} where ${scopeTerms(c, source).join(' and ')}) as ${c.identifier(source.alias)}`;
}

/** The conditions that belong to a source itself. */
export function scopeTerms(c: Compiler, source: SourceNode): string[] {
  if (source.kind !== 'table') return [];
  return source.scopes.map(({ condition }) =>
    c.within(scopeOf(source, c.scope), () => renderTerm(c, condition)),
  );
}

/** Whether a join keeps rows that have no partner on its left, so that WHERE could not hold a scope of the left. */
export function keepsRight(join: JoinNode): boolean {
  return join.type === 'right' || join.type === 'full';
}

export function renderJoins(c: Compiler, scope: Scope): string {
  const aliases = sourcesOf(scope).map((source) => source.alias);
  const twice = aliases.find((alias, index) => aliases.indexOf(alias) !== index);
  if (twice !== undefined) {
    throw new UsageError(
      `"${twice}" is in this query twice. Give one another name, with alias() or dataset.as().`,
    );
  }
  return scope.joins
    .map((join, index) => renderJoin(c, join, { ...scope, joins: scope.joins.slice(0, index) }))
    .join('');
}

function renderJoin(c: Compiler, join: JoinNode, before: Scope): string {
  const { source, type } = join;
  if (type === 'full') requireFeature(c.dialect, 'FULL JOIN');
  const pairs = (join.using ?? []).map((property) => ({
    left: findColumn(before, property),
    right: columnOf(source, property, c.scope),
  }));
  // Where both columns are known they may have different names, which only ON can say.
  if (pairs.some((pair) => !pair.left)) {
    const names = pairs.map((pair) => c.identifier(pair.right.name)).join(', ');
    return ` ${type} join ${renderWholeSource(c, source)} using (${names})`;
  }
  const whole = keepsRight(join);
  const from = whole ? renderWholeSource(c, source) : renderSource(c, source);
  const terms = pairs.map(({ left, right }) =>
    c.render(node({ kind: 'compare', operator: '=', left: left!, right })),
  );
  if (join.on) terms.push(renderTerm(c, join.on));
  if (!whole) terms.push(...scopeTerms(c, source));
  if (type === 'cross' && terms.length === 0) return ` cross join ${from}`;
  return ` ${type === 'cross' ? 'inner' : type} join ${from} on ${terms.join(' and ') || 'true'}`;
}
