import { EventEmitter } from 'node:events';
import { clientOf } from '@relset/adapter-pg';
import type { ValueType } from '@relset/sql-ast/plugin';
import { postgresTarget, runScript } from '@relset/testing';
import fc from 'fast-check';
import pg from 'pg';
import { serialize } from 'pg-protocol';
import { describe, expect, test } from 'vitest';
import { encodeRequest } from '../src/protocol/request.js';
import { RowDecoders } from '../src/values/row-decoders.js';
import { Exchange } from '../src/wire/exchange.js';
import { canDivertRows, divertRows } from '../src/wire/row-splitter.js';
import { open, rows, statement } from './support.js';

const int32 = (value: number) => Buffer.from(new Int32Array([value]).buffer).reverse();
const int16 = (value: number) => int32(value).subarray(2);

function message(code: string, ...parts: (Buffer | string)[]) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(code), int32(body.length + 4), body]);
}

const cell = (text: string | null) => (text === null ? [int32(-1)] : [int32(Buffer.byteLength(text)), text]);

const anyText = fc.oneof(fc.string({ unit: 'binary', maxLength: 12 }), fc.string({ maxLength: 30 }));
const whole = fc.oneof(fc.integer(), fc.bigInt(-(2n ** 54n), 2n ** 54n)).map(String);
const decimal = fc.stringMatching(/^-?\d{1,12}(\.\d{1,3})?$/);
const instant = fc.stringMatching(
  /^(00|19|20|120)\d\d-0[1-9]-[12]\d [01]\d:[0-5]\d:[0-5]\d(\.\d{1,6})?(\+00|\+00|-03|\+05:45|\+00:19:32)?( BC)?$/,
);
const KINDS: [ValueType, fc.Arbitrary<string>][] = [
  [{ family: 'integer', reported: true }, whole],
  [{ family: 'integer' }, fc.integer().map(String)],
  [{ family: 'bigint' }, whole],
  [{ family: 'real' }, fc.oneof(decimal, fc.double().map(String), fc.stringMatching(/^-?\d(\.\d{1,15})?$/))],
  [{ family: 'decimal' }, decimal],
  [{ family: 'decimal', scale: 2 }, decimal],
  [{ family: 'decimal', scale: 0 }, decimal],
  [{ family: 'boolean' }, fc.constantFrom('t', 'f', 'true', 'false')],
  [{ family: 'timestamp' }, instant],
  [{ family: 'timestamp', asString: true }, instant],
  [{ family: 'text' }, anyText],
  [{ family: 'json' }, fc.json({ maxDepth: 1 })],
];

/** What an exchange makes of an answer, and all else that pg hears, in order. */
function receive(types: ValueType[], chunks: Buffer[], diverted: boolean) {
  const shape = { open: false, columns: types.map((type, i) => ({ name: `c${i}`, type })) };
  const exchange = new Exchange(statement('', [], { shape }), Buffer.alloc(0), new RowDecoders(), () => {});
  const { connection } = new pg.Client();
  const heard: unknown[] = [];
  connection.on('rowDescription', (description) => exchange.handleRowDescription(description));
  connection.on('dataRow', (row) => exchange.handleDataRow(row));
  connection.on('message', ({ name }) => name === 'dataRow' || heard.push([name, exchange.rows.length]));
  if (diverted) divertRows(connection, exchange);
  const socket = new EventEmitter();
  (connection as any).attachListeners(socket);
  for (const chunk of chunks) socket.emit('data', Buffer.from(chunk));
  return { rows: exchange.rows, failure: String(exchange.failure?.error), heard };
}

function answer(width: number, table: (string | null)[][]) {
  const fields = Array.from({ length: width }, () => ['c\0', Buffer.alloc(18)]).flat();
  const dataRows = table.flatMap((row, i) => [
    message('D', int16(width), ...row.flatMap(cell)),
    ...(i % 3 === 1 ? [message('N', 'MD\0\0')] : []),
  ]);
  return Buffer.concat([
    message('2'),
    message('T', int16(width), ...fields),
    ...dataRows,
    message('C', 'SELECT\0'),
    message('Z', 'I'),
  ]);
}

test('rows read from bytes equal rows read by pg, for any split of the stream', () => {
  const results = fc.array(fc.constantFrom(...KINDS), { maxLength: 6 }).chain((kinds) =>
    fc.record({
      types: fc.constant(kinds.map(([type]) => type)),
      table: fc.array(fc.tuple(...kinds.map(([, text]) => fc.option(text))), { maxLength: 6 }),
    }),
  );
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 300 })), {
    minLength: 1,
  });
  fc.assert(
    fc.property(results, sizes, ({ types, table }, sizes) => {
      const bytes = answer(types.length, table);
      const chunks = [];
      for (let at = 0, i = 0; at < bytes.length; i++)
        chunks.push(bytes.subarray(at, (at += sizes[i % sizes.length]!)));
      const ordinary = receive(types, [bytes], false);
      expect(ordinary.rows).toHaveLength(table.length);
      expect(receive(types, chunks, true)).toStrictEqual(ordinary);
    }),
    { seed: 8, numRuns: 600 },
  );
});

test('both paths accept and refuse the same damaged values', () => {
  const damaged = fc.constantFrom(...KINDS).chain(([type, text]) =>
    fc
      .tuple(text, fc.nat(), fc.constantFrom('', '-', '.', ' ', '0', 'e', '+', ':', 'é'))
      .map(([text, n, put]) => ({
        type,
        text: text.slice(0, n % (text.length + 1)) + put + text.slice((n % (text.length + 1)) + 1),
      })),
  );
  fc.assert(
    fc.property(damaged, ({ type, text }) => {
      const bytes = answer(1, [[text]]);
      expect(receive([type], [bytes], true)).toStrictEqual(receive([type], [bytes], false));
    }),
    { seed: 8, numRuns: 1500 },
  );
});

test('the start-up check passes on this pg, and fails on one that parses its socket another way', () => {
  expect(canDivertRows(() => new pg.Client().connection)).toBe(true);
  for (const attachListeners of [undefined, () => {}]) {
    expect(canDivertRows(() => Object.assign(new pg.Client().connection, { attachListeners }))).toBe(false);
  }
});

describe('on a server', () => {
  const target = postgresTarget();

  test("the adapter's rows pass pg's parser by, and those of pg's own queries do not", async () => {
    const connection = await open({ url: target.url }).acquire();
    const client = clientOf(connection) as pg.Client;
    let parsed = 0;
    client.connection.on('dataRow', () => parsed++);
    expect([await rows(connection, 'select 1 as n'), parsed]).toEqual([[{ n: 1 }], 0]);
    expect([(await client.query('select 2 as n')).rows, parsed]).toEqual([[{ n: 2 }], 1]);
    connection.release();
  });

  test('rows are the same where code generation is forbidden', async () => {
    const { stdout } = await runScript(
      `import { postgres } from '@relset/adapter-pg';
      const text = 'select 1 as "__proto__", true as b, null as c';
      const { rows } = await postgres('${target.url}').query({ text, values: [], shape: { open: true, columns: [] } });
      console.log(JSON.stringify(rows));`,
      { nodeArgs: ['--disallow-code-generation-from-strings'] },
    );
    expect(stdout).toBe('[{"__proto__":1,"b":true,"c":null}]\n');
  });
});

test("a request has the bytes of pg-protocol's messages", () => {
  const text = fc.oneof(
    anyText,
    fc.string({ minLength: 60, maxLength: 300, size: 'max' }),
    fc.constant('\ud800'),
  );
  const value = fc.oneof(text, fc.double(), fc.bigInt(), fc.boolean(), fc.constant(null), fc.uint8Array());
  const check = (name: string, portal: string, values: any[]) => {
    const sent = values.map((each) => (typeof each === 'object' ? each && Buffer.from(each) : String(each)));
    const bind = serialize.bind({ statement: name, portal, values: sent });
    // It names text as the format of all results, which is what naming none means.
    const expected = message('B', bind.subarray(5, -4), int16(0));
    const request = encodeRequest({ statement: name, portal, values, rows: 0 });
    expect(request.equals(Buffer.concat([expected, serialize.execute({ portal }), serialize.sync()]))).toBe(
      true,
    );
  };
  fc.assert(fc.property(fc.string(), fc.string(), fc.array(value), check), { seed: 1, numRuns: 500 });
  check(
    '',
    '',
    Array.from({ length: 65_535 }, (_, index) => index),
  );
});
