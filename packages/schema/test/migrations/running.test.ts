import { Rollback, UniqueViolation } from '@relset/dataset';
import { migrate, type Migration, MigrationError, migrationStatus, rollback } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { appliedIn, creating, names, tablesOf } from './support.js';

const three = { '1_a': creating('a'), '2_b': creating('b'), '10_c': creating('c') };

eachDatabase('running migrations', (target) => {
  test('pending migrations run once, in the order of their numbers, on a pool of one', async () => {
    const db = target.connect({}, target.kind === 'sqlite' ? {} : { max: 1 });
    const events: string[] = [];
    const steps = await migrate(db, {
      migrations: three,
      to: 2,
      onStart: ({ name }) => events.push(`start ${name}`),
      onStep: ({ name }) => events.push(`end ${name}`),
    });
    expect(steps[0]).toEqual({ name: '1_a', direction: 'up', duration: expect.any(Number) });
    expect(events).toEqual(['start 1_a', 'end 1_a', 'start 2_b', 'end 2_b']);
    expect(names(await migrate(db, { migrations: three }))).toEqual(['10_c']);
    expect(await migrate(db, { migrations: three })).toEqual([]);
    expect(await tablesOf(db)).toEqual(['a', 'b', 'c', 'relset_migrations']);
  });

  test('a rollback reverts one, a number of steps, or all after a named one', async () => {
    const db = target.connect();
    const migrations = { ...three, '11_d': creating('d'), '12_e': creating('e') };
    await migrate(db, { migrations });
    expect(names(await rollback(db, { migrations }))).toEqual(['12_e']);
    expect(names(await rollback(db, { migrations, steps: 2 }))).toEqual(['11_d', '10_c']);
    expect(names(await rollback(db, { migrations, to: '1_a' }))).toEqual(['2_b']);
    expect(names(await rollback(db, { migrations, to: 0 }))).toEqual(['1_a']);
    expect(await rollback(db, { migrations })).toEqual([]);
    expect(await tablesOf(db)).toEqual(['relset_migrations']);
    await expect(migrate(db, { migrations, to: '2_x' })).rejects.toThrow('Did you mean "2_b"?');
  });

  test('a failed migration is undone, earlier ones stay, and later ones do not run', async () => {
    const db = target.connect();
    const up = 'create table b (n integer unique); insert into b values (1), (1)';
    const error = await migrate(db, { migrations: { ...three, '2_b': { up: (db) => db.run(up) } } }).catch(
      (e) => e,
    );
    expect(error).toBeInstanceOf(MigrationError);
    expect(error).toMatchObject({ migrations: ['2_b'], cause: expect.any(UniqueViolation) });
    expect(await tablesOf(db)).toEqual(['a', 'relset_migrations']);
    expect(names(await migrate(target.connect(), { migrations: three, lockTimeout: 0 }))).toEqual([
      '2_b',
      '10_c',
    ]);
  });

  test('a migration that throws Rollback has failed', async () => {
    const db = target.connect();
    const migrations = { ...three, '2_b': { up: () => Promise.reject(new Rollback()) } };
    await expect(migrate(db, { migrations })).rejects.toThrow('The migration 2_b failed');
    expect(await appliedIn(db)).toEqual(['1_a']);
  });

  test('a migration without a transaction keeps its first steps after a failure, and is not recorded', async () => {
    const db = target.connect();
    const half: Migration = {
      transaction: false,
      async up(db) {
        await db.run('create table a (n integer)');
        await db.run('select * from absent');
      },
    };
    await expect(migrate(db, { migrations: { '1_a': half } })).rejects.toThrow(
      /without a transaction|stopped halfway/,
    );
    expect(await tablesOf(db)).toEqual(['a', 'relset_migrations']);
    expect(await migrationStatus(db, { migrations: { '1_a': half } })).toMatchObject([{ appliedAt: null }]);
  });

  test('a migration from a branch is refused by name, applied on request, and rolled back first', async () => {
    const db = target.connect();
    await migrate(db, { migrations: three });
    const migrations = { ...three, '3_late': creating('late'), '11_d': creating('d') };
    await expect(migrate(db, { migrations })).rejects.toThrow(/3_late should have run before 10_c/);
    expect((await migrationStatus(db, { migrations })).map(({ state }) => state)).toEqual([
      'applied',
      'applied',
      'out of order',
      'applied',
      'pending',
    ]);
    expect(names(await migrate(db, { migrations, allowOutOfOrder: true, to: 10 }))).toEqual(['3_late']);
    expect(names(await rollback(db, { migrations }))).toEqual(['3_late']);
  });

  test('an applied migration without a file is named, also when another has taken its number', async () => {
    const db = target.connect();
    await migrate(db, { migrations: three });
    const { '10_c': _, ...rest } = three;
    await expect(migrate(db, { migrations: { ...rest, '10_x': creating('x') } })).rejects.toThrow(
      'without a file: 10_c',
    );
    await expect(rollback(db, { migrations: rest })).rejects.toThrow('without a file: 10_c');
    const migrations = { ...rest, '11_d': creating('d') };
    expect(names(await migrate(db, { migrations, allowMissing: true }))).toEqual(['11_d']);
  });

  test('asking for the status, or rolling nothing back, creates no history', async () => {
    const db = target.connect();
    expect(await migrationStatus(db, { migrations: { '1_a': creating('a') } })).toEqual([
      { name: '1_a', state: 'pending', appliedAt: null },
    ]);
    await rollback(db, { migrations: three });
    expect(await tablesOf(db)).toEqual([]);
  });

  test('the history keeps the format of the first release', async () => {
    const db = target.connect();
    const instant = target.kind === 'postgres' ? 'timestamptz' : 'timestamp';
    const [text, moment] =
      target.kind === 'mysql' ? ['varchar(255) collate utf8mb4_0900_bin', 'datetime(6)'] : ['text', instant];
    const create = portableSql(
      target,
      `("name" ${text} not null primary key, "position" integer not null, "applied_at" ${moment} not null)`,
    );
    const zone = target.kind === 'postgres' ? 'Z' : '';
    await db.run(
      `create table old ${create}; insert into old values ('1_a', 1, '2031-03-09 10:00:00${zone}')`,
    );
    await migrate(db, { migrations: three, table: 'old' });
    const [first] = await migrationStatus(db, { migrations: three, table: 'old' });
    expect(first).toEqual({ name: '1_a', state: 'applied', appliedAt: new Date('2031-03-09T10:00:00Z') });
    expect(await db.from('old').order('position').pluck('name', 'position')).toEqual([
      ['1_a', 1],
      ['2_b', 2],
      ['10_c', 3],
    ]);
    await migrate(db, { migrations: { '1_z': creating('z') } });
    expect(target.log.map(({ text }) => text).join('\n')).toContain(
      `${portableSql(target, '"relset_migrations"')} ${create}`,
    );
  });

  test('migrating inside a transaction is refused', async () => {
    const db = target.connect();
    await expect(db.transaction(() => migrate(db, { migrations: three }))).rejects.toThrow(
      'inside a transaction',
    );
  });
});

describe('running migrations on PostgreSQL', () => {
  const target = postgresTarget();
  const run = (text: string, transaction = true): Migration => ({ transaction, up: (db) => db.run(text) });
  const validity = `select indisvalid from pg_index where indexrelid = 'by_n'::regclass and indisvalid`;

  test('each migration commits on its own, so one run can add an enum value and use it', async () => {
    const db = target.connect();
    const migrations = {
      '10_type': run(`create type mood as enum ('sad'); create table a (n mood)`),
      '20_value': run(`alter type mood add value 'glad'`),
      '40_use': run(`insert into a values ('glad')`),
      '50_index': run('create index concurrently by_n on a (n)', false),
    };
    await migrate(db, { migrations });
    expect(await db.from('a').pluck('n')).toEqual(['glad']);
    expect(await db.run(validity)).toBe(1);
  });

  test('a concurrent build inside a transaction names the opt-out', async () => {
    const migrations = { '1_a': creating('a'), '2_index': run('create index concurrently on a (n)') };
    await expect(migrate(target.connect(), { migrations })).rejects.toThrow(
      'export const transaction = false',
    );
  });

  test('a failed concurrent build is not recorded, even when IF NOT EXISTS passes over its remains', async () => {
    const db = target.connect();
    const migrations = {
      '1_a': run('create table a (n integer); insert into a values (1), (1)'),
      '2_index': run('create unique index concurrently if not exists by_n on a (n)', false),
    };
    await expect(migrate(db, { migrations })).rejects.toMatchObject({ cause: expect.any(UniqueViolation) });
    await db.run('delete from a');
    await expect(migrate(db, { migrations })).rejects.toThrow('left the index "by_n" invalid');
    expect(await appliedIn(db)).toEqual(['1_a']);
    await db.run('drop index by_n');
    await migrate(db, { migrations });
    expect(await db.run(validity)).toBe(1);
  });

  test('each schema has its own history, which a change of the search path cannot lose', async () => {
    const db = target.connect();
    const migrations = { '1_a': creating('a'), '2_path': run(`set local search_path = ''`) };
    await migrate(db, { migrations });
    await db.run('create schema tenant');
    const tenant = target.connect({}, { searchPath: ['tenant', 'public'] });
    expect(names(await migrate(tenant, { migrations }))).toEqual(['1_a', '2_path']);
    expect(await db.from({ schema: 'tenant', name: 'a' }).count()).toBe(0);
  });
});

describe('running migrations on SQLite', () => {
  const target = sqliteTarget();

  test('a migration that rebuilds a table keeps the rows that refer to it, and keys come on again', async () => {
    const db = target.connect();
    await db.run(`create table albums (id integer primary key, title text);
      create table tracks (album integer references albums on delete cascade);
      create table reviews (album integer references albums on delete set null);
      insert into albums values (1, 'A'); insert into tracks values (1), (1); insert into reviews values (1)`);
    await migrate(db, {
      migrations: { '1_a': { change: (db) => db.alterTable('albums', (a) => a.setNotNull('title')) } },
    });
    expect(await db.from('tracks').pluck('album')).toEqual([1, 1]);
    expect(await db.from('reviews').pluck('album')).toEqual([1]);
    await expect(db.run('insert into albums values (2, null)')).rejects.toThrow(/null/i);
    await db.run('delete from albums');
    expect(await db.from('tracks').count()).toBe(0);
  });

  test('it works in WAL mode beside an open reader, with VACUUM, and with mustExist', async () => {
    const reader = target.connect({}, { pragmas: { journal_mode: 'wal' } });
    await reader.run('create table seen (n integer)');
    const db = target.connect({}, { mustExist: true });
    const migrations: Record<string, Migration> = {
      '1_a': { change: (db) => db.createTable(table('a', { id: t.id() })) },
      '2_vacuum': { transaction: false, up: (db) => db.run('vacuum') },
    };
    await migrate(db, { migrations });
    expect(await appliedIn(reader)).toEqual(['1_a', '2_vacuum']);
  });

  test("an attached database's history is not taken for its own", async () => {
    const other = await target.another();
    await migrate(other.connect(), { migrations: { '1_a': creating('a') } });
    const db = target.connect();
    await db.run(sql`attach database ${other.url} as other`);
    expect(await migrationStatus(db, { migrations: { '1_a': creating('a') } })).toMatchObject([
      { state: 'pending' },
    ]);
  });
});
