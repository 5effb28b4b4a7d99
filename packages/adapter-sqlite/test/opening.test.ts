import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sqlite } from '@relset/adapter-sqlite';
import { connect, ConnectionError } from '@relset/dataset';
import { sql, UsageError } from '@relset/sql-ast';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = sqliteTarget();
const pragma = async (db, name) =>
  Object.values(
    await db
      .query(sql.raw(`pragma ${name}`))
      .all()
      .then((rows) => rows[0]),
  )[0];

test('a file opens on first use, with foreign keys on and its journal mode untouched', async () => {
  const db = target.connect();
  expect(existsSync(target.url)).toBe(false);
  expect([await pragma(db, 'foreign_keys'), await pragma(db, 'journal_mode')]).toEqual([1, 'delete']);
  expect(existsSync(target.url)).toBe(true);
});

test('pragmas are set, and a mistyped one is refused', async () => {
  const db = target.connect({}, { pragmas: { journal_mode: 'wal', cache_size: -2000, foreign_keys: false } });
  expect([
    await pragma(db, 'journal_mode'),
    await pragma(db, 'cache_size'),
    await pragma(db, 'foreign_keys'),
  ]).toEqual(['wal', -2000, 0]);
  await expect(target.connect({}, { pragmas: { jurnal_mode: 'wal' } }).run('select 1')).rejects.toThrow(
    'Did you mean "journal_mode"?',
  );
});

test('onOpen gets the handle of the driver before the first statement', async () => {
  const db = target.connect(
    {},
    { onOpen: (handle) => handle.defaultSafeIntegers().function('twice', (n) => n * 2n) },
  );
  expect(await db.query(sql`select twice(${21}) as n`).all()).toEqual([{ n: 42 }]);
  await expect(target.connect({}, { onOpen: async () => {} }).run('select 1')).rejects.toThrow(
    'must not be async',
  );
});

test('readOnly reads, also in a transaction, and never writes', async () => {
  await target.connect().run('create table notes (n integer); insert into notes values (1)');
  for (const options of [{ readOnly: true }, { pragmas: { query_only: 'on' } }]) {
    const db = target.connect({}, options);
    expect(await db.transaction(() => db.from('notes').count())).toBe(1);
    expect(await db.transaction(() => db.from('notes').count(), { readOnly: true })).toBe(1);
    await expect(db.run('delete from notes')).rejects.toThrow('read-only');
  }
});

test('a file that cannot be opened is a ConnectionError, and a later call tries again', async () => {
  const db = target.connect({}, { mustExist: true });
  await expect(db.run('select 1')).rejects.toThrow(ConnectionError);
  expect(existsSync(target.url)).toBe(false);
  writeFileSync(target.url, 'This is a letter, and no database at all. '.repeat(10));
  await expect(target.connect().from('a').all()).rejects.toThrow(ConnectionError);
  writeFileSync(target.url, '');
  expect(await pragma(db, 'user_version')).toBe(0);
  await expect(connect(sqlite(join(target.url, 'no', 'a.db'))).run('select 1')).rejects.toThrow(
    /a\.db.*its folder exists/,
  );
});

test.each([
  [[':memory:', { readonly: true }], 'Did you mean "readOnly"?'],
  [['a.db', { readOnly: 'false' }], 'must be a boolean'],
  [['a.db', { busyTimeout: -1 }], 'busyTimeout'],
  [['a.db', { pragmas: { busy_timeout: 9 } }], 'Use the option busyTimeout'],
  [['a.db', { pragmas: { cache_size: null } }], 'cache_size'],
  [[':memory:', { readOnly: true }], 'need a file'],
  [[''], 'names no file'],
  [[{ path: 'a.db' }], 'got an object'],
  [['postgres://localhost/app'], 'plain path'],
])('sqlite(...%j) is refused', (args, message) => {
  expect(() => sqlite(...args)).toThrow(UsageError);
  expect(() => sqlite(...args)).toThrow(message);
});

test('every way to name a file gives one identity, and each database in memory has its own', () => {
  const link = join(dirname(target.url), 'link');
  symlinkSync(dirname(target.url), link);
  const names = [target.url, relative('.', target.url), join(link, 'test.db'), pathToFileURL(target.url)];
  expect(new Set(names.map((name) => sqlite(name).identity)).size).toBe(1);
  expect(sqlite().identity).not.toBe(sqlite().identity);
});
