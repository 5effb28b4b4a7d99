import {
  type Field,
  resultColumns,
  type Row,
  type RowMapper,
  rowMapper,
  sameShape,
  type StoredRows,
} from '@relset/dataset/adapter';
import { UnsupportedError } from '@relset/sql-ast';
import type { RowShape, ValueType } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { decoderOf } from './decoders.js';
import { reportedType } from './reported-types.js';

const MOST_SHAPES = 8;

/** By the fields of a result, the mappers for the shapes that it was read with. */
const mappers = new LRUCache<string, { readonly shape: RowShape; readonly map: RowMapper }[]>({ max: 2000 });

const latest = new WeakMap<RowShape, { readonly fields: readonly Field[]; readonly map: RowMapper }>();

/** The families whose values the driver gives as they are wanted, by the type of the field. */
const AS_GIVEN: Readonly<Record<string, string>> = {
  int: 'integer',
  double: 'real',
  text: 'text',
  enum: 'text',
};

export function typeOf({ type }: Field): ValueType | undefined {
  return type === 'null' ? undefined : reportedType(String(type));
}

export function decodeRows({ fields, rows }: StoredRows, shape: RowShape): Row[] {
  if (fields.length === 0) return [];
  // The shape of a query that comes again is mostly the same object, and its fields seldom change.
  const last = latest.get(shape);
  if (last && sameFields(last.fields, fields, shape)) return rows.map(last.map);
  let key = '';
  // The server names a column after its SQL, with the values in it. A closed shape has names of its own.
  for (const { name, type } of fields) key += shape.open ? `${name}\0${type}\0` : `${type}\0`;
  if (!shape.open) for (const { name } of shape.columns) key += name;
  const known = mappers.get(key) ?? [];
  let mapper = known.find((each) => sameShape(each.shape, shape));
  if (!mapper)
    mappers.set(key, [
      (mapper = { shape, map: mapperFor(fields, shape) }),
      ...known.slice(0, MOST_SHAPES - 1),
    ]);
  latest.set(shape, { fields, map: mapper.map });
  return rows.map(mapper.map);
}

function sameFields(a: readonly Field[], b: readonly Field[], { open }: RowShape): boolean {
  return (
    a.length === b.length &&
    a.every(({ name, type }, i) => type === b[i]!.type && (!open || name === b[i]!.name))
  );
}

function mapperFor(fields: readonly Field[], shape: RowShape): RowMapper {
  const columns = resultColumns(shape, fields, typeOf);
  return rowMapper(
    columns.map(({ name }) => name),
    columns.map(({ name, type }, index) => {
      const given = fields[index]!.type!;
      // The dialect reads these in another form, wherever it can tell which column a page's key is.
      if ((given === 'float' || given === 'enum') && type?.family === 'stored' && !type.reported)
        throw new UnsupportedError(
          `pages by this ${given === 'float' ? 'FLOAT' : 'ENUM or SET'} value`,
          'MySQL',
          `They would skip or repeat rows. Order by it with typed(${given === 'float' ? 't.real()' : 't.enum([...])'}).`,
        );
      return type?.family === AS_GIVEN[given] && !type?.decode ? undefined : decoderOf(type, name);
    }),
  );
}
