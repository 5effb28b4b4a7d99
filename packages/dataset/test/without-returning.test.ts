import { connect, UnsupportedError } from '@relset/dataset';
import { forWrite } from '@relset/dataset/plugin';
import { col, delay, excluded, primaryKey, sql, t, table } from '@relset/sql-ast';
import { nodeOf } from '@relset/sql-ast/plugin';
import { eachDatabase, portableSql, targetOf, thirdDialect } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { albums, artists, music } from './music.js';

const pairs = table(
  'pairs',
  { a: t.integer(), b: t.text(), n: t.integer().default(7) },
  { constraints: () => [primaryKey(['a', 'b'])] },
);
const PAIRS = `create table pairs (a integer, b text, n integer not null default 7, primary key (a, b));
  insert into pairs values (1, 'x', 1), (1, 'y', 2), (2, 'x', 3)`;

const WRITES = {
  'an insert with a generated key and defaults': (db) =>
    db.from(albums).insert({ title: 'Halo', price: '1.5' }),
  'an insert with a given key and an expression': (db) =>
    db.from(albums).insert({ id: 40, title: sql`upper(${'halo'})` }),
  'an insert with a key of two columns': (db) => db.from(pairs).insert({ a: 2, b: 'y' }),
  'several rows that leave out different columns': (db) =>
    db
      .from(albums)
      .returning('id', albums.sold.plus(1).as('next'))
      .insertMany([{ title: 'H' }, { title: 'I', sold: 4 }]),
  'a skipped row': (db) => db.from(artists).onConflict().insert({ name: 'Ada' }),
  'an upsert by another key than the primary': (db) =>
    db
      .from(artists)
      .onConflict({ target: ['name'], update: { mentorId: excluded('mentorId') } })
      .insert({ name: 'Bo', mentorId: 3 }),
  'an upsert whose condition fails': (db) =>
    db
      .from(pairs)
      .onConflict({ update: ['n'], updateWhere: { n: 99 } })
      .insert({ a: 1, b: 'x', n: 5 }),
  'an update that takes its rows out of the filter': (db) =>
    db
      .from(albums)
      .where({ sold: 30 })
      .returning()
      .update({ sold: albums.sold.plus(1) }),
  'an update of no row': (db) => db.from(albums).where({ sold: 31 }).returning().update({ sold: 1 }),
  'an update of a part of the key': (db) => db.from(pairs).where({ a: 1 }).returning().update({ a: 5 }),
  'an update with an order and a limit': (db) =>
    db.from(albums).order(albums.title.desc()).limit(2).returning('id', 'sold').update({ sold: 8 }),
  'an update with a condition after its limit': (db) =>
    forWrite(db.from(albums).order('id').limit(2), 'update', nodeOf(albums.sold.gt(10)))
      .returning()
      .update({ sold: 8 }),
  'an update from a joined table': (db) =>
    db
      .from(albums)
      .join(artists, { id: albums.artistId })
      .where(artists.name.eq('Bo'))
      .returning()
      .update({ title: artists.name }),
  'an update from the joined row that an order and a limit choose': (db) =>
    db
      .from(albums)
      .join(artists, sql`1 = 1`)
      .where(albums.id.eq(1))
      .order(artists.id.desc())
      .limit(1)
      .returning()
      .update({ title: artists.name }),
  'an update from the joined row that an offset chooses': (db) =>
    db
      .from(albums)
      .join(artists, sql`1 = 1`)
      .where(albums.id.eq(1))
      .order(artists.id)
      .offset(1)
      .limit(1)
      .returning()
      .update({ title: artists.name }),
  'a delete with a join and a limit': (db) =>
    db.from(pairs).join(artists, { id: pairs.a }).order(pairs.n.desc()).limit(2).returning().delete(),
  'an upsert that also takes its target from the new row': (db) =>
    db
      .from(artists)
      .onConflict({ target: ['name'], update: ['name', 'mentorId'] })
      .insert({ name: 'Bo', mentorId: 3 }),
  'an update with a delayed filter': (db) => {
    let id = 0;
    return db
      .from(albums)
      .where({ id: delay(() => ++id) })
      .returning()
      .update({ sold: 8 });
  },
  'a delete': (db) => db.from(pairs).where({ b: 'x' }).returning('n').delete(),
  'inserts at once inside a transaction': (db) =>
    db.transaction(() => Promise.all(['H', 'I', 'J'].map((title) => db.from(albums).insert({ title })))),
};

const sorted = (result) =>
  Array.isArray(result) ? result.map((each) => JSON.stringify(each)).sort() : result;
const contents = async (db) =>
  (await Promise.all([albums, artists, pairs].map((each) => db.from(each).all()))).map(sorted);

eachDatabase('a database without RETURNING', (target) => {
  const returns = target.kind === 'mysql' ? targetOf('sqlite') : undefined;

  async function third() {
    await (await music(target)).run(portableSql(target, PAIRS));
    const sent = [];
    const db = connect(thirdDialect(target.adapter()), { log: ({ text }) => sent.push(text) });
    onTestFinished(() => db.close());
    return { db, sent };
  }

  test.each(Object.keys(WRITES))('gives what RETURNING gives for %s', async (name) => {
    const { db, sent } = await third();
    const reference = await music(returns ?? (await target.another()));
    await reference.run(PAIRS);
    expect(sorted(await WRITES[name](db))).toEqual(sorted(await WRITES[name](reference)));
    expect(await contents(db)).toEqual(await contents(reference));
    expect(sent.join()).not.toMatch(/returning/);
  });

  test('refuses, before it writes, a row that no key would find', async () => {
    const { db } = await third();
    const before = await contents(db);
    const refusals = [
      // An adapter that reports a table's keys finds these rows.
      ...(target.kind === 'mysql'
        ? []
        : [
            [() => db.from('albums').insert({ title: 'H' }), /no definition with a primary key/],
            [() => db.from(pairs).insert({ a: sql`1 + 8`, b: 'x' }), /not given as a plain value/],
          ]),
      [
        () =>
          db
            .from(pairs)
            .where({ a: 2 })
            .returning()
            .update({ a: col('a').plus(1) }),
        /computes its key/,
      ],
      [
        () =>
          db
            .from(artists)
            .onConflict({ target: ['name'], update: { name: 'Z' } })
            .insert({ name: 'Bo' }),
        /own target/,
      ],
      [
        () =>
          db
            .from(artists)
            .returning()
            .insertFrom(db.from(albums).select(albums.title.as('name'))),
        /RETURNING/,
      ],
    ];
    for (const [write, message] of refusals) {
      await expect(write()).rejects.toThrow(UnsupportedError);
      await expect(write()).rejects.toThrow(message);
    }
    expect(await contents(db)).toEqual(before);
  });

  test('undoes a write whose key a trigger has changed', async () => {
    const { db } = await third();
    await db.run(
      target.kind === 'sqlite'
        ? 'create trigger moved after insert on pairs begin update pairs set a = 50 where a = new.a; end'
        : target.kind === 'mysql'
          ? 'create trigger moved before insert on pairs for each row set new.a = 50'
          : `create function moved() returns trigger language plpgsql as 'begin new.a = 50; return new; end';
           create trigger moved before insert on pairs for each row execute function moved()`,
    );
    await expect(db.from(pairs).insert({ a: 9, b: 'z' })).rejects.toThrow(/was undone/);
    expect(await db.from(pairs).count()).toBe(3);
  });
});
