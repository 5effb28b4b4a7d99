import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { ConnectionError, Rollback, StatementTimeout, UniqueViolation, ValueError } from '@relset/dataset';
import type { Request } from '@relset/dataset/plugin';
import { col, now, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { column, type Db, open, rows, until } from './support.js';

const target = postgresTarget();
const items = table(
  'items',
  { id: t.id(), fullName: t.text().nullable(), twice: t.integer().generated(col('id').times(2)) },
  { naming: 'snake_case' },
);

let db: Db;
beforeEach(async () => {
  // With one connection, any that a COPY leaks or spoils fails the next query.
  db = open(target, { max: 1, acquireTimeout: 10_000 });
  await db.createTable(items);
});

const stored = () => db.from(items).count();
const ENDLESS = sql`select generate_series(1, 1e12::bigint), repeat('x', 1000)`;
const waitsOf = (observer: Db) =>
  column(
    observer,
    "select wait_event from pg_stat_activity where datname = current_database() and state = 'active' and query like 'copy%'",
  );

describe('copyFrom and copyTo', () => {
  test.each([
    {},
    { format: 'csv', header: true, delimiter: ';', null: 'n/a', quote: "'" },
    { format: 'binary' },
  ] as const)('a table goes out and in again with %j', async (format) => {
    await db.from(items).insertMany([{ fullName: 'a;\t"\'\\\n日本' }, { fullName: null }, { fullName: '' }]);
    const [before, bytes] = [await db.from(items).all(), await buffer(db.copyTo(items, format))];
    await db.from(items).truncate();
    expect(await db.copyFrom(items, Readable.from([...bytes].map((byte) => Buffer.of(byte))), format)).toBe(
      3,
    );
    expect(await db.from(items).all()).toEqual(before);
  });

  test('datasets, SQL, names and lists of columns work', async () => {
    expect(await db.copyFrom(items, "it's\nb\n", { columns: ['fullName'] })).toBe(2);
    expect(await db.copyFrom('items', [])).toBe(0);
    const chosen = db.from(items).where({ fullName: "it's" }).select('twice', 'fullName');
    expect(await text(db.copyTo(chosen, { format: 'csv', header: true }))).toBe("twice,fullName\n2,it's\n");
    expect(await text(db.copyTo(sql`select ${'\\'} -- note`, { format: 'csv' }))).toBe('\\\n');
    expect(await text(db.copyTo('items'))).toBe("1\tit's\t2\n2\tb\t4\n");
  });

  test('both join the open transaction, and hooks learn the table', async () => {
    const seen: Request[] = [];
    const watched = db.use({
      name: 'watch',
      setup: () => ({ execute: (request, next) => (seen.push(request), next(request)) }),
    });
    await db.transaction(async () => {
      await watched.copyFrom(items, '1\ta\n');
      expect(await text(db.copyTo(items))).toBe('1\ta\n');
      throw new Rollback();
    });
    expect(await stored()).toBe(0);
    expect(seen).toMatchObject([{ statement: { kind: 'raw', tables: [{ name: 'items' }] } }]);
  });

  test('a slow reader holds the server back, and closing the stream frees the connection', async () => {
    const [stream, observer] = [db.copyTo(ENDLESS), open(target)];
    await once(stream, 'readable');
    await until(async () => (await waitsOf(observer)).includes('ClientWrite'));
    expect(stream.readableLength).toBeLessThan(8_000_000);
    stream.destroy();
    expect(await stored()).toBe(0);
    await until(async () => (await waitsOf(observer)).length === 0);
  });

  test('a slow server holds the source back', async () => {
    const observer = open(target);
    const controller = new AbortController();
    let pulled = 0;
    function* lines() {
      for (;;) yield `${++pulled}\t${'x'.repeat(100_000)}\n`;
    }
    await observer.transaction(async () => {
      await observer.from(items).insert({ id: 1 });
      const copying = db.copyFrom(items, lines(), { signal: controller.signal });
      await until(() =>
        observer.outsideTransaction(async () => (await waitsOf(observer)).includes('transactionid')),
      );
      controller.abort(new Error('enough'));
      await expect(copying).rejects.toThrow('enough');
    });
    expect(pulled).toBeLessThan(500);
    expect(await stored()).toBe(1);
  });

  test('a reader that stops early leaves its transaction usable, and an unread stream holds nothing', async () => {
    db.copyTo(ENDLESS);
    await db.transaction(async () => {
      for await (const chunk of db.copyTo(sql`select generate_series(1, 200000)`)) if (chunk) break;
      await db.from(items).insert({});
    });
    expect(await stored()).toBe(1);
  });
});

describe('failures', () => {
  test("the server's errors are portable, load nothing and close the source", async () => {
    const source = new PassThrough();
    source.write('1\ta\nsecret\tb\n');
    const error = await db.copyFrom(items, source).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: '22P02', sql: 'copy "items" ("id", "full_name") from stdin' });
    expect(error.message).not.toContain('secret');
    expect(source.destroyed).toBe(true);
    await expect(db.copyFrom(items, '1\ta\n1\tb\n')).rejects.toThrow(UniqueViolation);
    await expect(db.copyFrom('missing', '1\n')).rejects.toMatchObject({ code: '42P01' });
    await expect(text(db.copyTo(sql`select 1 / (50000 - generate_series(1, 50000))`))).rejects.toMatchObject({
      code: '22012',
    });
    expect(await stored()).toBe(0);
  });

  test("the source's own error is the caller's, in a savepoint too", async () => {
    const own = new Error('own');
    async function* failing(chunks: string[]) {
      yield* chunks;
      throw own;
    }
    await db.transaction(async () => {
      for (const chunks of [[], ['1\ta\n']])
        await expect(db.transaction(() => db.copyFrom(items, failing(chunks)))).rejects.toBe(own);
      await db.from(items).insert({ id: 9 });
    });
    await expect(db.copyFrom(items, [{}] as any)).rejects.toThrow(/use copyRows/);
    expect(await db.from(items).pluck('id')).toEqual([9]);
  });

  test("a dataset's timeout cancels the COPY", async () => {
    await expect(text(db.copyTo(db.query(sql`select pg_sleep(60)`).timeout(50)))).rejects.toThrow(
      StatementTimeout,
    );
    expect(await stored()).toBe(0);
  });

  test('a stream that waits for its own transaction fails, and does not hang', async () => {
    const own = () => db.copyFrom(items, db.copyTo(items), { idleTimeout: 50 });
    await expect(db.transaction(own)).rejects.toThrow(/waited 50 ms for your stream/);
    const reading = async () => {
      for await (const chunk of db.copyTo(ENDLESS, { idleTimeout: 50 }))
        await db.from(items).insert({ id: chunk.length });
    };
    await expect(db.transaction(reading)).rejects.toThrow(
      /waited 50 ms for your stream|cannot go on|aborted/,
    );
    expect(await stored()).toBe(0);
  });

  test('a lost connection rejects in both directions', async () => {
    const observer = open(target);
    for (const start of [
      () => db.copyFrom(items, new PassThrough()),
      () => text(db.copyTo(sql`select pg_sleep(60)`)),
    ]) {
      const outcome = start().catch((error) => error);
      await until(async () => (await waitsOf(observer)).length > 0);
      await rows(
        observer,
        "select pg_terminate_backend(pid, 9000) from pg_stat_activity where datname = current_database() and query like 'copy%'",
      );
      expect(await outcome).toBeInstanceOf(ConnectionError);
    }
    expect(await stored()).toBe(0);
  });
});

describe('copyRows', () => {
  test('any value of any type arrives as it was, with and without a definition', async () => {
    const things = table('things', {
      n: t.integer(),
      s: t.text().nullable(),
      big: t.bigint(),
      r: t.real(),
      ok: t.boolean(),
      at: t.timestamp(),
      bytes: t.bytes(),
      json: t.json(),
      list: t.array(t.text().nullable()),
    });
    const string = fc.string({
      unit: fc.constantFrom('\\', '\\N', '\\.', '\t', '\n', '\r', '"', ',', '{', 'é', '😀'),
    });
    const row = fc.record({
      s: fc.option(string),
      big: fc.bigInt(2n ** 53n, 2n ** 63n - 1n),
      r: fc.double(),
      ok: fc.boolean(),
      at: fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
      bytes: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      json: fc.oneof(string, fc.array(string), fc.integer()),
      list: fc.array(fc.option(string)),
    });
    const given = fc.sample(row, { seed: 5, numRuns: 1000 }).map((values, n) => ({ ...values, n }));
    await db.createTable(things);
    for (const into of [things, 'things'] as any[]) {
      await db.from(things).truncate();
      expect(await db.copyRows(into, given)).toBe(1000);
      expect(await db.from(things).order('n').all()).toStrictEqual(given);
    }
  });

  test('columns that are left out take their defaults, or NULL', async () => {
    expect(await db.copyRows(items, [])).toBe(0);
    await db.copyRows(items, new Set([{}, { fullName: 'b' }]), { columns: ['fullName'] });
    expect(await db.from(items).order('id').pluck('id', 'fullName')).toEqual([
      [1, null],
      [2, 'b'],
    ]);
  });

  test('a row that does not fit loads nothing, and says why', async () => {
    const attempt = (...given: any[]) => db.copyRows(items, given);
    await expect(attempt({ id: 1 }, { id: 2, fullName: 'b' })).rejects.toThrow(
      /"fullName", which is not being copied/,
    );
    await expect(attempt({ id: 1 }, {})).rejects.toThrow(/lacks "id"/);
    await expect(attempt({ fullname: 'a' })).rejects.toThrow(/Did you mean "fullName"/);
    await expect(attempt({ fullName: now() })).rejects.toThrow(/cannot evaluate/);
    await expect(attempt(...Array(20_000).fill({ fullName: 'abcdef' }), { fullName: '\0' })).rejects.toThrow(
      ValueError,
    );
    await expect(db.copyRows('missing', [{ a: 1 }])).rejects.toMatchObject({ code: '42P01' });
    expect(await stored()).toBe(0);
  });

  test('in a transaction, the rows may come from a query of that transaction, and load all or none', async () => {
    const wide = db.query<{ id: number }>(
      sql`select generate_series(1, 5000) as id, repeat('x', 1000) as "fullName"`,
    );
    async function* withRepeat() {
      yield* wide.stream();
      yield { id: 1 };
    }
    await db.transaction(async () => {
      await expect(db.copyRows(items, withRepeat())).rejects.toThrow(UniqueViolation);
      expect(await db.copyRows(items, wide.stream())).toBe(5000);
    });
    expect(await stored()).toBe(5000);
  });
});

test('copyRows calls defaultFn for each row that leaves its column out', async () => {
  let made = 0;
  const named = table(
    'items',
    { id: t.id(), fullName: t.text().defaultFn(() => `made ${++made}`) },
    { naming: 'snake_case' },
  );
  await db.copyRows(named, [{ id: 1 }, { id: 2, fullName: 'own' }, { id: 3 }]);
  expect(await db.from(items).order('id').pluck('fullName')).toEqual(['made 1', 'own', 'made 2']);
});
