import type { CombinePart, PackedRows, PackedValue } from '../packing/part.js';

const [QUOTE, OPEN_ROW, CLOSE_ROW, COMMA, OPEN_LIST, BACKSLASH] = [34, 40, 41, 44, 91, 92];

/**
 * Rows as PostgreSQL writes records, each followed by its nested lists: `(1,"a b",)[(7)(8)](2,c,t)[]`. A record
 * holds each type's own output, which neither JSON nor a cast to text does (char(n), inet, boolean, numeric).
 */
export const postgresPart: CombinePart = {
  for: 'combine',
  aggregate: (values, nested) => `coalesce(string_agg(${rowText(values, nested)}, ''), '')`,
  single: rowText,
  parse(text) {
    const rows: PackedRows = [];
    readRows(text, 0, rows);
    return rows.slice();
  },
};

function rowText(values: readonly PackedValue[], nested: readonly string[]): string {
  const record = `row(${values.map(({ sql }) => sql).join(', ')})::text`;
  return nested.length === 0 ? record : `${record} || '[' || ${nested.join(" || '][' || ")} || ']'`;
}

/** Like the functions below, it gives the position after what it has read. */
function readRows(text: string, start: number, rows: PackedRows): number {
  let at = start;
  while (at < text.length && text.charCodeAt(at) === OPEN_ROW) {
    const row: unknown[] = [];
    do at = text.charCodeAt(at + 1) === QUOTE ? readQuoted(text, at + 2, row) : readBare(text, at + 1, row);
    while (text.charCodeAt(at) === COMMA);
    at++;
    while (at < text.length && text.charCodeAt(at) === OPEN_LIST) {
      const nested: PackedRows = [];
      at = readRows(text, at + 1, nested) + 1;
      // The list becomes part of the result, and a copy is rid of the room that pushing reserved.
      row.push(nested.slice());
    }
    rows.push(row);
  }
  return at;
}

/** A field with nothing in it is NULL; empty text is quoted. */
function readBare(text: string, start: number, row: unknown[]): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA || code === CLOSE_ROW) break;
  }
  row.push(at === start ? null : text.slice(start, at));
  return at;
}

/** Inside quotes, each quote and each backslash is doubled. */
function readQuoted(text: string, start: number, row: unknown[]): number {
  let value = '';
  let from = start;
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== QUOTE && code !== BACKSLASH) continue;
    if (text.charCodeAt(at + 1) !== code) break;
    value += text.slice(from, at);
    from = ++at;
  }
  row.push(value + text.slice(from, at));
  return at + 1;
}
