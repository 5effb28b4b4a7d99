import { type Assignment, defaultClauses } from '../dialects/clauses.js';
import { parameterRows, requireFeature } from '../dialects/dialect.js';
import { DEFAULT, EXCLUDED, list, node, NONE } from '../nodes/build.js';
import type { ColumnNode, ExpressionNode } from '../nodes/expression-nodes.js';
import { expandStars, outputOf, type RowShape } from '../nodes/output.js';
import { scopeOf } from '../nodes/scope.js';
import type {
  AssignmentNode,
  ConflictNode,
  InsertNode,
  OutputNode,
  TableNode,
} from '../nodes/statement-nodes.js';
import { encodeEach } from '../values/encode.js';
import { isOpaque } from '../values/value-type.js';
import { inSafeOrder } from './assignment-order.js';
import type { Compiler } from './compiler.js';
import { mapColumns } from './compounds.js';
import { asCondition, conversionOf, renderAs } from './conversions.js';
import { quoteTable } from './identifiers.js';
import { finalOutput } from './output.js';
import { renderQuery } from './select.js';
import { renderSource, renderWith } from './sources.js';
import { withStoredKeys } from './upsert-keys.js';
import { renderBeside } from './values.js';

/** Receives the shape of the rows that a statement returns. */
export interface Final {
  shape: RowShape | null;
}

export function renderInsert(c: Compiler, insert: InsertNode, final: Final): string {
  const { table, columns, conflict } = insert;
  c.scope = { from: null, joins: NONE, with: insert.with };
  const { scope } = c;
  if (c.dialect.detached) c.inserted = table;
  const rows = (): string => {
    if (columns.length === 0) return renderQuery(c, insert.rows as never);
    return conflict ? withStoredKeys(c, insert, renderRows(c, insert)) : renderRows(c, insert);
  };
  let text = (c.dialect.insert ?? defaultClauses.insert)(c, {
    node: insert,
    with: () => renderWith(c, scope),
    table: c.dialect.insert ? quoteTable(c.dialect, table) : renderSource(c, table),
    columns: columns.map((column) => c.identifier(column.name)),
    rows: insert.rows ? rows : undefined,
  });
  if (c.dialect.insert) c.unaliased = table;
  if (conflict) text = renderUpsert(c, insert, conflict, text);
  return text + renderReturning(c, table, insert.returning, final);
}

function renderRows(c: Compiler, { table, columns, rows, conflict }: InsertNode): string {
  if (rows!.kind === 'values') {
    const cell = (value: ExpressionNode | undefined, index: number): string =>
      renderStored(c, columns[index]!, value ?? DEFAULT);
    return `values ${rows!.rows.map((row) => `(${row.map(cell).join(', ')})`).join(', ')}`;
  }
  if (rows!.kind !== 'data') {
    const given = outputOf(rows!, c.scope);
    const query = mapColumns(
      c,
      renderQuery(c, rows!),
      columns.map(({ type, property }, index) =>
        conversionOf(c, given.open ? undefined : given.columns[index]?.type, type, 'store', property),
      ),
    );
    // Without a WHERE, SQLite would read ON CONFLICT as the ON of a join.
    return conflict && !c.dialect.nestedCompounds ? `select * from (${query}) where true` : query;
  }
  const encoded = rows!.columns.map((values, index) =>
    encodeEach(c.dialect, values, columns[index]!.type, 'store', columns[index]!.property),
  );
  if (columns.some((column) => column.type?.family === 'array')) return parameterRows(c, encoded);
  const names = columns.map((column) => c.identifier(column.name));
  return c.dialect.bulkRows(c, {
    table: quoteTable(c.dialect, table),
    names,
    types: columns.map(({ type }) => type),
    columns: encoded,
  });
}

/** A value on its way into a column. */
export function renderStored(c: Compiler, column: ColumnNode, value: ExpressionNode): string {
  const { type, property } = column;
  if (value === DEFAULT) {
    requireFeature(c.dialect, 'DEFAULT in VALUES');
    return 'default';
  }
  if (value.kind === 'value' && (!value.type || isOpaque(type) || isOpaque(value.type)))
    return renderBeside(c, value, type, 'store', property);
  if (value.kind === 'value' && value.type!.family === type!.family && !value.type!.asString)
    return renderBeside(c, node({ ...value, type }), type, 'store', property);
  if (value.kind !== 'raw') return renderAs(c, value, type, 'store', property);
  const form = type?.storedAs && conversionOf(c, undefined, type, 'store');
  return form ? form(c.operand(value)) : c.operand(value);
}

export function assignmentsOf(c: Compiler, set: readonly AssignmentNode[]): Assignment[] {
  return set.map(({ column, value }) => ({
    column: c.identifier(column.name),
    value: () => renderStored(c, column, value),
  }));
}

function renderUpsert(c: Compiler, insert: InsertNode, conflict: ConflictNode, text: string): string {
  const { table } = insert;
  const { updateWhere } = conflict;
  const own = scopeOf(table, c.scope);
  const source = node({ ...table, alias: EXCLUDED });
  const joins = list([node({ kind: 'join', type: 'cross', source, on: null, using: null })]);
  if (conflict.constraint !== undefined) requireFeature(c.dialect, 'ON CONFLICT ON CONSTRAINT');
  const set = inSafeOrder(c, conflict.set, table.alias);
  if (!set) requireFeature(c.dialect, 'simultaneous assignment');
  return c.within(scopeOf(table, c.scope, joins), () =>
    (c.dialect.upsert ?? defaultClauses.upsert)(c, {
      node: insert,
      insert: text,
      target: () => c.within(own, () => renderTarget(c, table, conflict)),
      set: assignmentsOf(c, set!),
      where: updateWhere ? () => c.render(asCondition(c, updateWhere)) : undefined,
    }),
  );
}

function renderTarget(c: Compiler, table: TableNode, { constraint, target, where }: ConflictNode): string {
  if (constraint !== undefined) return ` on constraint ${c.identifier(constraint)}`;
  if (target.length === 0) return '';
  // The database finds the index by comparing expressions, and a parameter equals none.
  return c.asDefinition(table, () => {
    const terms = target.map((term) => c.operand(term)).join(', ');
    return ` (${terms})${where ? ` where ${c.render(asCondition(c, where))}` : ''}`;
  });
}

export function renderReturning(
  c: Compiler,
  table: TableNode,
  items: readonly OutputNode[] | null,
  final: Final,
): string {
  if (!items) return '';
  requireFeature(c.dialect, 'RETURNING');
  const { aliasInReturning } = c.dialect;
  c.scope = { from: table, joins: NONE, with: c.scope?.with ?? NONE };
  c.unaliased = aliasInReturning ? undefined : table;
  const output = finalOutput(c, expandStars(items, c.scope), aliasInReturning ? undefined : '*');
  final.shape = output.shape;
  return ` returning ${output.text}`;
}
