import { UsageError } from '@relset/sql-ast';
import {
  commonType,
  type ExpressionNode,
  isPlainObject,
  kindOf,
  list,
  nameNode,
  node,
  nodeOf,
  type RawNode,
  sourceOf,
  toNode,
  type ValuesNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';

/** The node of a hand-written statement, with the tables that its writer declares. */
export function rawQuery(
  call: string,
  raw: RawNode | undefined,
  given: unknown,
  tables: readonly unknown[] | undefined,
): RawNode {
  if (!raw)
    throw new UsageError(
      `${call}() takes a sql\`\` template, but got ${kindOf(given)}. For text that you trust, see sql.raw().`,
    );
  if (tables === undefined) return raw;
  if (!Array.isArray(tables)) throw new UsageError(`The option tables is a list, but got ${kindOf(tables)}.`);
  const declared = tables.map((table) => {
    const source = sourceOf(table);
    if (source.kind !== 'table')
      throw new UsageError('The option tables takes tables or their names, not datasets.');
    return { schema: source.schema, name: source.name };
  });
  return node({ ...raw, tables: list(declared) });
}

/** The node of a template, if the value is one. */
export function templateOf(value: unknown): RawNode | undefined {
  const marked = nodeOf(value);
  return marked?.kind === 'raw' ? marked : undefined;
}

/** Plain text may be uuids, dates or decimals, and NULLs may be anything. What the column meets decides. */
function columnType(cells: readonly ExpressionNode[]): ValueType | undefined {
  const type = commonType(cells);
  if (!cells.every((cell) => cell.kind === 'value' && !cell.type)) return type;
  if (type === valueTypes.text) return { family: 'text', guessedFrom: 'text' };
  return (
    type ??
    (cells.every((cell) => cell.kind === 'value' && cell.value === null)
      ? { family: 'text', guessedFrom: 'nulls' }
      : undefined)
  );
}

/** Rows of values. The values of a column decide its type together. */
export function valuesQuery(rows: unknown): ValuesNode {
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new UsageError(
      `values() needs a list of at least one row, but got ${Array.isArray(rows) ? 'none' : kindOf(rows)}.`,
    );
  }
  const keysOf = (row: unknown): string[] => {
    if (Array.isArray(row)) return row.map((_, index) => `column${index + 1}`);
    if (isPlainObject(row)) return Object.keys(row);
    throw new UsageError(`Each row of values() is an object or an array, but got ${kindOf(row)}.`);
  };
  const names = keysOf(rows[0]);
  const cells = rows.map((row: Record<string, unknown>, number) => {
    if (names.length === 0 || keysOf(row).length !== names.length) {
      throw new UsageError(
        `Every row of values() needs the same columns, and at least one. Row ${number + 1} differs.`,
      );
    }
    return list(
      names.map((name, index) => toNode(Array.isArray(row) ? row[index] : row[name], nameNode(name))),
    );
  });
  const columns = names.map((name, index) => {
    const column = cells.map((row) => row[index]!);
    const structured = column.some(
      (cell) => cell.kind === 'value' && (Array.isArray(cell.value) || isPlainObject(cell.value)),
    );
    return { name, type: structured ? valueTypes.json : columnType(column) };
  });
  return node({ kind: 'values', columns: list(columns), rows: list(cells) });
}
