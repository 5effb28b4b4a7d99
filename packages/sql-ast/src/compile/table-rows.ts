import { parameterRows } from '../dialects/dialect.js';
import type { TableData, ValuesNode } from '../nodes/statement-nodes.js';
import { encodeEach } from '../values/encode.js';
import { quoteTable } from './identifiers.js';
import type { Renderer } from './renderer.js';

/** A query for values that are meant for a table's columns. Each is encoded and typed as its column is. */
export function renderTableRows(
  c: Renderer,
  output: ValuesNode['columns'],
  { table, columns }: TableData,
): string {
  const encoded = columns.map(({ column, purpose, values }) =>
    encodeEach(c.dialect, values, column.type, purpose, column.property),
  );
  const rows =
    c.dialect.typedRows?.(c, {
      table: quoteTable(c.dialect, table),
      names: columns.map(({ column }) => c.identifier(column.name)),
      types: columns.map(({ column }) => column.type),
      columns: encoded,
    }) ?? parameterRows(c, encoded);
  const names = output.map(
    ({ name }, index) => `${c.identifier(`column${index + 1}`)} as ${c.identifier(name)}`,
  );
  return `select ${names.join(', ')} from (${rows}) as ${c.identifier('values')}`;
}
