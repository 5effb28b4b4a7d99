import { connect, DatabaseError, LockTimeout, UnsupportedError } from '@relset/dataset';
import {
  dumpSchema,
  migrate,
  type MigrationDatabase,
  migrationStatus,
  rollback,
  schema,
} from '@relset/schema';
import { check, col, t, table, unique } from '@relset/sql-ast';
import { postgresTarget, thirdDialect } from '@relset/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { appliedIn, creating, folderOf, names } from './migrations/support.js';
import { thirdPart } from './third-part.js';

const target = postgresTarget();
const albums = table('albums', { id: t.id(), title: t.text(), year: t.integer().nullable() });

function open(changes: Parameters<typeof thirdDialect>[1], on = target) {
  const db = connect(thirdDialect(on.adapter(), changes));
  onTestFinished(() => db.close());
  return db;
}

test('a database without a part is refused by name, before anything is sent', async () => {
  const db = open({});
  const refusal = /Third.*"third" has no part for "schema"/s;
  expect(() => db.use(schema())).toThrow(UnsupportedError);
  expect(() => db.use(schema())).toThrow(refusal);
  const options = { dir: 'absent' };
  for (const run of [migrate, rollback, migrationStatus])
    await expect(run(db, options)).rejects.toThrow(refusal);
  await expect(dumpSchema(db)).rejects.toThrow(refusal);
});

describe.each([
  ['with', {}],
  ['without', { 'transactional DDL': '' }],
])('a database with its own part, %s transactional DDL', (_, lacks) => {
  const third = (on = target) => open({ parts: [thirdPart], lacks }, on).use(schema());

  test('creates and alters a table by its own hooks and the standard ones', async () => {
    const db = third();
    await db.createTable(albums);
    await db.createTable(albums, { ifNotExists: true });
    await expect(db.run(`insert into albums (id, title) values (7, 'a')`)).rejects.toThrow(/non-DEFAULT/);
    await db.run(`insert into albums (title, year) values ('a', 1970)`);
    await db.alterTable(albums, (a) =>
      a
        .addColumn('format', t.enum(['cd', 'lp']).default('cd').unique())
        .setType('year', t.text())
        .setDefault('year', 'unknown')
        .setNotNull('year')
        .renameColumn('title', 'name')
        .dropConstraint(unique(['format'])),
    );
    await db.renameTable(albums, 'records');
    await db.run(`insert into records (name) values ('b')`);
    await expect(db.run(`update records set format = 'tape'`)).rejects.toThrow(DatabaseError);
    await db.createView('shelf', db.from('records'));
    expect(await db.from('shelf').order('id').all()).toEqual([
      { id: 1, name: 'a', year: '1970', format: 'cd' },
      { id: 2, name: 'b', year: 'unknown', format: 'cd' },
    ]);
    await db.dropView('shelf');
    await db.dropTable('records');
    expect(await db.tables()).toEqual([]);
  });

  test('refuses by name what its part does not offer', async () => {
    const db = third();
    await db.createTable(albums);
    const recent = col('year').gt(2000);
    await expect(db.alterTable(albums, (a) => a.addIndex(['title'], { where: recent }))).rejects.toThrow(
      /partial indexes.*Index a generated column/s,
    );
    await expect(db.alterTable(albums, (a) => a.dropConstraint(check(recent)))).rejects.toThrow(
      /by its name/,
    );
    await expect(db.dropTable(albums, { cascade: true })).rejects.toThrow(UnsupportedError);
    expect(await db.tables()).toEqual(['albums']);
  });

  test('migrates under its lock, and rolls back', async () => {
    const db = third();
    let rival: unknown;
    const migrations = {
      '1_albums': { change: (db: MigrationDatabase) => db.createTable(albums) },
      '2_notes': creating('notes'),
      '3_rival': {
        up: async () => (rival = await migrate(third(), { migrations: {}, lockTimeout: 0 }).catch((e) => e)),
        down() {},
      },
    };
    await migrate(db, { migrations });
    expect(rival).toBeInstanceOf(LockTimeout);
    expect(await appliedIn(db)).toEqual(Object.keys(migrations));
    expect(await db.tables()).toEqual(['albums', 'notes', 'relset_migrations']);
    await rollback(db, { migrations, to: 0 });
    expect([await db.tables(), await appliedIn(db)]).toEqual([['relset_migrations'], []]);
  });

  test('has a dump that makes the same table, and warns of what it cannot state', async () => {
    const db = third();
    await db.createTable(albums);
    await db.alterTable(albums, (a) => a.addConstraint(unique(['title', 'year'])).setDefault('year', 2000));
    const { source, warnings } = await dumpSchema(db);
    const copy = third(await target.another());
    await migrate(copy, { dir: folderOf({ '1_schema.ts': source }) });
    expect([await copy.describeTable('albums'), warnings]).toEqual([await db.describeTable('albums'), []]);

    await db.run('alter table albums add column ticket integer generated always as identity');
    expect((await dumpSchema(db)).warnings).toEqual(['Left out (auto-increment): ticket on albums.']);
  });
});

describe('without transactional DDL', () => {
  const third = () => open({ parts: [thirdPart], lacks: { 'transactional DDL': '' } }).use(schema());
  const halfway = {
    async up(db: MigrationDatabase) {
      await db.createTable(albums);
      await db.from(albums).count();
      await db.transaction(() => db.run('delete from albums').then(() => Promise.reject())).catch(() => {});
      await db.alterTable(albums, (a) => a.dropColumn('year').dropColumn('absent'));
    },
  };
  const migrations = { '1_notes': creating('notes'), '2_albums': halfway, '3_tags': creating('tags') };

  test('DDL inside a transaction is refused', async () => {
    const db = third();
    await expect(db.transaction(() => db.createTable(albums))).rejects.toThrow(/transactional DDL/);
    expect(await db.tables()).toEqual([]);
  });

  test('an operation that fails halfway says what it applied', async () => {
    const db = third();
    await db.createTable(albums);
    await expect(db.alterTable(albums, (a) => a.dropColumn('year').dropColumn('absent'))).rejects.toThrow(
      /These statements were applied:\n {2}alter table "albums" drop column "year"$/,
    );
    expect(names(await db.columns(albums))).toEqual(['id', 'title']);
  });

  test('a migration that fails halfway lists what stays, once', async () => {
    const db = third();
    const { message } = await migrate(db, { migrations }).catch((error) => error);
    expect(message.split('\n').filter((line: string) => line.startsWith('  '))).toEqual([
      expect.stringContaining('create table "albums"'),
      '  alter table "albums" drop column "year"',
    ]);
    expect(names(await db.columns(albums))).toEqual(['id', 'title']);
    expect((await migrationStatus(db, { migrations })).map(({ state }) => state)).toEqual([
      'applied',
      'pending',
      'pending',
    ]);
  });

  test('such a migration stops later runs until it is marked as applied', async () => {
    const db = third();
    await expect(migrate(db, { migrations })).rejects.toThrow('2_albums failed');
    for (const run of [migrate, rollback])
      await expect(run(db, { migrations })).rejects.toThrow('2_albums stopped halfway');
    await migrate(db, { migrations, markApplied: true, to: 2 });
    expect(names(await migrate(db, { migrations }))).toEqual(['3_tags']);
    expect(await appliedIn(db)).toEqual(Object.keys(migrations));
  });

  test('a rollback that fails halfway stops later runs until its row is deleted', async () => {
    const db = third();
    const migrations = {
      '1_a': { ...creating('a'), down: (db: MigrationDatabase) => db.dropTable(['a', 'absent']) },
    };
    await migrate(db, { migrations });
    await expect(rollback(db, { migrations })).rejects.toThrow('applied:\n  drop table "a"');
    await expect(migrate(db, { migrations })).rejects.toThrow('1_a stopped halfway');
    await db.run('delete from relset_migrations');
    await migrate(db, { migrations });
    expect(await db.tables()).toEqual(['a', 'relset_migrations']);
  });
});
