import type { RunSql } from '@relset/dataset/adapter';
import type { ValueType } from '@relset/sql-ast/plugin';
import type { TextDecoder } from './decoders.js';

/** Each built-in type: its OID, the OID of its array, and its codec. The OIDs are the same on every server. */
const BUILT_IN: readonly (readonly [number, number, ValueType])[] = [
  [16, 1000, { family: 'boolean' }],
  [17, 1001, { family: 'bytes' }],
  [20, 1016, { family: 'integer', sqlType: 'bigint' }],
  [21, 1005, { family: 'integer' }],
  [23, 1007, { family: 'integer' }],
  [26, 1028, { family: 'integer', sqlType: 'oid' }],
  [700, 1021, { family: 'real', sqlType: 'real' }],
  [701, 1022, { family: 'real' }],
  [1700, 1231, { family: 'decimal' }],
  [18, 1002, { family: 'text' }],
  [19, 1003, { family: 'text' }],
  [25, 1009, { family: 'text' }],
  [1042, 1014, { family: 'text', sqlType: 'bpchar' }],
  [1043, 1015, { family: 'text', sqlType: 'varchar' }],
  [2950, 2951, { family: 'uuid' }],
  [1082, 1182, { family: 'date' }],
  [1083, 1183, { family: 'time' }],
  [1114, 1115, { family: 'timestamp', zone: false }],
  [1184, 1185, { family: 'timestamp' }],
  [114, 199, { family: 'json', sqlType: 'json' }],
  [3802, 3807, { family: 'json' }],
];

/** The arrays of the built-in types that stay text: xml, network addresses, geometry, intervals, ranges and so on. */
const TEXT_ARRAYS = [
  143, 629, 651, 719, 775, 791, 1008, 1010, 1011, 1017, 1018, 1019, 1027, 1034, 1040, 1041, 1187, 1270, 1561,
  1563, 2210, 2211, 3221, 3643, 3645, 3905, 3907, 3909, 3911, 3913, 3927, 4073, 6150, 6151, 6152, 6153, 6155,
  6157,
];

const STORED: ValueType = Object.freeze({ family: 'stored', reported: true });

const arrayOf = (element: ValueType): ValueType =>
  Object.freeze({ family: 'array', element, reported: true });

const TYPES: ReadonlyMap<number, ValueType> = new Map([
  ...TEXT_ARRAYS.map((oid) => [oid, arrayOf(STORED)] as const),
  ...BUILT_IN.flatMap(([oid, arrayOid, plain]) => {
    const type = Object.freeze({ ...plain, reported: true });
    return [[oid, type] as const, [arrayOid, arrayOf(type)] as const];
  }),
]);

// A result reports a domain as its base type, so the catalogue is read the same way.
const COLUMNS = `
with recursive columns (position, name, type, nullable) as (
  select attnum, attname, atttypid, not attnotnull from pg_catalog.pg_attribute
  where attrelid = pg_catalog.to_regclass($1) and attnum > 0 and not attisdropped
  union all
  select position, name, typbasetype, nullable
  from columns join pg_catalog.pg_type on oid = type where typtype = 'd'
)
select name::text, type::text, pg_catalog.format_type(type, -1) as sql, typcategory::text as category, nullable::text
from columns join pg_catalog.pg_type on oid = type where typtype <> 'd' order by position`;

const asText = (text: string): string => text;

/** The codecs of columns without a definition, for one adapter. */
export class ReportedTypes {
  readonly #own = new Map<number, ValueType>();

  of(oid: number): ValueType | undefined {
    return this.#own.get(oid) ?? TYPES.get(oid);
  }

  /** Changes how a type is read. How it is written stays. */
  setDecoder(oid: number, decode: TextDecoder): void {
    const type: ValueType = TYPES.get(oid) ?? { family: 'custom', reported: true };
    const own = Object.freeze({ ...type, decode: (text: string) => decode(text) });
    this.#own.set(oid, own);
    const arrayOid = BUILT_IN.find(([element]) => element === oid)?.[1];
    if (arrayOid && !this.#own.get(arrayOid)?.decode) this.#own.set(arrayOid, arrayOf(own));
  }

  async ofTable(
    table: { readonly schema?: string | undefined; readonly name: string },
    run: RunSql,
  ): Promise<Map<string, ValueType>> {
    const path = table.schema === undefined ? [table.name] : [table.schema, table.name];
    const rows = await run(COLUMNS, [path.map((name) => `"${name.replaceAll('"', '""')}"`).join('.')]);
    return new Map(
      rows.map(({ name, type, sql, category, nullable }) => {
        // An array of an unknown type takes an array, but comes back as text, as it does in any result.
        const unknown = category === 'A' ? { ...arrayOf(STORED), decode: asText } : STORED;
        const codec = this.of(Number(type)) ?? unknown;
        return [
          name as string,
          Object.freeze({ ...codec, sqlType: sql as string, nullable: nullable === 'true' }),
        ];
      }),
    );
  }
}
