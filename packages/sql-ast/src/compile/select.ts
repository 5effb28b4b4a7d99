import { defaultClauses } from '../dialects/clauses.js';
import { requireFeature } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { checkCount } from '../messages.js';
import { DROPPED, isBare, revise, selectionNode, withSomeLimit } from '../nodes/build.js';
import type { ExpressionNode, NameNode, OrderNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { type RowShape, selectionOf } from '../nodes/output.js';
import { findCte, innerScope, type Scope } from '../nodes/scope.js';
import type { OutputNode, QueryNode, SelectNode, ValuesNode } from '../nodes/statement-nodes.js';
import { embedded } from '../text/fragments.js';
import { normalized, orderTerm } from './calls.js';
import type { Compiler } from './compiler.js';
import { renderCompound } from './compounds.js';
import { joinConditions, renderTerm } from './conditions.js';
import { asCondition, renderAs } from './conversions.js';
import { renderRaw } from './expressions.js';
import { groupedIn } from './grouped.js';
import { checkNames } from './identifiers.js';
import { renderLock, withInnerLocks } from './locks.js';
import { finalSelection, renderOutput } from './output.js';
import {
  keepsRight,
  renderJoins,
  renderSource,
  renderWholeSource,
  renderWith,
  scopeTerms,
} from './sources.js';
import { renderTableRows } from './table-rows.js';
import { renderAlone } from './values.js';

/** The query itself, where a select adds nothing to the subquery that it reads. */
export function unwrap(query: QueryNode, scope?: Scope): QueryNode {
  while (
    query.kind === 'select' &&
    query.from?.kind === 'subquery' &&
    isBare(query) &&
    !findCte(query.from, scope)
  ) {
    query = query.from.query;
  }
  return query;
}

/** A query inside a statement, without parentheses. */
export function renderQuery(c: Compiler, wrapped: QueryNode): string {
  const query = unwrap(wrapped, c.scope);
  c.descend();
  let text: string;
  if (query.kind === 'select' && query.with.length > 0 && c.dialect.staleMergedCtes && seesRows(c.scope))
    text = `select * from (${renderSelect(c, withSomeLimit(query))}) as ${c.identifier('relset_apart')}`;
  else if (query.kind === 'select') text = renderSelect(c, query);
  else if (query.kind === 'compound') text = renderCompound(c, query);
  else text = query.kind === 'values' ? renderValues(c, query) : embedded(renderRaw(c, query), c.dialect);
  c.ascend();
  return text;
}

/** Whether a query in this scope can refer to a row of one around it. */
function seesRows(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.from !== null || seesRows(scope.outer));
}

/** A select. For a whole statement, `final` receives the shape of its rows. */
export function renderSelect(c: Compiler, given: SelectNode, final?: { shape: RowShape | null }): string {
  const { scope: outer, shared, grouped } = c;
  c.grouped = undefined;
  if (given.lock) given = withInnerLocks(c, given, outer);
  const scope = (c.scope = innerScope(given, outer));
  const select = withNormalColumns(c, given, scope);
  if (c.dialect.numberedParameters && (select.group.length > 0 || select.distinct)) c.shared = new Map();

  let text = `${renderWith(c, scope)}select `;
  if (select.distinct?.length) {
    requireFeature(c.dialect, 'DISTINCT ON');
    text += `distinct on (${select.distinct.map((term) => renderKey(c, select, normalized(c, term))).join(', ')}) `;
  } else if (select.distinct) {
    text += 'distinct ';
  }
  if (final) {
    const output = finalSelection(c, select);
    final.shape = output.shape;
    text += output.text;
  } else {
    const items = selectionOf(select, scope);
    checkNames(
      c.dialect,
      items.map((item) => (item.kind === 'star' ? undefined : item.name)),
    );
    text += renderOutput(c, items, false);
  }
  // Only the terms that a database matches with those of the select list share their parameters.
  const matched = c.shared;
  c.shared = shared;
  const whole = select.joins.some(keepsRight);
  if (select.from)
    text += ` from ${whole ? renderWholeSource(c, select.from) : renderSource(c, select.from)}`;
  if (select.joins.length > 0) text += renderJoins(c, scope);
  text += renderWhere(c, select, !whole);
  c.shared = matched;
  if (select.group.length > 0)
    text += ` group by ${select.group.map((term) => renderKey(c, select, normalized(c, term))).join(', ')}`;
  if (select.group.length > 0 || select.distinct) c.grouped = groupedIn(c, select);
  if (select.having && select.having !== DROPPED)
    text += ` having ${c.render(asCondition(c, select.having))}`;
  for (let i = 0; i < select.order.length; i++) {
    const term = select.order[i]!;
    // With a limit, an index that gives the first rows at once matters more than the order of equal values.
    const ties = i < select.order.length - 1 && !select.limit;
    text += (i === 0 ? ' order by ' : ', ') + orderTerm(c, term, () => renderSortKey(c, select, term, ties));
  }
  c.grouped = grouped;
  if (select.limit) text += ` limit ${renderCount(c, select.limit, 'limit')}`;
  if (select.offset)
    text += `${select.limit ? '' : c.dialect.noLimit} offset ${renderCount(c, select.offset, 'offset')}`;
  if (select.lock) text += renderLock(c, select.lock);

  c.scope = outer;
  c.shared = shared;
  return text;
}

/** A select with some of its columns replaced. */
export function withColumns(
  select: SelectNode,
  scope: Scope,
  change: (value: ExpressionNode, index: number) => ExpressionNode,
): SelectNode {
  const items = selectionOf(select, scope);
  const columns = items.map((item, index) => {
    const value = item.kind === 'star' ? undefined : change(item.value, index);
    return item.kind === 'star' || value === item.value ? item : selectionNode(item.name, value!);
  });
  return columns.some((item, index) => item !== items[index]) ? revise(select, { columns }) : select;
}

/** DISTINCT compares what is selected, and a group can give only the expression that it is grouped by. */
function withNormalColumns(c: Compiler, select: SelectNode, scope: Scope): SelectNode {
  if (select.distinct?.length === 0) return withColumns(select, scope, (value) => normalized(c, value));
  const changed = select.group.filter((term) => normalized(c, term) !== term);
  if (changed.length === 0) return select;
  return withColumns(select, scope, (value) =>
    changed.some((term) => c.isSame(term, value)) ? normalized(c, value) : value,
  );
}

export function renderWhere(c: Compiler, { from, pinned, where }: SelectNode, withScopes: boolean): string {
  const scoped = withScopes && from?.kind === 'table' && from.scopes.length > 0;
  if (!scoped && pinned.length === 0)
    return where && where !== DROPPED ? ` where ${c.render(asCondition(c, where))}` : '';
  const own = where?.kind === 'logic' && where.operator === 'and' ? where.items : where ? [where] : [];
  const terms = [...pinned, ...own].map((term) => renderTerm(c, term));
  return ` where ${joinConditions('and', scoped ? terms.concat(scopeTerms(c, from)) : terms)}`;
}

/** A term of GROUP BY, ORDER BY or DISTINCT ON. A selected expression goes by position, and so runs once. */
function renderKey(c: Compiler, { columns }: SelectNode, term: ExpressionNode): string {
  if (columns && term.kind !== 'column' && (term.kind !== 'name' || isHidden(term, columns))) {
    const index = columns.findIndex((item) => item.kind === 'star' || item.value === term);
    if (columns[index]?.kind === 'selection') return String(index + 1);
  }
  return c.render(term);
}

/** Whether something else is selected under a column's name, which ORDER BY would take first. */
function isHidden(term: NameNode, columns: readonly OutputNode[]): boolean {
  const name = term.property.toLowerCase();
  return columns.some(
    (item) => item.kind === 'selection' && item.value !== term && item.name.toLowerCase() === name,
  );
}

function isSelectedLater(term: NameNode, { columns }: SelectNode): boolean {
  const items = columns?.filter((item) => item.kind === 'selection') ?? [];
  return (
    items.some(({ name, value }) => name === term.property && labelOf(value) !== name) &&
    !items.some(({ value }) => value === term)
  );
}

function renderSortKey(
  c: Compiler,
  select: SelectNode,
  { value: term, nulls }: OrderNode,
  ties: boolean,
): string {
  // Without a definition, an order may name what was selected only later.
  if (term.kind === 'name' && term.own && isSelectedLater(term, select)) return c.identifier(term.property);
  const form = c.dialect.sortForm(c, c.typeOf(term), ties);
  // A position can stand only for a value that sorts as it is.
  if (form) return form(c.operand(term));
  return c.dialect.orderTerm && (nulls || c.typeOf(term)?.family === 'json')
    ? c.operand(term)
    : renderKey(c, select, term);
}

// A limit is written out, because the best plan depends on it. Offsets are many, and would fill statement caches.
export function renderCount(c: Compiler, count: ExpressionNode, clause: 'limit' | 'offset'): string {
  if (count.kind !== 'value') return c.operand(count);
  const checked = checkCount(`The ${clause}`, count.value);
  return clause === 'limit' ? String(checked) : c.bind(checked, clause);
}

function renderValues(c: Compiler, { columns, rows, data }: ValuesNode): string {
  if (data) return renderTableRows(c, columns, data);
  if (rows.length === 0) throw new UsageError('VALUES needs at least one row.');
  checkNames(
    c.dialect,
    columns.map(({ name }) => name),
  );
  const cell = (item: ExpressionNode | undefined, index: number): string =>
    item!.kind === 'value' && !item!.type
      ? renderAlone(c, item!, columns[index]!.type)
      : renderAs(c, item!, columns[index]!.type, 'mix');
  const names = columns
    .map(({ name }, index) => `${c.identifier(`column${index + 1}`)} as ${c.identifier(name)}`)
    .join(', ');
  const cells = rows.map((row) => `(${row.map(cell).join(', ')})`);
  return `select ${names} from (${(c.dialect.values ?? defaultClauses.values)(cells, columns.length)}) as ${c.identifier('values')}`;
}
