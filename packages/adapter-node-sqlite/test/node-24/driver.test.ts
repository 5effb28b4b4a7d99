// Where node:sqlite differs from better-sqlite3. `pnpm test:adapters` also runs the tests of adapter-sqlite on it.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { fromUrl } from '@relset/adapter-node-sqlite/url';
import { connect, ConnectionError, LockTimeout } from '@relset/dataset';
import { sql, UsageError, ValueError } from '@relset/sql-ast';
import { expect, onTestFinished, test } from 'vitest';
import { assumeNoNul, newPath } from './support.js';

function open(path, options) {
  const db = connect(nodeSqlite(path, { assumeNoNul, ...options }));
  onTestFinished(() => db.close());
  return db;
}

const rowOf = async (db, query) => (await db.query(query).all())[0];

test('a whole number is bound as an integer, and every 64-bit integer is read exactly', async () => {
  const db = open();
  expect(await rowOf(db, sql`select typeof(${58}) as a, typeof(${0.5}) as b`)).toEqual({
    a: 'integer',
    b: 'real',
  });
  for (const n of [2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n)])
    expect(await rowOf(db, sql.raw(`select ${n} as n, 1 as small`))).toEqual({ n, small: 1 });
});

test.each([
  'with one as (select 1) insert into marks select 9007199254740993 from one returning n',
  'with one as (select 1) replace into marks select 9007199254740993 from one returning n',
  '/* select */ insert into marks values (9007199254740993) returning n',
])('a write that gives a big integer is not run twice, as a read is: %s', async (text) => {
  const db = open();
  await db.run('create table marks (n integer)');
  expect(await rowOf(db, sql.raw(text))).toEqual({ n: 9007199254740993n });
  expect(await db.from('marks').count()).toBe(1);
});

test('functions get blobs as Buffers and text whole, and their errors reach the caller alone', async () => {
  const db = open();
  const matches = sql`select ${Buffer.from('abc')} regexp '^abc$' as blob, char(97, 0, 98) regexp 'b$' as text`;
  expect(await rowOf(db, matches)).toEqual({ blob: 1, text: 1 });
  const failing = db.query(sql`select relset_json('{')`);
  await expect(failing.all()).rejects.toThrow(ValueError);
  await expect(failing.timeout(10_000).all()).rejects.toThrow(ValueError);
  await expect(db.run('select * from missing')).rejects.toThrow('no such table');
});

test('bound text with a NUL comes back whole, or is refused where it could not', async () => {
  const read = await rowOf(open(), sql`select ${'a\0b'} as text`).catch((error) => error.name);
  expect(read).toEqual(assumeNoNul ? 'ValueError' : { text: 'a\0b' });
});

test.each([
  ['delete from marks; select 1', 'more than one statement'],
  ['-- nothing', 'no statement'],
  ['delete from marks\0 where n = 2', 'NUL'],
  ['update marks set n = ?', 'a bare ${value}'],
  ['update marks set n = :n', 'a bare ${value}'],
])('%j is refused, and does nothing', async (text, message) => {
  const db = open();
  await db.run('create table marks (n integer); insert into marks values (1)');
  const error = await rowOf(db, sql.raw(text)).catch((error) => error);
  expect([error.constructor, error.message]).toEqual([UsageError, expect.stringContaining(message)]);
  expect(await db.from('marks').pluck('n')).toEqual([1]);
});

test('a write returns the columns that another connection has added', async () => {
  const path = newPath();
  const [db, other] = [open(path), open(path)];
  await db.run('create table marks (n integer)');
  const insert = () => rowOf(db, sql`insert into marks (n) values (1) returning *`);
  expect(await insert()).toEqual({ n: 1 });
  await other.run('alter table marks add column m integer default 2');
  expect(await insert()).toEqual({ n: 1, m: 2 });
  expect(await db.from('marks').count()).toBe(2);
});

test.each([
  ['insert into marks values (1, 2)', 'SQLITE_CONSTRAINT_PRIMARYKEY'],
  ['insert into marks values (2, 1)', 'SQLITE_CONSTRAINT_UNIQUE'],
  ["insert into marks values (2, 'x')", 'SQLITE_CONSTRAINT_DATATYPE'],
  ["insert into marks values ('x', 2)", 'SQLITE_MISMATCH'],
  ['select n from marks order by n collate odd', 'SQLITE_ERROR_MISSING_COLLSEQ'],
])("the error of %j has SQLite's name for its code, and the driver's own error", async (text, code) => {
  const db = open();
  await db.run(
    'create table marks (id integer primary key, n integer unique) strict; insert into marks values (1, 1)',
  );
  await expect(db.run(text)).rejects.toMatchObject({ code, cause: { code: 'ERR_SQLITE_ERROR' } });
});

test('a lock is waited for on timers, until busyTimeout', async () => {
  const path = newPath();
  const [holder, patient, hasty] = [open(path), open(path), open(path, { busyTimeout: 20 })];
  await holder.run('create table marks (n integer)');
  let waiting;
  await holder.transaction(async () => {
    waiting = patient.run('insert into marks values (1)');
    await expect(hasty.run('insert into marks values (2)')).rejects.toThrow(LockTimeout);
  });
  await waiting;
  expect(await holder.from('marks').pluck('n')).toEqual([1]);
  expect(await rowOf(patient, sql`pragma busy_timeout`)).toEqual({ timeout: 5 });
});

test('mustExist creates no file', async () => {
  const path = newPath();
  await expect(open(path, { mustExist: true }).run('select 1')).rejects.toThrow(ConnectionError);
  expect(existsSync(path)).toBe(false);
});

test('onOpen gets the DatabaseSync, which loads extensions only with allowExtension', async () => {
  const db = open(undefined, { onOpen: (handle) => handle.function('twice', (n) => n * 2) });
  expect(await rowOf(db, sql`select twice(21) as n`)).toEqual({ n: 42 });
  const onOpen = (handle) => handle.loadExtension(`${newPath()}.absent`);
  await expect(open(undefined, { onOpen }).run('select 1')).rejects.toThrow(/not (allowed|enabled)/);
  await expect(open(undefined, { onOpen, allowExtension: true }).run('select 1')).rejects.toThrow('.absent');
});

test.skipIf(assumeNoNul).each([
  [
    [':memory:', { allowExtensions: true }],
    'nodeSqlite() has no option "allowExtensions". Did you mean "allowExtension"?',
  ],
  [[':memory:', { allowExtension: 'yes' }], 'must be a boolean'],
  [[':memory:', null], 'takes an object of options'],
  [[{}], 'nodeSqlite() takes the path of a file'],
])('nodeSqlite(...%j) is refused', (args, message) => {
  expect(() => nodeSqlite(...args)).toThrow(message);
});

test.skipIf(assumeNoNul)("the command's URL opens its path", () => {
  const path = newPath();
  expect(fromUrl({ fileUrl: () => pathToFileURL(path) }).identity).toBe(nodeSqlite(path).identity);
});
