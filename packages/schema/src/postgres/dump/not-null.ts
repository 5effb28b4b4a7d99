import type { DumpContext } from '../../part/dump-part.js';
import type { SchemaObject } from './object.js';
import type { ColumnDetail, TableDetail } from './objects/relations.js';

// From PostgreSQL 18, NOT NULL is a constraint with a name.

const MAX_BYTES = 63;
const SUFFIX = '_not_null';

/** A definition makes the constraints under the server's usual names, and these statements do the rest. */
export function notNullSettings({ quote }: DumpContext, table: SchemaObject): string[] {
  const { name, columns } = table.detail as TableDetail;
  return columns.flatMap((column) => {
    if (!column.constraint) return [];
    const [usual, own] = [quote(usualNotNullName(table, column)), quote(column.constraint.name)];
    return [
      ...(usual === own ? [] : [`alter table ${name} rename constraint ${usual} to ${own}`]),
      ...(column.constraint.noInherit ? [`alter table ${name} alter constraint ${own} no inherit`] : []),
    ];
  });
}

/** `table_column_not_null`. To fit, the server shortens the longer part, and the column where they are equal. */
export function usualNotNullName(table: SchemaObject, column: ColumnDetail): string {
  let [first, second] = [Buffer.byteLength(table.name), Buffer.byteLength(column.name)];
  while (first + 1 + second + SUFFIX.length > MAX_BYTES) {
    if (first > second) first--;
    else second--;
  }
  return `${clip(table.name, first)}_${clip(column.name, second)}${SUFFIX}`;
}

/** The whole characters that fit into so many bytes. */
function clip(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}
