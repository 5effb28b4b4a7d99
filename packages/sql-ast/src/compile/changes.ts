import { defaultClauses, setList } from '../dialects/clauses.js';
import { supports } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { DEFAULT, list, node, NONE, revise, selectionNode } from '../nodes/build.js';
import type { ColumnNode, ExpressionNode } from '../nodes/expression-nodes.js';
import { columnOf, findCte } from '../nodes/scope.js';
import type {
  AssignmentNode,
  DeleteNode,
  Node,
  SelectNode,
  TableNode,
  TruncateNode,
  UpdateNode,
} from '../nodes/statement-nodes.js';
import { someNode } from '../nodes/transform.js';
import { inSafeOrder } from './assignment-order.js';
import { renderOrders } from './calls.js';
import type { Compiler } from './compiler.js';
import { CONVERTED } from './conversions.js';
import { quoteTable } from './identifiers.js';
import { assignmentsOf, type Final, renderReturning, renderStored } from './insert.js';
import { renderCount, renderQuery, renderWhere } from './select.js';
import { keepsRight, renderJoins, renderSource, renderWith } from './sources.js';

const PICKED = 'relset_picked';

/** An UPDATE or a DELETE. */
export function renderChange(c: Compiler, given: UpdateNode | DeleteNode, final: Final): string {
  const { rows } = given;
  const table = targetOf(given);
  const ordered = given.kind === 'update' ? inSafeOrder(c, given.set, table.alias) : NONE;
  const change =
    given.kind === 'update' && ordered && ordered !== given.set ? { ...given, set: ordered } : given;
  c.scope = rows;
  const needsSelect =
    !ordered ||
    readsOwnTable(c, change, table) ||
    rows.joins.length > 0 ||
    rows.offset ||
    rows.lock ||
    change.only;
  const picks = needsSelect || (rows.limit && !c.dialect.extras?.includes('LIMIT in changes'));
  const text = joinsGivenRows(c, change)
    ? renderFromGivenRows(c, change, table)
    : ordered && joinsInPlace(c, change, table)
      ? renderJoined(c, change, table)
      : picks
        ? renderPicked(c, change, table)
        : renderWith(c, rows) +
          renderHead(c, change, table) +
          renderWhere(c, rows, true) +
          renderLimit(c, rows);
  return text + renderReturning(c, table, change.returning, final);
}

/** Whether a subquery reads the table that is changed, where the database allows that only in a select that runs first. */
function readsOwnTable(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): boolean {
  if (supports(c.dialect, 'subqueries of the changed table')) return false;
  const reads = (query: Node): boolean =>
    someNode(query, (inner) => inner.kind === 'table' && inner.name === table.name);
  return someNode(
    change,
    (inner) => (inner.kind === 'select' ? inner !== change.rows : inner.kind === 'from') && reads(inner),
  );
}

function targetOf({ kind, rows, returning }: UpdateNode | DeleteNode): TableNode {
  if (rows.from?.kind !== 'table')
    throw new UsageError(`${kind}() needs a dataset of a table, not of a subquery.`);
  if (findCte(rows.from, rows)) {
    throw new UsageError(
      `${kind}() cannot change the CTE "${rows.from.name}". Start from the table, and filter by the CTE.`,
    );
  }
  if (rows.group.length > 0 || rows.having || rows.distinct) {
    throw new UsageError(
      `${kind}() cannot honour group, having or distinct. Filter by a subquery that has them.`,
    );
  }
  if (returning && rows.order.length > 0 && !rows.limit && !rows.offset) {
    throw new UsageError(
      `The rows that ${kind}() returns have no order. Call unordered(), and sort them yourself.`,
    );
  }
  return rows.from;
}

function renderLimit(c: Compiler, { order, limit }: SelectNode): string {
  if (!limit) return '';
  return `${order.length > 0 ? ` order by ${renderOrders(c, order)}` : ''} limit ${renderCount(c, limit, 'limit')}`;
}

function renderHead(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): string {
  if (change.kind === 'delete') return `delete from ${renderSource(c, table)}`;
  return `update ${renderSource(c, table)} set ${setList(assignmentsOf(c, change.set))}`;
}

/** Whether an update only joins rows that the caller gave. A dialect with a joined change of its own may lack FROM. */
function joinsGivenRows(c: Compiler, { kind, rows }: UpdateNode | DeleteNode): boolean {
  const [join, second] = rows.joins;
  if (kind !== 'update' || second || rows.limit || rows.offset || rows.lock || c.dialect.joinedChange)
    return false;
  const query = join?.type === 'inner' && join.source.kind === 'subquery' ? join.source.query : undefined;
  return query?.kind === 'values' && query.data !== undefined;
}

/** Such rows cannot change meanwhile, so nothing has to be picked first. */
function renderFromGivenRows(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): string {
  const { rows, only } = change;
  const { source, on } = rows.joins[0]!;
  const head = `${renderWith(c, rows)}${renderHead(c, change, table)} from ${renderSource(c, source)}`;
  return (
    head + renderWhere(c, revise(rows, { pinned: [on!, ...rows.pinned, ...(only ? [only] : [])] }), true)
  );
}

/** Whether the joins go into the statement itself, for a table that is known to have no key by which to pick its rows. */
function joinsInPlace(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): boolean {
  const { rows, key, only } = change;
  if (key?.length !== 0 || rows.joins.length === 0 || rows.limit || rows.offset || rows.lock || only)
    return false;
  const isItself = (join: Node): boolean =>
    someNode(join, (inner) => inner.kind === 'table' && inner.name === table.name);
  const plain =
    !rows.joins.some((join) => keepsRight(join) || isItself(join)) && !readsOwnTable(c, change, table);
  return plain && c.dialect.extras?.includes('JOIN in changes') === true;
}

function renderJoined(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): string {
  const { rows } = change;
  const alias = c.identifier(table.alias);
  const verb = change.kind === 'update' ? 'update' : `delete ${alias} from`;
  let text = `${renderWith(c, rows)}${verb} ${renderSource(c, table)}${renderJoins(c, rows)}`;
  if (change.kind === 'update')
    text += ` set ${setList(assignmentsOf(c, change.set).map((each) => ({ ...each, column: `${alias}.${each.column}` })))}`;
  return text + renderWhere(c, rows, true);
}

/** Joins, limits and locks belong to a select, which runs once and picks the rows to change. */
function renderPicked(c: Compiler, change: UpdateNode | DeleteNode, table: TableNode): string {
  const { rows, only } = change;
  const keys = change.key?.length ? change.key : keysOf(c, table);
  const columns = keys.map((key, index) => selectionNode(`_k${index}`, key));
  const inPlace =
    supports(c.dialect, 'simultaneous assignment') && supports(c.dialect, 'subqueries of the changed table');
  const carry = ({ column, value }: AssignmentNode): ExpressionNode => {
    // An expression may read the joined tables, which only the select can see.
    if (value.kind === 'value' || value === DEFAULT || (rows.joins.length === 0 && inPlace)) return value;
    const name = `_v${columns.length}`;
    const { type } = column;
    const render = (): string => renderStored(c, column, value);
    columns.push(
      selectionNode(name, node({ kind: 'custom', name: CONVERTED, children: NONE, type, render })),
    );
    const operand = node({ kind: 'identifier', names: list([PICKED, name]) });

    return type ? node({ kind: 'typed', operand, type }) : operand;
  };
  const set = change.kind === 'update' && change.set.map((item) => ({ ...item, value: carry(item) }));
  const picking = revise(rows, { with: NONE, columns, lock: rows.lock ?? ownLock(c, table) });

  const ctes = { from: null, joins: NONE, with: rows.with };
  const name = c.identifier(PICKED);
  c.scope = { ...ctes, from: table };
  return (c.dialect.joinedChange ?? defaultClauses.joinedChange)(c, {
    with: (extra) => c.within(rows, () => renderWith(c, rows, extra)),
    table: renderSource(c, table),
    picked: { name, query: () => c.within(ctes, () => renderQuery(c, picking)) },
    set: set ? assignmentsOf(c, set) : undefined,
    readsPicked: columns.length > keys.length,
    keys: [c.list(keys), keys.map((_, index) => `${name}.${c.identifier(`_k${index}`)}`).join(', ')],
    where: only && (() => c.operand(only)),
  });
}

/** With the lock, a row that another transaction changes meanwhile is tested against the filter again. */
function ownLock(c: Compiler, table: TableNode): SelectNode['lock'] {
  return supports(c.dialect, 'row locks') ? { strength: 'update', of: [table.alias] } : null;
}

function keysOf(c: Compiler, table: TableNode): ColumnNode[] {
  const key = table.definition?.primaryKey ?? NONE;
  if (key.length > 0) return key.map((property) => columnOf(table, property));
  return c.dialect.rowIdentity.map((name) =>
    node({ kind: 'column', table: table.alias, property: name, name, type: undefined }),
  );
}

export function renderTruncate(c: Compiler, { table, cascade, restartIdentity }: TruncateNode): string {
  const name = quoteTable(c.dialect, table);
  if (!supports(c.dialect, 'TRUNCATE')) return `delete from ${name}`;
  return `truncate ${name}${restartIdentity ? ' restart identity' : ''}${cascade ? ' cascade' : ''}`;
}
