import { once } from 'node:events';
import { alias, defaultValue, delay, excluded, placeholder, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { key } from './music.js';

eachDatabase('hidden columns', (target) => {
  const users = table(
    'users',
    { id: t.id(), name: t.text(), passHash: t.text().hidden() },
    { naming: 'snake_case' },
  );
  let db, ds;
  beforeEach(async () => {
    db = target.connect();
    await db.run(
      portableSql(
        target,
        `create table users (id ${key(target)}, name text not null unique, pass_hash text not null);
      insert into users (name, pass_hash) values ('Ada', 'z'), ('Bo', 'y')`,
      ),
    );
    ds = db.from(users);
  });

  test('no read sends for one, or gives it', async () => {
    const other = alias(users, 'other');
    const one = ds.where({ id: 1 });
    target.log.length = 0;
    for (const query of [
      one,
      one.select(users),
      one.distinct(),
      one.fromSelf(),
      one.union(one),
      db.with('mine', one),
      one.join(other, { id: users.id }).select(other),
      one.join(other, { using: ['id'] }),
    ])
      expect(await query.all()).toEqual([{ id: 1, name: 'Ada' }]);
    for await (const row of one.stream()) expect(row).toEqual({ id: 1, name: 'Ada' });
    expect(target.log.filter(({ text }) => text.includes('pass_hash'))).toEqual([]);
  });

  test('it can be selected by name, filtered and sorted by', async () => {
    const named = ds.where({ passHash: 'y' }).selectAppend('passHash');
    expect(await named.all()).toEqual([{ id: 2, name: 'Bo', passHash: 'y' }]);
    expect(await named.fromSelf().limit(1).all()).toEqual([{ id: 2, name: 'Bo', passHash: 'y' }]);
    expect(await ds.order('passHash').pluck('passHash')).toEqual(['y', 'z']);
    expect((await ds.order('passHash').page({ size: 1 })).rows).toEqual([{ id: 2, name: 'Bo' }]);
    expect((await ds.toMap('passHash')).get('z')).toEqual({ id: 1, name: 'Ada' });
  });

  test('writes set it, and return it only by name', async () => {
    expect(await ds.insert({ name: 'Cy', passHash: 'x' })).toEqual({ id: 3, name: 'Cy' });
    const cy = ds.where({ id: 3 });
    expect(await cy.returning().update({ passHash: 'w' })).toEqual([{ id: 3, name: 'Cy' }]);
    expect(await cy.returning('passHash').delete()).toEqual([{ passHash: 'w' }]);
  });
});

eachDatabase('computed values', (target) => {
  let db, ds, posts, made, changed;
  const stored = () =>
    db.query(sql`select slug, title, edit from posts order by slug`).pluck('slug', 'title', 'edit');
  beforeEach(async () => {
    [made, changed] = [0, 0];
    posts = table('posts', {
      slug: t
        .text()
        .primaryKey()
        .defaultFn(() => `s${++made}`),
      title: t.text().nullable(),
      edit: t
        .integer()
        .nullable()
        .onUpdate(() => ++changed),
    });
    db = target.connect();
    await db.run(portableSql(target, 'create table posts (slug text primary key, title text, edit integer)'));
    ds = db.from(posts);
  });

  test('defaultFn runs for each row that leaves its column out', async () => {
    const given = Object.freeze({ title: 'a' });
    expect(await ds.insert(given)).toEqual({ slug: 's1', title: 'a', edit: null });
    await ds.insertMany([{}, { slug: 'own' }, { slug: undefined }, { slug: defaultValue() }]);
    const add = ds.prepare((each) => each.insert({ title: placeholder('title') }));
    await add({ title: 'b' });
    await add({ title: 'c' });
    expect(await ds.order('slug').pluck('slug')).toEqual(['own', 's1', 's2', 's3', 's4', 's5', 's6']);
    await expect(ds.insertFrom(ds.select('title'))).rejects.toThrow(/defaultFn\(\) of "slug"/);
  });

  test('onUpdate runs once for an update or an upsert that does not set its column', async () => {
    await ds.insertMany([{}, {}, {}, {}]);
    await ds.where({ slug: 's1' }).update({ title: 'a', edit: undefined });
    await ds.where({ slug: 's2' }).update({ title: 'b', edit: null });
    await ds
      .onConflict({ update: ['title'] })
      .insertMany([{ slug: 's3', title: 'c' }, { slug: 's3', title: 'd' }, { title: 'e' }]);
    await ds.onConflict().insert({ slug: 's4' });
    expect(await stored()).toEqual([
      ['s1', 'a', 1],
      ['s2', 'b', null],
      ['s3', 'd', 2],
      ['s4', null, null],
      ['s5', 'e', null],
    ]);
    await ds.updateMany([
      { slug: 's1', title: 'f' },
      { slug: 's2', title: 'g' },
      { slug: 's3', edit: 9 },
    ]);
    await ds.onConflict({ update: ['title'] }).insertFrom(ds.where({ slug: 's4' }));
    expect(await ds.order('slug').pluck('edit')).toEqual([3, 3, 9, 4, null]);
    await expect(ds.everyRow().update({})).rejects.toThrow(/nothing to set/);
  });

  test('a function that gives no value is named, and nothing is written', async () => {
    for (const compute of [() => undefined, async () => 'a']) {
      const odd = db.from(table('posts', { slug: t.text().defaultFn(compute) }));
      await expect(odd.insertMany([{ slug: 'fine' }, {}])).rejects.toThrow(
        /defaultFn\(\) of "slug" must return a value/,
      );
    }
    expect(await stored()).toEqual([]);
  });

  test('defaultValue() gives what an insert would, whatever the definition says', async () => {
    const quirks = target.kind === 'sqlite' ? ['"id"', 'Plain'] : ["'id'", "'Plain'"];
    await db.run(
      portableSql(
        target,
        `create table knobs (id integer primary key, a text default 'it''s', b integer default (1 + 2 -- three
      ), c text default ${quirks[0]}, d text default ${quirks[1]}, e boolean default true, f integer, g integer default -1)`,
      ),
    );
    const knobs = table('knobs', {
      id: t.integer().primaryKey(),
      a: t.text().default('other'),
      b: t.integer(),
      c: t.text(),
      d: t.text(),
      e: t.boolean(),
      f: t.integer().nullable(),
      g: t.integer(),
    });
    const odd = { a: 'x', b: 0, c: 'x', d: 'x', e: false, f: 0, g: 0 };
    const reset = Object.fromEntries(Object.keys(odd).map((name) => [name, defaultValue()]));
    const all = db.from(knobs);
    await db.run('insert into knobs (id) values (0)');
    await all.insertMany([1, 2, 3, 4, 5].map((id) => ({ id, ...odd })));
    await all.where({ id: 1 }).update(reset);
    await db.from('knobs').where({ id: 2 }).update(reset);
    await all.join(alias(knobs, 'same'), { id: knobs.id }).where({ id: 3 }).update(reset);
    await all.onConflict({ update: reset }).insert({ id: 4 });
    await all.updateMany([{ id: 5, ...reset }]);
    await all.insert({ id: 6, ...reset });
    expect(await all.selectExcept('id').distinct().all()).toEqual([
      { a: "it's", b: 3, c: 'id', d: 'Plain', e: true, f: null, g: -1 },
    ]);
    await expect(all.where({ a: defaultValue() }).all()).rejects.toThrow(
      /whole value in an insert or an update/,
    );
  });

  test('defaultValue() in an update calls defaultFn', async () => {
    await ds.insert({ slug: 'own' });
    await ds.everyRow().update({ slug: defaultValue() });
    expect(await stored()).toEqual([['s1', null, 1]]);
  });

  test('defaultValue() gives each row of updateMany and of an upsert its own computed value', async () => {
    await ds.insertMany([
      { slug: 'a', title: 'a' },
      { slug: 'b', title: 'b' },
    ]);
    await ds.updateMany(
      ['a', 'b'].map((title) => ({ title, slug: defaultValue() })),
      { key: 'title' },
    );
    expect(await stored()).toEqual([
      ['s1', 'a', 1],
      ['s2', 'b', 1],
    ]);
    await ds.onConflict({ update: { slug: defaultValue() } }).insertMany([{ slug: 's1' }, { slug: 's2' }]);
    expect(await stored()).toEqual([
      ['s3', 'a', 2],
      ['s4', 'b', 2],
    ]);
  });

  test('keepOmitted keeps what a row leaves out, but not what it sets to null', async () => {
    const stock = table('stock', {
      item: t.text().primaryKey(),
      count: t.integer().default(1),
      note: t.text().nullable(),
    });
    await db.run(
      portableSql(
        target,
        `create table stock (item text primary key, count integer not null default 1, note text);
      insert into stock values ('a', 5, 'old'), ('b', 5, 'old'), ('c', 5, 'old'), ('d', 5, 'old')`,
      ),
    );
    const keeping = (update) => db.from(stock).onConflict({ update, keepOmitted: true }).returning();
    expect(
      await keeping(['count', 'note']).insertMany([
        { item: 'a', count: 7 },
        { item: 'b', note: null },
        { item: 'c', count: 8 },
        { item: 'd' },
        { item: 'e' },
        { item: 'a', note: 'new' },
      ]),
    ).toEqual([
      { item: 'a', count: 7, note: 'old' },
      { item: 'b', count: 5, note: null },
      { item: 'c', count: 8, note: 'old' },
      { item: 'd', count: 5, note: 'old' },
      { item: 'e', count: 1, note: null },
      { item: 'a', count: 7, note: 'new' },
    ]);
    const adding = keeping({ count: stock.count.plus(excluded('count')), note: 'seen' });
    expect(await adding.insert({ item: 'd' })).toEqual({ item: 'd', count: 5, note: 'seen' });
    expect(() => db.from(stock).onConflict({ keepOmitted: true })).toThrow(/needs update/);
  });

  test('rows of an upsert that repeat a key are applied in order, near or far apart', async () => {
    for (const gap of [0, 25_000]) {
      const others = Array.from({ length: gap }, (_, i) => ({ slug: `other ${i}`, title: null, edit: 0 }));
      const rows = [
        { slug: 'twice', title: null, edit: 1 },
        ...others,
        { slug: 'twice', title: null, edit: gap + 2 },
      ];
      expect(await ds.onConflict({ update: ['edit'] }).insertMany(rows)).toBe(gap + 2);
      expect(await ds.where({ slug: 'twice' }).get('edit')).toBe(gap + 2);
    }
  });

  test('so are rows that repeat the key of an expression index', async () => {
    await db.run('create unique index folded on posts (lower(title))');
    await ds.onConflict({ target: [sql`lower(${posts.title})`], update: ['edit'] }).insertMany([
      { title: 'Ab', edit: 1 },
      { title: 'aB', edit: 2 },
    ]);
    expect(await ds.where({ title: 'Ab' }).pluck('edit')).toEqual([2]);
  });

  test('overridingSystemValue lets an insert set an identity', async () => {
    await db.run(`create table tickets (id ${key(target).replace('by default', 'always')})`);
    const tickets = db.from(table('tickets', { id: t.id() })).overridingSystemValue();
    expect(await tickets.insert({ id: 7 })).toEqual({ id: 7 });
    expect(await tickets.insert({})).toHaveProperty('id');
    expect(await tickets.insertFrom(db.values([{ id: 20 }]))).toBe(1);
    await expect(tickets.all()).rejects.toThrow(/belongs to an insert/);
    await expect(tickets.everyRow().delete()).rejects.toThrow(/belongs to an insert/);
  });
});

test('definitions that cannot work are refused', () => {
  expect(() => table('a', { id: t.id().hidden() })).toThrow(/"id" is in the primary key/);
  expect(() =>
    table('a', {
      b: t
        .integer()
        .generated(sql`1`)
        .onUpdate(() => 1),
    }),
  ).toThrow(/generates "b"/);
  expect(() => t.text().defaultFn('a')).toThrow(/takes a function/);
  expect(() => t.text().default(() => 'a')).toThrow(/use defaultFn/);
});

test('a delayed default warns, and points to defaultFn', async () => {
  const warned = once(process, 'warning');
  table('a', { b: t.text().default(delay(() => 'a').concat('b')) });
  expect((await warned)[0].message).toMatch(/"b" of "a".*use defaultFn\(\)/);
});
