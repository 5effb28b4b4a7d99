import { associations, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { t, table } from '@relset/sql-ast';
import { accessOf, queryOf } from '@relset/dataset/plugin';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
eachDatabase('associations over text keys', (target) => {
  test('are plain reads, and are cached until their rows change', async () => {
    const db = target.connect().use(queryCache({ store: memoryStore() }));
    await db.run(
      portableSql(
        target,
        `create table users (name text primary key); insert into users values ('kit'); create table events (id integer primary key, name text); insert into events values (1,'kit')`,
      ),
    );
    const Event = model(db, table('events', { id: t.integer().primaryKey(), name: t.text().index() }));
    class User extends model(db, table('users', { name: t.text().primaryKey() })).use(associations()) {
      get associations() {
        return { events: oneToMany(Event, { key: 'name' }) };
      }
    }
    const run = async () => {
      const u = await User.query().whereRelated('events').eager({ events: true }).cached().all();
      await u[0].related('events').cached().all();
      return u[0];
    };
    const u = await run();
    target.log.length = 0;
    await run();
    expect(target.log.map((e) => e.text)).toEqual([]);
    expect(accessOf(queryOf(u.related('events')))).toBe('read');
    expect(accessOf(queryOf(User.query().whereRelated('events')))).toBe('read');
    await Event.create({ id: 2, name: 'kit' });
    expect((await run()).events).toHaveLength(2);
  });
});
