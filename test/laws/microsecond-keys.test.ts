import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql, targetOf } from '@relset/testing';
import { expect, test } from 'vitest';

const readings = table('readings', { at: t.timestamp().primaryKey(), level: t.integer() });
const alarms = table('alarms', {
  id: t.integer().primaryKey(),
  at: t.timestamp().references(() => readings.at),
});

eachDatabase('keys that are a microsecond apart', (target) => {
  const cold = targetOf('sqlite');

  async function setUp() {
    const db = target.connect().use(queryCache({ store: memoryStore() }));
    await db.run(
      portableSql(
        target,
        `create table readings (at timestamp primary key, level integer not null);
      create table alarms (id integer primary key, at timestamp not null references readings (at) on delete cascade);
      insert into readings values ('2031-03-09 10:30:00.000000', 0), ('2031-03-09 10:30:00.000001', 1), ('2031-03-09 10:30:00.000002', 2);
      insert into alarms select level, at from readings`,
      ),
    );
    class Reading extends model(db, readings)
      .use(associations())
      .use(identityMap())
      .use(archive({ to: cold.connect() })) {
      get associations() {
        return { alarms: oneToMany(Alarm) };
      }
    }
    class Alarm extends model(db, alarms).use(associations()) {
      get associations() {
        return { reading: manyToOne(Reading) };
      }
    }
    const levels = () => db.query(sql`select level from readings order by at`).pluck();
    return { db, Reading, Alarm, levels };
  }

  test('saving or destroying one leaves its neighbours alone', async () => {
    const { Reading, levels } = await setUp();
    await Reading.createArchiveTable();
    const [, second, third] = await Reading.query().order('at').all();
    await second.update({ level: 7 });
    await third.destroy();
    expect(await levels()).toEqual([0, 7]);
    await Reading.restoreArchived(third.at);
    expect(await levels()).toEqual([0, 7, 2]);
  });

  test('a Date that lost its microseconds on the way through a form is no change', async () => {
    const { Reading, Alarm } = await setUp();
    const alarm = await Alarm.findOrThrow(1);
    await alarm.update({ at: new Date(alarm.at.getTime()) });
    expect((await (await Alarm.findOrThrow(1)).load('reading')).level).toBe(1);
    await alarm.update({ at: (await Reading.query().where({ level: 2 }).firstOrThrow()).at });
    expect((await (await Alarm.findOrThrow(1)).load('reading')).level).toBe(2);
  });

  test('associations tell them apart, and a new child gets the very key', async () => {
    const { Reading, Alarm } = await setUp();
    for (const { at, level } of await Reading.query().all()) await Alarm.create({ id: level + 10, at });
    for (const loader of ['eager', 'eagerGraph']) {
      const loaded = await Reading.query().order('at')[loader]({ alarms: true }).all();
      expect(loaded.map((reading) => reading.alarms.map(({ id }) => id % 10))).toEqual([
        [0, 0],
        [1, 1],
        [2, 2],
      ]);
    }
  });

  test('so do the identity map and the cache', async () => {
    const { db, Reading } = await setUp();
    const cached = db.from(readings).cached();
    for (let round = 0; round < 2; round++) {
      for (const { at, level } of await cached.all())
        expect(await cached.where({ at }).pluck('level')).toEqual([level]);
    }
    expect(db.cacheStats().hits).toBe(4);
    await withIdentityMap(async () => {
      const all = await Reading.query().all();
      expect(new Set(all).size).toBe(3);
      for (const reading of all) expect(await Reading.find(reading.at)).toBe(reading);
    });
  });
});
