import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { idSet, withTables } from './support/music.js';

const users = table('users', { name: t.text().primaryKey() });
const events = table('events', { id: t.integer().primaryKey(), name: t.text() });
const CREATE_EVENTS = `create table events (id integer primary key, name text);
  insert into events values (1, 'kit'), (2, 'KIT'), (3, 'kit')`;

eachDatabase('keys outside a plain load', (target) => {
  test.each(['server', 'database'])(
    'text keys reach another %s, which lacks the table of the owner',
    async (place) => {
      const other = await target.another();
      const db = target.connect({ shards: { far: other.adapter() } });
      await db.run(
        portableSql(target, `create table users (name text primary key); insert into users values ('kit')`),
      );
      await db.withServer('far', () => db.run(portableSql(target, CREATE_EVENTS)));
      const Event = model(place === 'server' ? db : other.connect(), events);
      const scope = (ds: any) => (place === 'server' ? ds.server('far') : ds);
      class User extends model(db, users).use(associations()) {
        get associations() {
          return { events: oneToMany(Event, { key: 'name', scope }) };
        }
      }
      const user = await User.query().eager({ events: true }).firstOrThrow();
      for (const found of [
        user.events,
        await user.load('events', { reload: true }),
        await user.related('events').all(),
      ])
        expect(idSet(found)).toEqual([1, 3]);
    },
  );

  test('an update and a delete through related() reach the rows that it reads', async () => {
    const db = target.connect();
    if (target.kind === 'postgres')
      await db.run(
        `create collation nocase (provider = icu, locale = '@colStrength=secondary', deterministic = false)`,
      );
    await db.run(
      portableSql(
        target,
        `create table users (name text collate nocase primary key); insert into users values ('Kit');
      ${target.kind === 'mysql' ? CREATE_EVENTS.replace('text', 'text collate nocase') : CREATE_EVENTS}, (4, 'bo')`,
      ),
    );
    const Event = model(db, events);
    class User extends model(db, users).use(associations()) {
      get associations() {
        return { events: oneToMany(Event, { key: 'name' }) };
      }
    }
    const own = (await User.query().firstOrThrow()).related('events');
    expect(await own.update({ name: 'kiT' })).toBe(3);
    expect(await own.delete()).toBe(3);
    expect(await Event.query().pluck('id')).toEqual([4]);
  });

  test('a decimal that gains its scale in a save is the same key', async () => {
    const chores = table('chores', { id: t.id() });
    const bills = table('bills', { id: t.id(), choreId: t.decimal({ precision: 8, scale: 2 }) });
    const db = await withTables(target, chores, bills);
    const Chore = model(db, chores);
    class Bill extends model(db, bills).use(associations()) {
      get associations() {
        return { chore: manyToOne(Chore, { key: 'choreId' }) };
      }
    }
    const chore = await Chore.create({});
    const bill = new Bill({ choreId: '1' });
    await bill.load('chore');
    await bill.save();
    expect([bill.choreId, bill.chore!.id]).toEqual(['1.00', 1]);
    expect((await Bill.create({ choreId: '1.0', chore })).choreId).toBe('1.00');
  });
});
