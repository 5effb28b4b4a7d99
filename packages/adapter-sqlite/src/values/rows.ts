import {
  type Field,
  resultColumns,
  type Row,
  type RowMapper,
  rowMapper,
  type StoredRows,
} from '@relset/dataset/adapter';
import { isBytes, type RowShape, type ValueType } from '@relset/sql-ast/plugin';
import { decoder } from './decoders.js';
import { reportedType } from './reported-types.js';

/** The value type that a column's declared type stands for, if any. */
export function typeOf(field: Field): ValueType | undefined {
  return reportedType(field.type);
}

export function mapperOf(shape: RowShape, fields: readonly Field[]): RowMapper {
  const columns = resultColumns(shape, fields, typeOf);
  return rowMapper(
    columns.map(({ name }) => name),
    columns.map(({ name, type }) => decoder(type, name)),
  );
}

export function sameFields(a: readonly Field[], b: readonly Field[]): boolean {
  return a.length === b.length && a.every(({ name, type }, i) => name === b[i]!.name && type === b[i]!.type);
}

/** Decodes rows that may be kept and decoded again, so bytes are copied. */
export function decodeKept(rows: StoredRows['rows'], map: RowMapper): Row[] {
  return rows.map((row) =>
    map(row.some(isBytes) ? row.map((value) => (isBytes(value) ? Buffer.from(value) : value)) : row),
  );
}
