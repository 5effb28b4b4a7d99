import { existsSync } from 'node:fs';
import { LockTimeout } from '@relset/dataset';
import { migrate, type Migration } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { eachDatabase, postgresTarget, spawnScript, sqliteTarget, type Target } from '@relset/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { appliedIn, creating, names, tablesOf } from './support.js';

/** A process that migrates. `gate()` in a migration waits for a line on its input. */
function migrator(target: Target, migrations: string) {
  const adapter = target.kind === 'postgres' ? 'pg' : target.kind;
  const script = spawnScript(`
    import { once } from 'node:events';
    import { ${target.kind} } from '@relset/adapter-${adapter}';
    import { connect } from '@relset/dataset';
    import { migrate } from '@relset/schema';
    const gate = () => (console.log('holding'), once(process.stdin, 'data'));
    const db = connect(${target.kind}(${JSON.stringify(target.url)}));
    const steps = await migrate(db, { migrations: ${migrations}, onWait: () => console.log('waiting') });
    console.log('applied', steps.length);
    await db.close();
    process.exit(0);`);
  script.child.stdin.on('error', () => {});
  onTestFinished(async () => void (await script.kill()));
  return script;
}

eachDatabase('concurrent migrators', (target) => {
  test('three processes migrate an empty database: one row, one valid index, and no deadlock', async () => {
    const concurrently = target.kind === 'postgres' ? 'concurrently' : '';
    const migrations = `{
      '1_row': { up: (db) => db.run('create table a (n integer); insert into a values (1)').then(gate) },
      '2_index': { transaction: false, up: (db) => db.run('create index ${concurrently} by_n on a (n)') },
    }`;
    const scripts = [1, 2, 3].map(() => migrator(target, migrations));
    await Promise.all(scripts.map((script) => script.waitFor(/holding|waiting/)));
    for (const script of scripts) script.child.stdin.write('go\n');
    const results = await Promise.all(scripts.map((script) => script.exited));
    expect(results.map(({ stdout, stderr }) => stdout + stderr).sort()).toEqual([
      'holding\napplied 2\n',
      'waiting\napplied 0\n',
      'waiting\napplied 0\n',
    ]);
    const db = target.connect();
    expect(await db.from('a').count()).toBe(1);
    expect(await appliedIn(db)).toEqual(['1_row', '2_index']);
    const index =
      target.kind === 'postgres'
        ? sql`select 1 from pg_index where indexrelid = 'by_n'::regclass and indisvalid`
        : target.kind === 'mysql'
          ? sql`select 1 from information_schema.statistics where table_schema = database() and index_name = 'by_n'`
          : sql`select 1 from sqlite_schema where name = 'by_n'`;
    expect(await db.query(index).all()).toHaveLength(1);
  }, 60_000);

  test('a killed holder leaves no lock and no half of a migration', async () => {
    const holder = migrator(
      target,
      `{ '1_a': { up: (db) => db.run('create table half (n integer)').then(gate) } }`,
    );
    await holder.waitFor('holding');
    const db = target.connect();
    const migrations = { '1_a': creating('a') };
    await expect(migrate(db, { migrations, lockTimeout: 0 })).rejects.toThrow(LockTimeout);
    expect(names(await migrate(db, { migrations, onWait: () => void holder.kill() }))).toEqual(['1_a']);
    expect(await tablesOf(db)).toEqual(['a', 'relset_migrations']);
  }, 60_000);

  test('callers in one process, on one database object or several, apply each migration once', async () => {
    const shared = target.connect();
    const migrations = {
      '1_a': creating('a'),
      '2_b': { ...creating('b'), transaction: false },
      '3_c': creating('c'),
    };
    const all = [shared, shared, target.connect(), target.connect(), target.connect()];
    const runs = await Promise.all(all.map((db) => migrate(db, { migrations })));
    expect(names(runs.flat())).toEqual(['1_a', '2_b', '3_c']);
  });
});

describe('the lock file', () => {
  const target = sqliteTarget();

  test('still excludes others after a migration has switched all attached files to WAL', async () => {
    const rival = () => migrate(target.connect(), { migrations: {}, allowMissing: true, lockTimeout: 0 });
    const excludes = { up: () => expect(rival()).rejects.toThrow(LockTimeout) };
    const wal: Migration = { transaction: false, up: (db) => db.run('pragma journal_mode = wal') };
    const migrations = { '1_wal': wal, '2_same_run': excludes, '3_next_run': excludes };
    await migrate(target.connect(), { migrations, to: 2 });
    expect(names(await migrate(target.connect(), { migrations }))).toEqual(['3_next_run']);
    expect(existsSync(`${target.url}-migration-lock`)).toBe(true);
  });
});

describe('the advisory lock', () => {
  const target = postgresTarget();

  test('has the key of the first release, and is gone afterwards', async () => {
    const db = target.connect();
    const locks = db.query(sql`select (classid::bigint << 32 | objid::bigint)::text as key from pg_locks
      where locktype = 'advisory' and database = (select oid from pg_database where datname = current_database())`);
    let held: unknown;
    await migrate(db, { migrations: { '1_a': { up: async () => (held = await locks.pluck('key')) } } });
    expect(held).toEqual(['-8103479032081762911']);
    expect(await locks.all()).toEqual([]);
  });
});
