import { associations, descendants, manyToOne, oneToMany } from '@relset/associations';
import { UnsupportedError } from '@relset/dataset';
import { model } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { combine, many } from '@relset/plugin-combine';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { pgComment } from '@relset/plugin-pg-comment';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { schema } from '@relset/schema';
import { alias, count, exists, scalar, t, table } from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import { expect, onTestFinished, test, vi } from 'vitest';

const target = mysqlTarget();
const plain = (text: string) => plainMysql(target.url, text);
const ids = (rows: any[]) => rows.map((row) => row.id).sort();

/** Tables as another program made them, with one parent and three children. */
async function family(sqlTypes: string[], types: any[], parent: string, children: string[]) {
  await plain(`create table parents (k ${sqlTypes[0]} primary key, zone varchar(5) default 'z');
    create table children (id int auto_increment primary key, k ${sqlTypes.at(-1)}, zone varchar(5) default 'Z');
    insert into parents (k) values (${parent}); insert into children (k) values (${children.join('), (')})`);
  const db = target.connect().use(combine());
  const zone = t.text().default('z');
  class Parent extends model(db, table('parents', { k: types[0].primaryKey(), zone }))
    .use(associations())
    .use(identityMap()) {
    get associations(): any {
      return {
        children: oneToMany(Child, { key: 'k' } as never),
        limited: oneToMany(Child, { key: 'k', order: ['id'], limit: 5, strategy: 'lateral' } as never),
        inZone: oneToMany(Child, { key: ['k', 'zone'], primaryKey: ['k', 'zone'] } as never),
      };
    }
  }
  class Child extends model(db, table('children', { id: t.id(), k: types.at(-1).nullable(), zone }))
    .use(associations())
    .use(identityMap()) {
    get associations(): any {
      return { parent: manyToOne(Parent, { key: 'k' } as never) };
    }
  }
  return { Parent: Parent as any, Child: Child as any };
}

const text = [t.text()];
const UUID = '0198c1a2-7b3e-7c11-8d4f-5a6b7c8d9e0f';

test.each<[string, string[], any[], string, string[]]>([
  ['case and accents', ['varchar(9)'], text, "'Zoé'", ["'zoe'", "'ZOÉ'", "'zoe '"]],
  ['padding, in latin1', ['varchar(9) character set latin1'], text, "'Zoé'", ["'zoé  '", "'ZOÉ'", "'other'"]],
  [
    'utf8mb3 and utf8mb4',
    ['varchar(9) character set utf8mb3', 'varchar(9)'],
    text,
    "'Kit'",
    ["'kit'", "'KIT'", "'😀'"],
  ],
  ['UUIDs in upper case', ['char(36)'], [t.uuid()], `'${UUID}'`, [`'${UUID}'`, `upper('${UUID}')`, 'null']],
  [
    'unsigned',
    ['bigint unsigned'],
    [t.bigint()],
    '18446744073709551615',
    ['18446744073709551615', '18446744073709551615', '18446744073709551614'],
  ],
  [
    'an enum and text',
    ["enum('s', 'm')", 'varchar(9)'],
    [t.enum(['s', 'm']), t.text()],
    "'m'",
    ["'M'", "'m'", "'xl'"],
  ],
  [
    'two enums',
    ["enum('s', 'm')", "enum('M', 'S')"],
    [t.enum(['s', 'm']), t.enum(['M', 'S'])],
    "'m'",
    ["'M'", "'M'", "'S'"],
  ],
  ['bytes', ['binary(2)', 'varbinary(4)'], [t.bytes()], "x'ff00'", ["x'ff00'", "x'ff00'", "x'ff'"]],
  [
    'TIMESTAMP',
    ['timestamp(6)'],
    [t.timestamp()],
    "'2031-01-01 00:00:00.000001'",
    ["'2031-01-01 00:00:00.000001'", "'2031-01-01 00:00:00.000001'", "'2031-01-01'"],
  ],
])('keys match as the server matches them: %s', async (_, sqlTypes, types, parent, children) => {
  const { Parent, Child } = await family(sqlTypes, types, parent, children);
  expect(ids(await plain('select id from children join parents using (k)'))).toEqual([1, 2]);
  for (const name of ['children', 'limited', 'inZone']) {
    for (const way of ['eager', 'eagerGraph']) {
      const loading = Parent.query()[way]({ [name]: true });
      expect(ids((await loading.first())[name]), `${way} ${name}`).toEqual([1, 2]);
    }
    expect(ids(await (await Parent.query().first()).load(name))).toEqual([1, 2]);
  }
  const [combined] = await Parent.query()
    .combine({ all: many(Child.query(), { k: 'k' }) })
    .all();
  expect(ids(combined.all)).toEqual([1, 2]);
  await withIdentityMap(async () => {
    const [own] = await Parent.query().all();
    const rows = await Child.query().order('id').eager({ parent: true }).all();
    expect(rows.map((row: any) => row.parent === own)).toEqual([true, true, false]);
    expect(await Parent.find(sqlTypes[0]!.startsWith('enum') ? own.k : rows[1].k)).toBe(own);
    expect(await own.related('children').removeAll()).toBe(2);
  });
  expect(await plain('select id from children join parents using (k)')).toEqual([]);
});

test('a decimal key finds an unsigned one above 2^63', async () => {
  const most = '18446744073709551615';
  const { Child } = await family(['bigint unsigned', 'decimal(20, 0)'], [t.bigint(), t.decimal()], most, [
    most,
    '-1',
    '9'.repeat(20),
  ]);
  const rows = await Child.query().order('id').eager({ parent: true }).all();
  expect(rows.map((row: any) => row.parent?.k)).toEqual([BigInt(most), undefined, undefined]);
});

test('a save reads back what the server sets by itself, and no other column', async () => {
  await plain(`create table posts (id int primary key, title text, body text, slug text as (lower(title)),
      edited_at timestamp default '2001-01-01' on update current_timestamp);
    insert into posts (id, title, body) values (1, 'A', 'old')`);
  const editedAt = t.timestamp().named('edited_at');
  const posts = table('posts', { id: t.id(), title: t.text(), body: t.text(), slug: t.text(), editedAt });
  const db = target.connect();
  const Post = model(db, posts);
  const post = await Post.findOrThrow(1);
  await plain("update posts set body = 'theirs', edited_at = edited_at");
  await post.update({ title: 'B' });
  expect(post.editedAt.getUTCFullYear()).toBeGreaterThan(2001);
  expect([post.slug, post.body, post.isChanged()]).toEqual(['b', 'old', false]);

  await db.run('create trigger copies before update on posts for each row set new.body = new.title');
  expect((await post.update({ title: 'C' })).body).toBe('C');
});

test('a create whose key a trigger changes does not return the row that has the given key', async () => {
  await plain(`create table codes (code varchar(9) primary key, n int); insert into codes values ('a', 1);
    create trigger prefixes before insert on codes for each row set new.code = if(new.n = 2, 'x', new.code)`);
  const Code = model(target.connect(), table('codes', { code: t.text().primaryKey(), n: t.integer() }));
  await expect(Code.create({ code: 'a', n: 2 })).rejects.toThrow(/A trigger may change the key/);
  expect((await Code.create({ code: 'b', n: 3 })).n).toBe(3);
  expect(await plain('select n from codes order by code')).toEqual([{ n: 1 }, { n: 3 }]);
});

test('a tree may be deeper than the 1,000 levels that the server allows by default', async () => {
  await plain(`set cte_max_recursion_depth = 2000; create table nodes (id int primary key, up int, key (up));
    insert into nodes with recursive s (n) as (select 1 union all select n + 1 from s where n < 1500) select n, n - 1 from s`);
  class Node extends model(target.connect(), table('nodes', { id: t.id(), up: t.integer() })).use(
    associations(),
  ) {
    get associations() {
      return { below: descendants(Node, { key: 'up' }) };
    }
  }
  expect(await (await Node.findOrThrow(1)).load('below')).toHaveLength(1499);
});

test('a correlated subquery with a CTE answers for each row', async () => {
  await plain('create table nodes (id int, up int); insert into nodes values (1, 0), (2, 1), (3, 1), (4, 2)');
  const db = target.connect();
  const nodes = table('nodes', { id: t.integer(), up: t.integer() });
  const below = db.with('below', db.from(alias(nodes, 'child')).where({ up: nodes.id }).limit(9));
  const rows = db.from(nodes).order('id');
  const counted = db.from(below.as('merged')).select({ n: count() });
  expect(await rows.select({ n: scalar(counted) }).pluck('n')).toEqual([2, 1, 0, 0]);
  const any = db.from(alias(nodes, 'one')).where({ id: 1 }).where(exists(below));
  expect(await rows.select({ n: scalar(any.select({ n: count() })) }).pluck('n')).toEqual([1, 1, 0, 0]);
});

test('findOrCreate in a transaction finds a row that is newer than its snapshot', async () => {
  await plain(
    'create table tags (id int auto_increment primary key, name varchar(9) unique, label varchar(9))',
  );
  const db = target.connect();
  const name = t.text().unique().nullable();
  const tags = table('tags', { id: t.id(), name, label: t.text().nullable() });
  const Tag = model(db, tags);
  await db.transaction(async () => {
    expect(await Tag.query().count()).toBe(0);
    await plain("insert into tags values (7, 'a', null), (8, null, 'b')");
    expect([(await Tag.findOrCreate({ name: 'A' })).id, (await Tag.findOrCreate({ label: 'b' })).id]).toEqual(
      [7, 8],
    );
  });
  // Another pool takes its turn, which the first transaction must have given up.
  await model(target.connect(), tags).findOrCreate({ label: 'c' });
  expect(await plain('select label from tags order by id')).toEqual([
    { label: null },
    { label: 'b' },
    { label: 'c' },
  ]);
});

test('a cascade over columns of whole seconds recovers only its own rows', async () => {
  await plain(`create table boards (id int primary key, deletedAt timestamp null); insert into boards values (1, null);
    create table cards (id int primary key, boardId int, deletedAt datetime); insert into cards values (1, 1, null), (2, 1, null)`);
  const db = target.connect();
  const common = { id: t.id(), deletedAt: t.timestamp().nullable() };
  const Card = model(db, table('cards', { ...common, boardId: t.integer() })).use(paranoid());
  class Board extends model(db, table('boards', common))
    .use(associations())
    .use(paranoid({ cascade: ['cards'] })) {
    get associations() {
      return { cards: oneToMany(Card, { key: 'boardId' }) };
    }
  }
  vi.useFakeTimers({ now: Date.UTC(2031, 2, 9, 10, 30, 0, 100), toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  await Card.query().where({ id: 2 }).softDelete();
  const board = await Board.findOrThrow(1);
  await board.softDelete();
  await board.recover();
  expect(await plain('select id from cards where deletedAt is null')).toEqual([{ id: 1 }]);
});

test('a row of an existing table is archived and restored exactly', async () => {
  await plain(`create table things (code varchar(700) primary key, u bigint unsigned, n decimal(30, 25), w decimal(60, 2),
      tm time(6), ts timestamp(6), l varchar(9) character set latin1, s set('x', 'y'));
    insert into things values (repeat('k', 700), 18446744073709551615, 1.0000000000000000000000001, 1e50, '10:30:00.000001',
      '2031-03-09 10:30:00.000001', 'é', 'x,y')`);
  const things = table('things', {
    code: t.text().primaryKey(),
    u: t.bigint(),
    n: t.decimal({ precision: 30, scale: 25 }),
    w: t.decimal({ precision: 60, scale: 2 }),
    tm: t.time(),
    ts: t.timestamp(),
    l: t.text(),
    s: t.text(),
  });
  const read = () => plain('select *, cast(u as char) as digits from things');
  const before = await read();
  const Thing = model(target.connect(), things).use(archive({ to: (await target.another()).connect() }));
  await Thing.createArchiveTable();
  await Thing.createArchiveTable();
  const thing = await Thing.query().firstOrThrow();
  await thing.destroy();
  expect(await read()).toEqual([]);
  expect(await Thing.archived().first()).toMatchObject({ ...thing });
  await Thing.restoreArchived(thing.code);
  expect(await read()).toEqual(before);
});

test.each([pgExtensions, pgComment, statementCache])(
  "PostgreSQL's plugin %o refuses MySQL by name",
  (plugin) => {
    const use = () =>
      target
        .connect()
        .use(schema())
        .use(plugin() as never);
    expect(use).toThrow(UnsupportedError);
    expect(use).toThrow(new RegExp(`MySQL.*${plugin.name}`));
  },
);
