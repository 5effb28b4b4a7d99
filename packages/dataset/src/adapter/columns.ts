import { UsageError } from '@relset/sql-ast';
import type { OutputColumn, RowShape, ValueType } from '@relset/sql-ast/plugin';
import type { Field } from './contract.js';

/** The name and type of each column of a result: from the shape where it knows, and else from the database. */
export function resultColumns(
  shape: RowShape,
  fields: readonly Field[],
  typeOf: (field: Field) => ValueType | undefined,
): OutputColumn[] {
  const codec = (type: ValueType | undefined, field: Field): ValueType | undefined =>
    type && type.guessedFrom !== 'array' ? type : (typeOf(field) ?? type);
  if (!shape.open) {
    if (fields.length !== shape.columns.length) {
      throw new UsageError(
        `The query selects ${shape.columns.length} item(s), but the database gave ${fields.length} column(s). ` +
          'Each selected sql`` template must be one column.',
      );
    }
    return shape.columns.map(({ name, type }, index) => ({ name, type: codec(type, fields[index]!) }));
  }
  const declared = new Map(shape.columns.map((column) => [column.name, column.type]));
  const seen = new Set<string>();
  return fields.map((field) => {
    if (seen.has(field.name)) {
      throw new UsageError(
        `The result has two columns named "${field.name}", and a row can keep only one. Rename one.`,
      );
    }
    seen.add(field.name);
    return { name: field.name, type: codec(declared.get(field.name), field) };
  });
}

/** Whether one row decoder serves both shapes. */
export function sameShape(a: RowShape | null, b: RowShape | null): boolean {
  if (a === b) return true;
  if (!a || !b || a.open !== b.open || a.columns.length !== b.columns.length) return false;
  return a.columns.every((column, index) => {
    const other = b.columns[index]!;
    return column.name === other.name && sameCodec(column.type, other.type);
  });
}

function sameCodec(a: ValueType | undefined, b: ValueType | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.family !== b.family || a.scale !== b.scale || a.decode !== b.decode) return false;
  if (a.storedAs !== b.storedAs || a.guessedFrom !== b.guessedFrom) return false;
  return !a.asString === !b.asString && !a.reported === !b.reported && sameCodec(a.element, b.element);
}
