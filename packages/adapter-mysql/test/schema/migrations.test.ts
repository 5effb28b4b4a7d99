import { type Database, LockTimeout, UnsupportedError } from '@relset/dataset';
import { migrate, type Migration, migrationStatus, rollback } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { targetOf } from '@relset/testing';
import { expect, test } from 'vitest';
import { open } from './support.js';

const target = targetOf('mysql');
const albums = table('albums', { id: t.id() });

test('DDL in a transaction is refused, and commits nothing', async () => {
  const { db, plain } = open(target);
  await plain('create table x (n int)');
  for (const ddl of [
    () => db.createTable(albums),
    () => db.alterTable('x', (a) => a.addIndex(['n'])),
    () => db.run('drop table x'),
  ])
    await expect(db.transaction(() => db.run('insert into x values (1)').then(ddl))).rejects.toThrow(
      UnsupportedError,
    );
  expect([await plain('select * from x'), await db.tables()]).toEqual([[], ['x']]);
});

function failingOnce() {
  const seen = { runs: 0 };
  const half: Migration = {
    async up(db) {
      await db.createTable(albums);
      await db.run('insert into albums values (1)');
      if (seen.runs++ === 0) await db.run('create table tags (n int); create table albums (n int)');
    },
  };
  return { seen, migrations: { '1_half': half, '2_next': { up: () => {} } } };
}

test('a migration that fails halfway says what it applied, and does not run again', async () => {
  const { db } = open(target);
  const { seen, migrations } = failingOnce();
  const { message } = await migrate(db, { migrations }).catch((error) => error);
  expect(message.split('\n').slice(1)).toEqual([
    'MySQL cannot undo DDL. These statements were applied:',
    expect.stringMatching(/^ {2}create table `albums`/),
    '  insert into albums values (1)',
    '  (perhaps, or in part) create table tags (n int); create table albums (n int)',
    expect.stringContaining('--mark-applied --to 1_half'),
  ]);
  for (const run of [migrate, rollback])
    await expect(run(target.connect(), { migrations })).rejects.toThrow('1_half stopped halfway');
  expect(await migrationStatus(db, { migrations })).toEqual([
    { name: '1_half', state: 'pending', appliedAt: null, unfinished: true },
    { name: '2_next', state: 'pending', appliedAt: null },
  ]);
  await migrate(db, { migrations, markApplied: true, to: 1 });
  expect(await migrate(db, { migrations })).toMatchObject([{ name: '2_next' }]);
  expect(seen.runs).toBe(1);
});

test('it runs again once its changes and its row are gone', async () => {
  const { db, plain } = open(target);
  const { migrations } = failingOnce();
  await expect(migrate(db, { migrations })).rejects.toThrow('1_half failed');
  await plain('drop table albums, tags; delete from relset_migrations where position = 0');
  expect(await migrate(db, { migrations })).toHaveLength(2);
});

test('one that fails before it has changed anything leaves the history as it was', async () => {
  const { db, plain } = open(target);
  const fail = (db) => db.dropTable('absent');
  const migrations = { '1_a': { up: () => {}, down: fail }, '2_b': { up: fail } };
  await expect(migrate(db, { migrations })).rejects.toThrow('It changed nothing.');
  const history = await plain('select * from relset_migrations');
  await expect(rollback(db, { migrations })).rejects.toThrow('It changed nothing.');
  expect([await plain('select * from relset_migrations'), history]).toMatchObject([
    history,
    [{ name: '1_a', position: 1 }],
  ]);
});

test('the lock outlasts DDL and is for one database, and a killed holder leaves its migration unfinished', async () => {
  const { db, plain } = open(target);
  const elsewhere = (await target.another()).connect();
  const quick = { migrations: { '1_a': { up: () => {} } }, lockTimeout: 0 };
  const up: Migration['up'] = async (held) => {
    await held.createTable(albums);
    await expect(migrate(target.connect(), quick)).rejects.toThrow(LockTimeout);
    expect(await migrate(elsewhere, quick)).toHaveLength(1);
    await plain(`kill ${String(await held.query(sql`select connection_id() as id`).get('id'))}`);
    await held.dropTable(albums);
  };
  await expect(migrate(db, { migrations: { '1_a': { up } } })).rejects.toMatchObject({
    cause: { name: expect.stringMatching(/Connection|Outcome/) },
  });
  await expect(migrate(db, { migrations: quick.migrations })).rejects.toThrow('1_a stopped halfway');
});

test.each<[string, string, (db: Database, application: Database) => Promise<unknown>]>([
  ['a MyISAM table', 'alter table x engine MyISAM', (db) => db.run('insert into x values (1), (1)')],
  [
    'a MyISAM table in a transaction',
    'alter table x engine MyISAM',
    (db) => db.transaction(() => db.run('insert into x values (1), (1)')),
  ],
  [
    'a procedure',
    'create procedure p() begin insert into x values (1); insert into x values (1); end',
    (db) => db.run('call p()'),
  ],
  [
    "the application's database",
    'do 0',
    (db, application) => application.run('insert into x values (1)').then(() => db.dropTable('absent')),
  ],
])('one that fails after a write through %s is unfinished', async (_, setup, up) => {
  const { db, plain } = open(target);
  await plain(`create table x (n int primary key); ${setup}`);
  const migrations = { '1_a': { up: (given) => up(given, db) } };
  await expect(migrate(db, { migrations })).rejects.toThrow(/\(perhaps, or in part\) (insert|call)/);
  expect(await plain('select * from x')).toEqual([{ n: 1 }]);
  await expect(migrate(db, { migrations })).rejects.toThrow('1_a stopped halfway');
});

test('a write that InnoDB has undone is no change, and neither is a setting of the session', async () => {
  const { db, plain } = open(target);
  await plain(
    `set sql_mode = ''; create table x (n int unique, at date default 0); insert into x (n) values (null)`,
  );
  for (const up of [
    (db) => db.run('insert into x values (1, null), (1, null)'),
    (db) => db.transaction(() => db.run('insert into x values (1, null)').then(() => db.run('wrong'))),
    (db) => db.alterTable('x', (a) => a.setNotNull('n')),
  ])
    await expect(migrate(db, { migrations: { '1_a': { up } } })).rejects.toThrow('It changed nothing.');
});
