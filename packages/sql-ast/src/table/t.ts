import type { DialectName } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { checkChoice, checkCount, checkOptions } from '../messages.js';
import type { MethodTable } from '../method-table.js';
import type { DriverValue, SqlType } from '../values/value-type.js';
import { type ColumnType, columnType, specOf } from './column-type.js';
import { checkSqlType } from './sql-type.js';

/** How a custom type's values are written and read. Neither function ever sees NULL. */
export interface Codec<V> {
  encode(value: V, database: DialectName): DriverValue;
  /** Gets text from PostgreSQL, and the stored text, number, bigint or Buffer from SQLite. */
  decode(stored: string | number | bigint | Buffer, database: DialectName): V;
}

/** The column types. */
export interface Types {
  /** The auto-incrementing integer primary key. */
  id(): ColumnType<number, true, 'integer'>;
  /** A number without a fraction. A stored value past 2^53 is an error, never rounded. */
  integer(): ColumnType<number, false, 'integer'>;
  /** A 64-bit integer. `autoIncrement` makes it a primary key like `id`. */
  bigint(): ColumnType<bigint, false, 'bigint'>;
  bigint(options: { readonly autoIncrement: true }): ColumnType<bigint, true, 'bigint'>;
  /** A double-precision number. */
  real(): ColumnType<number, false, 'real'>;
  /** An exact number, as text. With a scale it always has that many decimals. SQLite keeps 15 digits. */
  decimal(options?: {
    readonly precision?: number | undefined;
    readonly scale?: number | undefined;
  }): ColumnType<string, false, 'decimal'>;
  /** Text, of at most `size` characters if that is given. */
  text(options?: { readonly size?: number | undefined }): ColumnType<string, false, 'text'>;
  uuid(): ColumnType<string, false, 'uuid'>;
  /** Text that is one of the given values. */
  enum<const V extends string>(values: readonly V[]): ColumnType<V, false, 'enum'>;
  boolean(): ColumnType<boolean, false, 'boolean'>;
  /** A calendar date, as `'2031-03-09'`. */
  date(): ColumnType<string, false, 'date'>;
  /** A time of day, as `'14:30:00'`. */
  time(): ColumnType<string, false, 'time'>;
  /** An instant, as ISO 8601 text with microseconds. */
  timestamp(options: {
    readonly as: 'string';
    readonly zone?: boolean | undefined;
  }): ColumnType<string, false, 'timestamp'>;
  /** An instant. A Date that was read remembers its microseconds. With `zone: false` the column has no time zone, and holds UTC. */
  timestamp(options?: {
    readonly as?: 'date' | undefined;
    readonly zone?: boolean | undefined;
  }): ColumnType<Date, false, 'timestamp'>;
  /** Any JSON value. The type argument is not checked at run time. */
  json<T = unknown>(): ColumnType<T, false, 'json'>;
  bytes(): ColumnType<Buffer, false, 'bytes'>;
  /** An array: native on PostgreSQL, JSON on SQLite. */
  array<V>(element: ColumnType<V, boolean>): ColumnType<V[], false, 'array'>;
  /** Any database type. Without a codec, values pass as the driver takes and gives them. */
  custom<V = unknown>(sqlType: SqlType, codec?: Codec<V>): ColumnType<V>;
}

const AUTO_KEY = { autoIncrement: true, primaryKey: {} };

/** The column types. A column is NOT NULL unless it is `nullable()`. */
export const t = Object.freeze({
  id: () => columnType<number, true>({ family: 'integer', ...AUTO_KEY }),
  integer: () => columnType<number>({ family: 'integer' }),
  bigint(options?: { autoIncrement: true }) {
    checkOptions('t.bigint()', options, ['autoIncrement']);
    return columnType<bigint, never>({ family: 'bigint', ...(options?.autoIncrement && AUTO_KEY) });
  },
  real: () => columnType<number>({ family: 'real' }),
  decimal(options: { precision?: number; scale?: number } = {}) {
    checkOptions('t.decimal()', options, ['precision', 'scale']);
    const { precision, scale = precision === undefined ? undefined : 0 } = options;
    if (scale !== undefined) checkCount('The scale of a decimal', scale);
    if (precision !== undefined) checkCount('The precision of a decimal', precision, Math.max(scale!, 1));
    return columnType<string>({ family: 'decimal', precision, scale });
  },
  text(options: { size?: number } = {}) {
    checkOptions('t.text()', options, ['size']);
    if (options.size !== undefined) checkCount('The size of text', options.size, 1);
    return columnType<string>({ family: 'text', size: options.size });
  },
  uuid: () => columnType<string>({ family: 'uuid' }),
  enum<V extends string>(values: readonly V[]) {
    if (!Array.isArray(values) || values.length === 0 || values.some((value) => typeof value !== 'string')) {
      throw new UsageError("t.enum() takes a list of its values, as in t.enum(['draft', 'live']).");
    }
    return columnType<V>({ family: 'enum', values: Object.freeze([...values]) });
  },
  boolean: () => columnType<boolean>({ family: 'boolean' }),
  date: () => columnType<string>({ family: 'date' }),
  time: () => columnType<string>({ family: 'time' }),
  timestamp(options: { as?: 'date' | 'string'; zone?: boolean } = {}) {
    checkOptions('t.timestamp()', options, ['as', 'zone']);
    const asString = checkChoice('The option "as"', options.as ?? 'date', ['date', 'string']) === 'string';
    return columnType<never>({ family: 'timestamp', asString, zone: options.zone ?? true });
  },
  json: <T>() => columnType<T>({ family: 'json' }),
  bytes: () => columnType<Buffer>({ family: 'bytes' }),
  array<V>(type: ColumnType<V, boolean>) {
    const element = specOf(type, 'The element of t.array()');
    if (element.storedAs)
      throw new UsageError('The items of an array have one stored form. Leave out storedAs().');
    return columnType<V[]>({ family: 'array', element });
  },
  custom<V>(sqlType: SqlType, codec?: Codec<V>) {
    if (codec && (typeof codec.encode !== 'function' || typeof codec.decode !== 'function')) {
      throw new UsageError('The codec of t.custom() needs the functions encode and decode.');
    }
    const [encode, decode] = [codec?.encode.bind(codec), codec?.decode.bind(codec)];
    return columnType<V>({ family: 'custom', sqlType: checkSqlType(sqlType), encode, decode });
  },
} satisfies MethodTable<Types>) as Types;
