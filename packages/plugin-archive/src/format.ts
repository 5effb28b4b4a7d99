import { type ColumnType, type Source, t, table, UsageError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  columnType,
  type TableDefinition,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { ArchivePart } from './part.js';

// Archives outlive releases: nothing in this file may change how an existing table is read.

const OWN = {
  archiveId: t.id().named('archive_id'),
  archivedAt: t.timestamp().named('archived_at'),
  archiveServer: t.text().named('archive_server'),
};

/** The tables through which one model's rows travel. */
export interface Format {
  /** The model's table, with types that read every value as it is stored. It hides no column and computes none. */
  readonly source: Source;
  /** The archive table, with types that take and give those same values. */
  readonly copy: Source;
  /** The archive table, with the model's own types. */
  readonly listing: Source;
}

/** `from` is the part of the model's database, and `to` that of the archive's. */
export function formatOf(
  definition: TableDefinition,
  name: string,
  from: ArchivePart,
  to: ArchivePart,
): Format {
  const columns = [...definition.columns.values()];
  for (const column of columns) {
    if (!Object.hasOwn(OWN, column.property) && !/^archive(_id|d_at|_server)$/i.test(column.name)) continue;
    throw new UsageError(
      `The column "${column.property}" of "${definition.name}" has a name that the archive table needs.`,
    );
  }
  const types = (
    typeOf: (column: ColumnDefinition) => ValueType & Pick<ColumnDefinition, 'hidden'>,
  ): Record<string, ColumnType> =>
    Object.fromEntries(
      columns.map((column) => [column.property, columnType({ ...typeOf(column), name: column.name })]),
    );
  const own = { ...OWN, archiveId: OWN.archiveId.sqlType(to.integer) };
  return {
    source: table(
      definition.name,
      types((column) => exact({ ...valueType(column), storedAs: column.storedAs }, from)),
      { schema: definition.schema },
    ),
    copy: table(name, { ...types((column) => exact(archived(column, to), to)), ...own }),
    listing: table(name, {
      ...types((column) => ({ ...archived(column, to), hidden: column.hidden })),
      ...own,
    }),
  };
}

/** A column's values without its keys, default and other rules. */
function valueType(type: ValueType): ValueType {
  const { family, sqlType, precision, scale, values, asString, zone, element, encode, decode } = type;
  return {
    family,
    sqlType,
    precision,
    scale,
    values,
    asString,
    zone,
    element,
    encode,
    decode,
    nullable: true,
  };
}

/** Dates that differ by microseconds count as equal; parsed JSON would lose digits, and the difference of its null from SQL's. */
function exact(type: ValueType, part: ArchivePart): ValueType {
  if (type.family === 'timestamp') return { ...type, asString: true, reported: true };
  if (type.family === 'json') return { ...type, family: 'stored', sqlType: part.json };
  return type.element && type.element.family !== 'json'
    ? { ...type, element: exact(type.element, part) }
    : type;
}

/** The type in the archive: wide enough for whatever the column has held or will hold. */
function archived(column: ValueType, part: ArchivePart): ValueType {
  const type = valueType(column);
  const plain = { ...type, sqlType: undefined };
  switch (type.family) {
    case 'custom':
      return type;
    case 'integer':
      return { ...plain, sqlType: part.integer };
    case 'bigint':
      return { ...plain, sqlType: part.bigint };
    case 'timestamp':
      return { ...plain, zone: true, sqlType: part.timestamp };
    case 'time':
      return { ...plain, sqlType: part.time ?? 'time' };
    case 'enum':
      return { family: 'text', nullable: true };
    case 'decimal':
      if ((type.precision ?? Infinity) > part.decimalDigits) return { family: 'text', nullable: true };
      return { ...plain, precision: undefined, sqlType: part.decimal ?? 'numeric' };
    case 'array':
      return { ...plain, element: archived(type.element!, part) };
    default:
      return plain;
  }
}
