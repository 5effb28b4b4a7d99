import { ForeignKeyViolation } from '@relset/dataset';
import { type Migration, migrate, rollback, schema } from '@relset/schema';
import { unique } from '@relset/sql-ast';
import { eachDatabase, portableSql, sqliteTarget, type Target } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { appliedIn } from './support.js';

async function albumsIn(target: Target) {
  const db = target.connect().use(schema());
  await db.run(
    portableSql(
      target,
      `create table albums (id integer primary key, title text);
    create table tracks (album integer references albums on delete cascade on update cascade);
    create table reviews (album integer references albums on delete set null on update cascade);
    insert into albums values (1, 'A'), (2, 'B'); insert into tracks values (1), (2); insert into reviews values (1)`,
    ),
  );
  return {
    db,
    apply: (up: Migration['up']) => migrate(db, { migrations: { '1_a': { up } } }),
    children: async () => [
      await db.from('tracks').order('album').pluck('album'),
      await db.from('reviews').pluck('album'),
    ],
  };
}

eachDatabase('foreign keys in a data migration', (target) => {
  test('ON DELETE and ON UPDATE actions fire, also where the parent comes back', async () => {
    const { apply, children } = await albumsIn(target);
    await apply(async (db) => {
      await db.run(`delete from albums where id = 1; insert into albums values (1, 'Another')`);
      await db.run('update albums set id = 7 where id = 2');
    });
    expect(await children()).toEqual([[7], [null]]);
  });

  test('rows that are written before a change of the table are written once', async () => {
    const { db, apply, children } = await albumsIn(target);
    await apply(async (db) => {
      await db.run('insert into tracks values (2)');
      await db.alterTable('albums', (a) => a.setNotNull('title'));
    });
    expect(await children()).toEqual([[1, 2, 2], [1]]);
    expect(await appliedIn(db)).toEqual(['1_a']);
  });
});

describe('foreign keys in a SQLite migration', () => {
  const target = sqliteTarget();
  const byHand = `create table next (id integer primary key, title text not null); insert into next select * from albums;
    DROP /* the old one */ TABLE albums; alter table next rename to albums`;

  test.each(['its own', "the application's"])(
    'a rebuild by hand on %s database keeps the rows that refer to the table',
    async (whose) => {
      const { db, apply, children } = await albumsIn(target);
      await apply((own) => (whose === 'its own' ? own : db).run(byHand));
      expect(await children()).toEqual([[1, 2], [1]]);
      expect((await db.columns('albums'))[1]!.nullable).toBe(false);
    },
  );

  test('a migration that catches every error still gets its rebuild', async () => {
    const { db, apply } = await albumsIn(target);
    await apply((db) => db.alterTable('albums', (a) => a.setNotNull('title')).catch(() => {}));
    expect((await db.columns('albums'))[1]!.nullable).toBe(false);
  });

  test('one that rebuilds and leaves orphans changes nothing, whatever other keys are malformed', async () => {
    const { db, apply, children } = await albumsIn(target);
    await db.run('create table loose (title text references albums (title))');
    const failing = apply(async (db) => {
      await db.alterTable('albums', (a) => a.setNotNull('title'));
      await db.run('delete from albums where id = 2');
    });
    await expect(failing).rejects.toThrow('A row of "tracks" would refer to no row of "albums"');
    expect(await db.from('albums').count()).toBe(2);
    await apply((db) => db.alterTable('albums', (a) => a.setNotNull('title')));
    expect(await children()).toEqual([[1, 2], [1]]);
  });

  test('the unique constraint that a key needs cannot be dropped', async () => {
    const db = target.connect().use(schema());
    await db.run('create table a (code text unique); create table b (code text references a (code))');
    await expect(db.alterTable('a', (a) => a.dropConstraint(unique(['code'])))).rejects.toThrow(
      'A foreign key of "b" would refer to columns that are not unique',
    );
    expect((await db.describeTable('a')).uniqueConstraints).toHaveLength(1);
  });
});

eachDatabase('a migration with foreignKeys = false', (target) => {
  test.each([true, false])('runs once in each direction, with transaction = %s', async (transaction) => {
    const { db, children } = await albumsIn(target);
    let runs = 0;
    const change = (db) => (runs++, db.alterTable('albums', (a) => a.setNotNull('title')));
    const migrations = { '1_a': { foreignKeys: false, transaction, up: change, down: change } };
    const [preview] = await migrate(db, { migrations, dryRun: true });
    expect(preview.statements[0].includes('migration runs with foreign keys off')).toBe(
      target.kind === 'sqlite',
    );
    await migrate(db, { migrations });
    migrations['1_a'].down = (db) => (runs++, db.alterTable('albums', (a) => a.setNullable('title')));
    await rollback(db, { migrations });
    expect([runs, await children()]).toEqual([3, [[1, 2], [1]]]);
    await expect(db.run('insert into tracks values (9)')).rejects.toThrow(ForeignKeyViolation);
  });

  test.each([true, false])('fails if it breaks a key, with transaction = %s', async (transaction) => {
    const { db } = await albumsIn(target);
    const up = (db) => db.run('insert into tracks values (9)');
    const failing = migrate(db, { migrations: { '1_a': { foreignKeys: false, transaction, up } } });
    await expect(failing).rejects.toMatchObject({ cause: expect.any(ForeignKeyViolation) });
    expect(await appliedIn(db)).toEqual([]);
    if (transaction) expect(await db.from('tracks').count()).toBe(2);
    await expect(up(db)).rejects.toThrow(ForeignKeyViolation);
  });

  test('a near miss is refused, and a list of that name is no declaration', async () => {
    const db = target.connect();
    const run = (exports) => migrate(db, { migrations: { '1_a': { up() {}, ...exports } } });
    await expect(run({ foreignKey: false })).rejects.toThrow('Did you mean "foreignKeys"?');
    await expect(run({ foreignKeys: 'off' })).rejects.toThrow('must be true or false');
    expect(await run({ foreignKeys: ['album'] })).toHaveLength(1);
  });
});
