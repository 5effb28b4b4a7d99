import { Decoder, encode, ExtData, ExtensionCodec } from '@msgpack/msgpack';
import type { Field, StoredRows } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';
import { isBytes } from '@relset/sql-ast/plugin';

/**
 * Turns rows, as the driver gave them, into bytes and back. Their values are strings, numbers (with -0 and the
 * infinities), bigints, booleans, bytes and null; dates, JSON and custom types are decoded from those afterwards.
 */
export interface Serializer {
  /** Keeps its entries apart from those of other serializers. Change it when the format changes. */
  readonly name: string;
  serialize(rows: StoredRows): Uint8Array;
  /** May throw, which counts as a miss. */
  deserialize(bytes: Uint8Array): StoredRows;
}

/** Both built-in formats are `[names, types, rows]`. */
type Packed = [names: string[], types: Field['type'][], rows: unknown[][]];

function pack({ fields, rows }: StoredRows, wrap: (value: DriverValue) => unknown): unknown {
  return [
    fields.map(({ name }) => wrap(name)),
    fields.map(({ type }) => type),
    rows.map((row) => row.map(wrap)),
  ];
}

function unpack([names, types, rows]: Packed): StoredRows {
  return {
    fields: names.map((name, i) => ({ name, type: types[i] ?? null })),
    rows: rows as DriverValue[][],
  };
}

const NEGATIVE_ZERO = 0;
const EXACT_TEXT = 1;

/** The library would write -0 as 0, and drop the byte-order mark that begins a long string. */
function toMessagePack(value: DriverValue): unknown {
  if (typeof value !== 'string')
    return Object.is(value, -0) ? new ExtData(NEGATIVE_ZERO, new Uint8Array()) : value;
  return value.startsWith('\uFEFF') ? new ExtData(EXACT_TEXT, Buffer.from(value)) : value;
}

function messagePack(): Serializer {
  const extensionCodec = new ExtensionCodec();
  extensionCodec.register({ type: NEGATIVE_ZERO, encode: () => null, decode: () => -0 });
  extensionCodec.register({
    type: EXACT_TEXT,
    encode: () => null,
    decode: (data) => Buffer.from(data).toString(),
  });
  const decoder = new Decoder({ extensionCodec, useBigInt64: true });
  return {
    name: 'msgpack',
    serialize: (rows) => encode(pack(rows, toMessagePack), { useBigInt64: true }),
    deserialize: (bytes) => unpack(decoder.decode(bytes) as Packed),
  };
}

/** What JSON lacks is `[tag, text]`. No stored value is an array, so none can be mistaken for that. */
function toJson(value: DriverValue): unknown {
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (isBytes(value)) return ['bytes', Buffer.from(value).toString('base64')];
  if (Object.is(value, -0)) return ['number', '-0'];
  return typeof value === 'number' && !Number.isFinite(value) ? ['number', String(value)] : value;
}

function fromJson([tag, text]: [string, string]): DriverValue {
  return tag === 'bigint' ? BigInt(text) : tag === 'bytes' ? Buffer.from(text, 'base64') : Number(text);
}

function json(): Serializer {
  const decoder = new TextDecoder();
  return {
    name: 'json',
    serialize: (rows) => Buffer.from(JSON.stringify(pack(rows, toJson))),
    deserialize(bytes) {
      const packed = JSON.parse(decoder.decode(bytes)) as Packed;
      for (const row of packed[2]) {
        for (let i = 0; i < row.length; i++)
          if (Array.isArray(row[i])) row[i] = fromJson(row[i] as [string, string]);
      }
      return unpack(packed);
    },
  };
}

export const SERIALIZERS = { msgpack: messagePack, json };
