import { migrate, type Migration, rollback, schema } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { appliedIn, creating, tablesOf } from './support.js';

const artists = table('artists', { id: t.id(), name: t.text() });
const albums = table('albums', { id: t.id(), artist: t.integer().references(() => artists.id) });
const first: Migration = { change: (db) => db.createTable(artists) };

eachDatabase('reversing a change', (target) => {
  test('its steps are undone last first, and the rows of what was there stay', async () => {
    const db = target.connect().use(schema());
    const second: Migration = {
      async change(db) {
        await db.createTable(albums);
        await db.alterTable('artists', (a) =>
          a.addColumn('born', t.integer().nullable()).addIndex(['born']).renameColumn('name', 'title'),
        );
        await db.renameTable('albums', 'records');
        await db.createView('titles', db.from('artists').select('title'));
      },
    };
    const migrations = { '1_first': first, '2_second': second };
    await migrate(db, { migrations, to: 1 });
    await db.from(artists).insert({ name: 'Nina' });
    const before = await db.describeSchema();
    await migrate(db, { migrations });
    expect(await db.from('titles').all()).toEqual([{ title: 'Nina' }]);
    await rollback(db, { migrations });
    expect(await db.describeSchema()).toEqual(before);
    expect(await db.from(artists).all()).toEqual([{ id: 1, name: 'Nina' }]);
  });

  test.each<[string, Migration, string]>([
    ['a dropped table', { change: (db) => db.dropTable('spare') }, 'dropTable() is irreversible'],
    [
      'raw SQL',
      { change: (db) => db.run('insert into spare values (1)') },
      '"insert into spare values (1)" is irreversible',
    ],
    [
      'a swallowed write',
      {
        change: (db) =>
          db
            .from(artists)
            .insert({ name: 'A' })
            .catch(() => {}),
      },
      'irreversible',
    ],
    ['a read', { change: (db) => db.from(artists).count() }, 'irreversible'],
    ['no down', { up: () => {} }, 'exports no "down"'],
  ])('%s stops the whole rollback before anything changes', async (_, second, message) => {
    const db = target.connect();
    const migrations = {
      '0_spare': creating('spare'),
      '1_first': first,
      '2_second': second,
      '3_c': creating('c'),
    };
    await migrate(db, { migrations });
    target.log.length = 0;
    const attempt = rollback(db, { migrations, steps: 2 });
    await expect(attempt).rejects.toThrow('2_second cannot be rolled back');
    await expect(attempt).rejects.toThrow(message);
    expect(target.log.filter(({ text }) => /^(insert|drop|delete)/.test(text))).toEqual([]);
    expect(await appliedIn(db)).toHaveLength(4);
  });
});

eachDatabase('a dry run', (target) => {
  test('gives the SQL with its values, and creates not even the history', async () => {
    const db = target.connect();
    const seed: Migration = {
      transaction: false,
      async up(db) {
        await db.run(`create index by_name on artists (name${target.kind === 'mysql' ? '(9)' : ''})`);
        await db.from(artists).insertMany([{ name: "O'Day" }, { name: 'Nina' }]);
        await db.from(artists).where({ name: 'Nina' }).update({ name: 'Simone' });
      },
    };
    const steps = await migrate(db, { migrations: { '1_first': first, '2_seed': seed }, dryRun: true });
    expect(await tablesOf(db)).toEqual([]);
    for (const text of steps.flatMap((step) => step.statements!)) await db.run(text);
    expect(await db.from(artists).order('id').pluck('name')).toEqual(["O'Day", 'Simone']);
    expect(await tablesOf(db)).toEqual(['artists']);
  });

  test('reads real rows, holds back a query that writes, and says where it cannot go on', async () => {
    const db = target.connect();
    await migrate(db, { migrations: { '1_first': first } });
    await db.from(artists).insert({ name: 'Nina' });
    const data: Migration = {
      async up(db) {
        for (const { id } of await db.from(artists).all())
          await db.run(sql`delete from artists where id = ${id}`);
        await db.query(sql`insert into artists (name) values ('Raw') returning id`).all();
        const { id } = await db.from(artists).insert({ name: 'Ella' });
        await db.from(albums).insert({ artist: id });
      },
    };
    const [step] = await migrate(db, { migrations: { '1_first': first, '2_data': data }, dryRun: true });
    expect(step!.statements).toEqual([
      expect.stringMatching(/^delete from artists where id = 1/),
      expect.stringContaining("'Raw'"),
      expect.stringContaining("'Ella'"),
      expect.stringMatching(/^-- The rest needs the results/),
    ]);
    expect(await db.from(artists).insert({ name: 'Next' })).toEqual({ id: 2, name: 'Next' });
    expect(await db.from(artists).count()).toBe(2);
    expect(await appliedIn(db)).toEqual(['1_first']);
  });

  test('of a rollback changes nothing either, and a faulty migration still fails', async () => {
    const db = target.connect();
    await migrate(db, { migrations: { '1_first': first } });
    const [step] = await rollback(db, { migrations: { '1_first': first }, dryRun: true });
    expect(step!.statements).toEqual([portableSql(target, 'drop table "artists"')]);
    expect(await tablesOf(db)).toEqual(['artists', 'relset_migrations']);
    const migrations = {
      '1_first': first,
      '2_bad': { up: (db) => db.createTable('nothing') } satisfies Migration,
    };
    await expect(migrate(db, { migrations, dryRun: true })).rejects.toThrow('2_bad failed');
  });
});
