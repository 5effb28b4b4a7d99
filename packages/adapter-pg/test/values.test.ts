import type { Queryable } from '@relset/dataset/adapter';
import { ValueError } from '@relset/sql-ast';
import type { ValueType } from '@relset/sql-ast/plugin';
import { postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { failure, open, ownPgPool, rows, script, value } from './support.js';

const target = postgresTarget();

function read(on: Queryable, sql: string, type?: ValueType) {
  return value(on, `select ${sql}`, [], { shape: { open: false, columns: [{ name: 'cell', type }] } });
}

const timestamp: ValueType = { family: 'timestamp' };
const precise: ValueType = { family: 'timestamp', asString: true };
const integer: ValueType = { family: 'integer' };

describe.each(['read as bytes', "read by a user's pool"])('values %s', (path) => {
  const connect = () =>
    open(
      path === 'read as bytes'
        ? { url: target.url, max: 1 }
        : { pool: ownPgPool({ connectionString: target.url, max: 1 }) },
    );

  test('follow the type that the server reports', async () => {
    const adapter = connect();
    for (const [sql, expected] of [
      ['-32768::int4', -32768],
      ['9007199254740991::int8', 9007199254740991],
      ['9007199254740993::int8', 9007199254740993n],
      ["'{1,NULL,-9223372036854775808}'::int8[]", [1, null, -9223372036854775808n]],
      ["'[0:1][1:1]={{1},{2}}'::int[]", [[1], [2]]],
      ["'{NaN,-Infinity,-0,0.1,1e300}'::float8[]", [NaN, -Infinity, -0, 0.1, 1e300]],
      ['7.50', '7.50'],
      ['false', false],
      ["''", ''],
      ["'añ😀'", 'añ😀'],
      [`array['NULL', null, '', 'a"b\\c', '{,}']`, ['NULL', null, '', 'a"b\\c', '{,}']],
      ["'\\x00ff'::bytea", Buffer.from([0, 255])],
      ["array['\\x00ff'::bytea]", [Buffer.from([0, 255])]],
      [`array['{"a":[1]}'::jsonb, '"42"', '[1]']`, [{ a: [1] }, '42', [1]]],
      ["array[date '2031-03-09', 'infinity']", ['2031-03-09', 'infinity']],
      ["time '14:30:00.250'", '14:30:00.25'],
      ["timestamp '2031-03-09 02:30'", new Date('2031-03-09T02:30Z')],
      ["timestamptz '-infinity'", '-infinity'],
      ["interval '1 day'", '1 day'],
      ["array[inet '10.0.0.1']", ['10.0.0.1']],
      ['null::int', null],
    ] as const) {
      expect(await read(adapter, sql), sql).toStrictEqual(expected);
    }
  });

  test('follow the declared type', async () => {
    const adapter = connect();
    const custom: ValueType = { family: 'custom', decode: (stored, dialect) => [stored, dialect] };
    const grid: ValueType = { family: 'array', element: { family: 'array', element: { family: 'bigint' } } };
    for (const [sql, type, expected] of [
      ['12.00', integer, 12],
      ['1e15::float8', integer, 1e15],
      ['5', { family: 'bigint' }, 5n],
      ['7.5', { family: 'decimal', scale: 2 }, '7.50'],
      ['-7', { family: 'decimal', scale: 1 }, '-7.0'],
      ["'NaN'::numeric", { family: 'decimal', scale: 2 }, 'NaN'],
      ['1e-7::float8', { family: 'decimal' }, '0.0000001'],
      ['true::text', { family: 'boolean' }, true],
      [
        "'{{1,2},{3,NULL}}'::int[]",
        grid,
        [
          [1n, 2n],
          [3n, null],
        ],
      ],
      ['point(1, 2)', custom, ['(1,2)', 'postgres']],
      ['true', { family: 'stored' }, 't'],
      ["timestamptz 'infinity'", precise, 'infinity'],
    ] as const) {
      expect(await read(adapter, sql, type), sql).toStrictEqual(expected);
    }
  });

  test('that do not fit their type are errors that name the column and not the value', async () => {
    const adapter = connect();
    const pid = await value(adapter, 'select pg_backend_pid()');
    for (const [sql, type, advice] of [
      ['9007199254740993', integer, 't.bigint()'],
      ['9007199254740990.1', integer, 'not a whole number'],
      ['array[9007199254740993]', { family: 'array', element: integer }, 't.bigint()'],
      ["'9007x'", { family: 'real' }, 'not a number'],
      ["'9007x'", { family: 'json' }, 'not JSON'],
      ['9007', { family: 'boolean' }, 'not a boolean'],
      ['9007', { family: 'array', element: integer }, 'not an array'],
      ["timestamptz 'infinity'", timestamp, "as: 'string'"],
    ] as const) {
      const error = await failure(read(adapter, `${sql} from generate_series(1, 3)`, type));
      expect(error).toBeInstanceOf(ValueError);
      expect(error.message).toMatch(/^Cannot read "cell"(?!.*9007)/);
      expect(error.message).toContain(advice);
    }
    expect(await value(adapter, 'select pg_backend_pid()')).toBe(pid);
  });

  test('of time are the same in every session zone', async () => {
    const adapter = connect();
    for (const zone of ['UTC', 'America/St_Johns', 'Asia/Kathmandu', 'Pacific/Kiritimati']) {
      await script(adapter, `set time zone '${zone}'`);
      for (const [stored, iso] of [
        ['2031-03-09 06:00:00.123456Z', '2031-03-09T06:00:00.123456Z'],
        ['1969-12-31 23:59:59.9999Z', '1969-12-31T23:59:59.999900Z'],
        ['1850-01-01 00:00:00.5Z', '1850-01-01T00:00:00.500000Z'],
        ['0001-01-01 00:00:00Z', '0001-01-01T00:00:00.000000Z'],
        ['0001-02-29 12:00:00Z BC', '0000-02-29T12:00:00.000000Z'],
        ['0044-03-15 12:00:00Z BC', '-000043-03-15T12:00:00.000000Z'],
        ['12345-01-01 00:00:00Z', '+012345-01-01T00:00:00.000000Z'],
      ]) {
        for (const sql of [`timestamptz '${stored}'`, `timestamp '${stored}'`]) {
          const date = new Date(`${iso!.slice(0, -4)}Z`);
          const found = [
            await read(adapter, sql, precise),
            await read(adapter, sql),
            await read(adapter, `array[${sql}]`),
          ];
          expect(found, `${sql} in ${zone}`).toEqual([iso, date, [date]]);
        }
      }
    }
  });

  test('are right or refused under other output settings', async () => {
    const adapter = connect();
    await script(adapter, "set bytea_output = 'escape'; set datestyle = 'SQL, DMY'");
    expect(await read(adapter, "'\\x5c7800ff41'::bytea")).toEqual(Buffer.from('5c7800ff41', 'hex'));
    await expect(read(adapter, 'now()')).rejects.toThrow('DateStyle');
    await expect(read(adapter, 'current_date')).rejects.toThrow('DateStyle');
  });

  test('have column names that are only data', async () => {
    const [row] = await rows(connect(), `select '{"a":1}'::json as "__proto__", 2 as "a"": b};//\n\\"`);
    expect(Object.entries(row!)).toEqual([
      ['__proto__', { a: 1 }],
      ['a": b};//\n\\', 2],
    ]);
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });

  test('of any size and number reach the server whole', async () => {
    const adapter = connect();
    const values = [
      'é😀'.repeat(200_000),
      new Uint8Array([9, 0, 255]).subarray(1),
      -(2n ** 63n),
      -1.5e-300,
      true,
      null,
      'añ',
    ];
    const [row] = await rows(
      adapter,
      'select $1 a, $2::bytea b, $3::int8 c, $4::float8 d, $5::bool e, $6 f, $7 g',
      values,
    );
    expect(Object.values(row!)).toEqual(values.with(1, Buffer.from([0, 255])));
    const many = Array.from({ length: 40_000 }, (_, n) => n);
    expect(await value(adapter, `select array[${many.map((n) => `$${n + 1}`)}]::int[]`, many)).toEqual(many);
  });
});

test("every array type that is read as an array is one in the server's catalogue, of the right element", async () => {
  const adapter = open({ url: target.url });
  const types = await rows(adapter, 'select oid, typelem, typcategory from pg_type where oid < 10000');
  const arrays = Array.from({ length: 10_000 }, (_, oid) => oid).filter(
    (oid) => adapter.typeOf({ name: '', type: oid })?.family === 'array',
  );
  expect(arrays.length).toBeGreaterThan(50);
  for (const oid of arrays) {
    const { typelem, typcategory } = types.find((type) => type.oid === oid)!;
    expect(typcategory).toBe('A');
    expect(adapter.typeOf({ name: '', type: oid })!.element!.family).toBe(
      adapter.typeOf({ name: '', type: typelem as number })?.family ?? 'stored',
    );
  }
});

test("the catalogue's types of a table decode as a plain select does", async () => {
  const adapter = open({ url: target.url });
  await script(
    adapter,
    `create schema "A b"; create domain small as int8; create domain smaller as small; create type mood as enum ('ok');
     create table "A b"."T" (gone int, a smaller, b mood, c mood[], d timestamp, e char(3), f numeric(5, 2)[]);
     insert into "A b"."T" values (0, 1, 'ok', '{ok}', now(), 'x', '{1}'); alter table "A b"."T" drop gone`,
  );
  const run = (text: string, values?: Parameters<typeof rows>[2]) => rows(adapter, text, values);
  const types = await adapter.columnTypes({ schema: 'A b', name: 'T' }, run);
  const shape = { open: false, columns: [...types].map(([name, type]) => ({ name, type })) };
  expect(await rows(adapter, 'table "A b"."T"', [], { shape })).toEqual(await run('table "A b"."T"'));
  expect(types.get('a')).toMatchObject({ family: 'integer', sqlType: 'bigint', reported: true });
  expect((await adapter.columnTypes({ name: 'T' }, run)).size).toBe(0);
});
