import { postgres } from '@relset/adapter-pg';
import { connect, type Database } from '@relset/dataset';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ITEMS, items, onServer, shape, times } from './support.js';

const target = postgresTarget();

/** Runs work on each of two connections in turn. */
function onBoth<T>(db: Database, work: () => Promise<T>) {
  return db.withConnection(async () => [await work(), await db.outsideTransaction(work)]);
}

describe.each(['its own pool', 'a pg.Pool'])('on %s', (kind) => {
  async function setUp(max: number) {
    const elsewhere = target.connect();
    await elsewhere.run(ITEMS);
    const pool = kind === 'a pg.Pool' ? new pg.Pool({ connectionString: target.url, max }) : undefined;
    const plain = connect(postgres(pool ? { pool } : { url: target.url, max }));
    onTestFinished(() => plain.close().then(() => pool?.end()));
    return { elsewhere, plain, db: plain.use(statementCache({ prepareAfter: 1 })) };
  }

  test('outside a transaction, a migration from elsewhere goes unseen', async () => {
    const { elsewhere, plain, db } = await setUp(2);
    const read = () => db.from('items').where({ id: 1 }).first();
    await onBoth(db, read);
    for (const [change, row] of [
      ['add column n int default 7', { id: 1, name: 'a', n: 7 }],
      ['alter column name type varchar(99)', { id: 1, name: 'a', n: 7 }],
      ['rename column n to m', { id: 1, name: 'a', m: 7 }],
      ['alter column m type text', { id: 1, name: 'a', m: '7' }],
    ] as const) {
      await elsewhere.run(`alter table items ${change}`);
      await times(2, async () => expect(await onBoth(db, read)).toEqual([row, row]));
      expect(await onBoth(db, () => onServer(plain))).toMatchObject([[{ runs: 2 }], [{ runs: 2 }]]);
    }
  });

  test('inside a transaction the error is retryable, and the next transaction works on every connection', async () => {
    const { elsewhere, db } = await setUp(2);
    const read = () => db.from(items).order('id').pluck('name');
    await onBoth(db, read);
    await elsewhere.run('alter table items alter column name type varchar(99)');
    await expect(db.transaction(read)).rejects.toMatchObject({
      name: 'DatabaseError',
      code: '0A000',
      retryable: true,
    });
    expect((await onBoth(db, () => db.transaction(read))).join()).toBe('a,b,c,a,b,c');
    await elsewhere.run('alter table items alter column name type text');
    expect(await db.transaction(read, { retry: 1 })).toEqual(['a', 'b', 'c']);
  });

  test('statements that were cleared behind its back are prepared again, and a write runs once', async () => {
    const { db } = await setUp(1);
    const write = () => db.from(items).insert({ name: 'x' });
    await write();
    await db.run('deallocate all');
    expect((await write()).id).toBe(5);
    await db.run('discard all');
    await expect(db.transaction(write)).rejects.toMatchObject({ code: '26000', retryable: true });
    expect((await db.transaction(write)).id).toBe(6);
  });
});

async function single() {
  const [elsewhere, plain] = [target.connect(), target.connect({}, { max: 1 })];
  await elsewhere.run(ITEMS);
  return { elsewhere, plain, db: plain.use(statementCache({ prepareAfter: 1 })) };
}

test("the database's own migration fails no transaction, not even the one that it runs in", async () => {
  const { db } = await single();
  const read = () => db.from('items').where({ id: 1 }).first();
  await read();
  const attempt = db.transaction(async () => {
    await db.run('alter table items add column n int');
    expect(await read()).toEqual({ id: 1, name: 'a', n: null });
    throw new Error('undo');
  });
  await expect(attempt).rejects.toThrow('undo');
  expect(await db.transaction(read)).toEqual({ id: 1, name: 'a' });
});

test.each([
  ['int', 'bigint', '1', '9000000000'],
  ['int', 'text', '1', '2'],
  ['real', 'float8', '1.5', '0.123456789012'],
  ['date', 'timestamp', '2031-03-09', '2031-03-09 14:30:00'],
  ['char(3)', 'text', 'a', 'b '],
  ['int', 'text', '1', '00501'],
  ['numeric', 'text', '1', '1e3'],
  ['boolean', 'text', 'true', 'yes'],
  ['timestamptz', 'text', '2031-03-09T10:30:00Z', '2031-03-09T10:30:00Z'],
  ['jsonb', 'text', '{}', '{"b":1,"a":2}'],
  ['uuid', 'text', 'abcdef00-0000-4000-8000-000000000001', 'ABCDEF00-0000-4000-8000-000000000001'],
  ['int[]', 'text[]', '{1}', '{007}'],
])('a parameter follows its column from %s to %s', async (from, to, before, after) => {
  const { elsewhere, db } = await single();
  await db.run(`create table cells (v ${from})`);
  const write = (value: string) => db.query(sql`insert into cells values (${value})`).all();
  const count = (value: string) => db.query(sql`select count(*) as n from cells where v = ${value}`).get('n');
  await write(before);
  await count(before);
  await elsewhere.run(`truncate cells; alter table cells alter column v type ${to}`);
  await write(after);
  expect([await elsewhere.query(sql`select v::text from cells`).get('v'), await count(after)]).toEqual([
    after,
    1,
  ]);
});

test('an error while a statement runs is not retried, even with the code of an outdated one', async () => {
  const { plain, db } = await single();
  await db.run(`create sequence runs; create function refuse() returns int language plpgsql
    as $$ begin perform nextval('runs'); raise 'no' using errcode = '0A000'; end $$`);
  await times(3, () =>
    expect(db.query(sql`select refuse()`).all()).rejects.toMatchObject({ retryable: false }),
  );
  expect(await plain.from('runs').get('last_value')).toBe(3);
  expect(await onServer(plain)).toMatchObject([{ runs: 3 }]);
});

test('a bad value gets its own error, and the statement works afterwards', async () => {
  const { db } = await single();
  const parse = (text: string) => db.query(sql`select ${text}::int as n`).get('n');
  await parse('1');
  await expect(parse('x')).rejects.toMatchObject({ code: '22P02', retryable: false });
  expect(await parse('2')).toBe(2);
});

test('one statement serves definitions that decode it differently', async () => {
  const { plain, db } = await single();
  const wide = table('items', { id: t.bigint(), name: t.text() });
  await times(2, async () => {
    expect((await db.from(items).order('id').first())!.id).toBe(1);
    expect((await db.from(wide).order('id').first())!.id).toBe(1n);
  });
  expect(await onServer(plain)).toMatchObject([{ runs: 4 }]);
});

test('a text that an execute hook has changed gets a name of its own', async () => {
  const { plain, db } = await single();
  let tag = 0;
  const tagged = db.use({
    name: 'tagger',
    setup: () => ({
      execute: (request, next) => next({ ...request, text: `${request.text} -- ${tag++ % 2}` }),
    }),
  });
  await times(4, () => shape(tagged, 1));
  expect(await onServer(plain)).toMatchObject([{ runs: 2 }, { runs: 2 }]);
});
