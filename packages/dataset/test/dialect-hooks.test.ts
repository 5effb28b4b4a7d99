import { connect, Rollback, UnsupportedError } from '@relset/dataset';
import { sql, t } from '@relset/sql-ast';
import { defaultClauses, partOf } from '@relset/sql-ast/plugin';
import { sqliteTarget, thirdDialect } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { albums, artists, music } from './music.js';

const target = sqliteTarget();

/** SQLite understands several spellings of each clause, so a dialect can write others and still be run. */
async function third(changes) {
  await music(target);
  const sent = [];
  const db = connect(thirdDialect(target.adapter(), changes), { log: ({ text }) => sent.push(text) });
  onTestFinished(() => db.close());
  return { db, sent };
}

test("every name is in the dialect's quotes, Relset's own too", async () => {
  const { db, sent } = await third({ quote: (name) => `\`${name}\`` });
  expect(db.dialect).toBe('third');
  const titles = db.from(albums).where({ id: 1 }).select(albums.sold.as('n'));
  expect(
    await titles
      .union(db.values([{ n: 1.5 }]).limit(1))
      .order('n')
      .pluck('n'),
  ).toEqual([1.5, 10]);
  await db
    .from(albums)
    .join(artists, { id: albums.artistId })
    .where({ id: 1 })
    .update({ title: artists.name });
  await db
    .from(artists)
    .onConflict({ target: ['name'], update: ['mentorId'] })
    .insert({ name: 'Ada', mentorId: 3 });
  expect(await db.from(albums).where({ id: 1 }).get('title')).toBe('Ada');
  expect(sent.join()).not.toContain('"');
  expect(target.connect().from(albums).toSql().text).toContain('"albums"');
});

test('the order of NULLs can be written without NULLS FIRST, in windows too', async () => {
  const { db, sent } = await third({
    orderTerm: (value, { descending, nulls }) =>
      (nulls ? `${value()} is null${nulls === 'first' ? ' desc' : ''}, ` : '') +
      defaultClauses.orderTerm(value, { descending }),
  });
  const shifted = albums.artistId.plus(10);
  const rows = db
    .from(albums)
    .select(shifted.as('n'))
    .order(shifted.asc({ nulls: 'last' }));
  expect(await rows.pluck('n')).toEqual([11, 11, 12, 12, null]);
  expect(await rows.reverse().all()).toEqual([null, 12, 12, 11, 11].map((n) => ({ n })));
  expect(sent.join()).not.toContain('nulls');
});

test('an upsert, a joined update and savepoints are hooks', async () => {
  const { db, sent } = await third({
    upsert: (_renderer, { insert }) => insert.replace('insert', 'insert or ignore'),
    joinedChange: (_renderer, { with: ctes, table, picked, set, keys }) =>
      `${ctes()}update ${table} set ${set.map(({ column, value }) => `${column} = ${value()}`)} ` +
      `from (${picked.query()}) as ${picked.name} where (${keys[0]}) = (${keys[1]})`,
    savepoint: (action, name) => defaultClauses.savepoint(action, `own_${name}`),
  });
  await db.transaction(async () => {
    expect(
      await db
        .from(artists)
        .onConflict()
        .insertMany([{ name: 'Ada' }, { name: 'Di' }]),
    ).toBe(1);
    const joined = db.from(albums).join(artists, { id: albums.artistId }).where(artists.name.eq('Bo'));
    expect(await joined.update({ title: artists.name, sold: 2 })).toBe(2);
    await db.transaction(async () => {
      await db.from(albums).everyRow().delete();
      throw new Rollback();
    });
  });
  expect(await db.from(albums).where({ sold: 2 }).pluck('title')).toEqual(['Bo', 'Bo']);
  expect(sent.join()).not.toMatch(/on conflict|materialized/);
  expect(sent.join()).toContain('rollback to savepoint own_relset_');
});

test('what a dialect lacks or does not claim is refused by name', async () => {
  const { db } = await third({ lacks: { 'FULL JOIN': 'Use union().' }, extras: [] });
  const full = db.from(albums).fullJoin(artists, { id: albums.artistId });
  await expect(full.all()).rejects.toThrow('Third does not support FULL JOIN. Use union().');
  const document = sql`'[1]'`.typed(t.json());
  await expect(db.select(document.like('%1%').as('x')).all()).rejects.toThrow(UnsupportedError);
});

test("a part comes from the dialect, or else from the plugin's own by name", () => {
  const [brought, builtIn] = [{ for: 'search' }, { for: 'search' }];
  const { dialect } = target.adapter();
  expect(partOf(dialect, 'search', { sqlite: builtIn })).toBe(builtIn);
  expect(partOf({ ...dialect, parts: [{ for: 'other' }, brought] }, 'search', { sqlite: builtIn })).toBe(
    brought,
  );
  expect(() => partOf(thirdDialect(target.adapter()).dialect, 'search', { sqlite: builtIn })).toThrow(
    /Third does not support the plugin search/,
  );
});

test('a type by database takes a new dialect, and refuses a misspelled built-in one', () => {
  expect(() => t.text().sqlType({ mysql: 'longtext', postgres: 'citext' })).not.toThrow();
  for (const key of ['pg', 'Postgres', 'postgress', 'pglite'])
    expect(() => t.text().sqlType({ [key]: 'citext' })).toThrow('Did you mean "postgres"?');
});

test("withRollback guards each statement with the dialect's savepoints", async () => {
  const actions = [];
  const savepoint = (action, name) => (actions.push(action), defaultClauses.savepoint(action, name));
  const { db } = await third({ savepoint });
  await db.withRollback(async () => {
    await expect(db.from(artists).insertMany([{ name: 'Ada' }])).rejects.toThrow(/UNIQUE/);
    expect(await db.from(artists).where({ name: 'Ada' }).count()).toBe(1);
  });
  expect(actions).toEqual(['begin', 'rollback', 'begin', 'commit']);
});

test('without transactional DDL, hand-written DDL is refused inside a transaction', async () => {
  const { db } = await third({ lacks: { 'transactional DDL': '' } });
  const script = 'update albums set sold = 0; create table notes (n integer)';
  await expect(db.transaction(() => db.run(script))).rejects.toThrow(/transactional DDL/);
  await db.withConnection(() => db.run(script));
  expect(await db.from('notes').all()).toEqual([]);
});
