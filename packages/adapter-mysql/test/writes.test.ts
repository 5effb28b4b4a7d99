import { ForeignKeyViolation, UniqueViolation } from '@relset/dataset';
import {
  alias,
  col,
  defaultValue,
  excluded,
  gt,
  max,
  sql,
  t,
  table,
  UnsupportedError,
} from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { failureOf, numbers, plainRows, withGlobals } from './support.js';

const target = mysqlTarget();
const run = (text: string) => plainMysql(target.url, text);
const users = table('users', {
  id: t.id(),
  email: t.text(),
  a: t.integer().default(1),
  b: t.integer().default(2),
});
const stored = () => plainRows(target, 'select * from users order by id');

beforeEach(() =>
  run(`create table users (id int primary key auto_increment, email varchar(40) not null unique, a int not null default 1, b int default (1 + 1));
    insert into users values (1, 'ada', 10, 20), (2, 'bo', 30, 40)`),
);

describe('an update', () => {
  test('counts the rows that it matched', async () => {
    const rows = target.connect().from(users);
    expect(await rows.everyRow().update({ a: 10 })).toBe(2);
    expect(
      await rows.updateMany([
        { id: 1, a: 10 },
        { id: 2, a: 11 },
        { id: 9, a: 0 },
      ]),
    ).toBe(2);
  });

  test('computes each value from the row as it was', async () => {
    for (const source of [users, 'users']) {
      const rows = target.connect().from(source).where({ id: 1 });
      await rows.update({ a: 5, b: 6 });
      await rows.update({ a: col('b'), b: col('a') });
      expect((await stored())[0]).toEqual([1, 'ada', 6, 5]);
      await rows.update({ a: 0, b: sql`a + 1` });
      expect((await stored())[0]).toEqual([1, 'ada', 0, 7]);
    }
  });

  test('and a delete may read their own table', async () => {
    const rows = target.connect().from(users);
    const other = target.connect().from(alias(users, 'other'));
    expect(await rows.everyRow().update({ a: other.select(max('b')) })).toBe(2);
    expect(await rows.where({ id: rows.order(users.id.desc()).limit(1).select('id') }).delete()).toBe(1);
    expect(await stored()).toEqual([[1, 'ada', 40, 20]]);
  });

  test('with a join gives a column its computed default', async () => {
    const same = alias(users, 'same');
    await target.connect().from(users).join(same, { id: users.id }).everyRow().update({ b: defaultValue() });
    expect(await plainRows(target, 'select b from users')).toEqual([[2], [2]]);
  });

  test('and a delete take a limit or a join without a definition, or without any key', async () => {
    await run(`create table pairs (x int, y char(1), primary key (x, y)); create table log (x int, y char(1));
      insert into pairs values (1, 'a'), (1, 'b'), (2, 'a'), (3, 'a'); insert into log table pairs`);
    const db = target.connect();
    for (const name of ['pairs', 'log']) {
      const joined = db.from(name).join('users', { id: col(name, 'x') });
      expect(await db.from(name).everyRow().order(col('x').desc()).limit(1).delete()).toBe(1);
      expect(await joined.where({ email: 'bo' }).update({ y: 'z' })).toBe(1);
      expect(await joined.where({ email: 'ada' }).delete()).toBe(2);
      expect(await plainRows(target, `table ${name}`)).toEqual([[2, 'z']]);
    }
  });
});

describe('an insert gives the stored row', () => {
  test('as a trigger left it, also its key', async () => {
    await run(
      'create trigger up before insert on users for each row set new.email = upper(new.email), new.id = if(new.a = 7, 50, new.id)',
    );
    for (const source of [users, 'users']) {
      const rows = target.connect({}, { max: 1 }).from(source);
      expect(await rows.insert({ email: 'cy' })).toMatchObject({ email: 'CY', a: 1, b: 2 });
      expect(await rows.insert({ email: 'di', a: 7 })).toEqual({ id: 50, email: 'DI', a: 7, b: 2 });
      await rows.where({ id: gt(2) }).delete();
    }
  });

  test('where a default makes the key, and where there is none', async () => {
    await run(`create table made (id char(36) primary key default (uuid()), n int);
      create table log (n int, token char(36) default (uuid()))`);
    for (const name of ['made', 'log']) {
      const rows = target.connect().from(name);
      const given = await Promise.all([1, 1, 1, 2].map((n) => rows.insert({ n })));
      expect(new Set(given)).toEqual(new Set(await run(`table ${name}`)));
    }
  });

  test.each(['InnoDB', 'MyISAM'])(
    'for each of many, though the ids have gaps and others insert too (%s)',
    async (engine) => {
      await run(`alter table users engine ${engine}`);
      await withGlobals({ auto_increment_increment: 7 });
      const db = target.connect();
      const lists = numbers(6).map((writer) => numbers(40).map((n) => ({ email: `${writer}/${n}` })));
      const insert = (list) => db.from(users).returning('id', 'email').insertMany(list);
      const given = await Promise.all(
        lists.map((list) => db.transaction(() => insert(list), { isolation: 'read committed' })),
      );
      expect(given.map((rows) => rows.map(({ email }) => ({ email })))).toEqual(lists);
      expect(given.flat().sort((x, y) => x.id - y.id)).toEqual(
        await run('select id, email from users where id > 2 order by id'),
      );
    },
  );

  test('for 30,000 rows in a few statements, in their order', async () => {
    const rows = target.connect().from(users).returning('id', 'email');
    for (const list of [
      numbers(15_000).map((n) => ({ email: `g${n}` })),
      numbers(15_000).map((n) => ({ id: 90_000 - n, email: `k${n}` })),
    ])
      expect((await rows.insertMany(list)).map(({ email }) => email)).toEqual(list.map(({ email }) => email));
    expect(target.log.length).toBeLessThan(40);
    expect(await plainRows(target, 'select count(*) from users')).toEqual([[30_002]]);
  });
});

describe('an upsert', () => {
  const upsert = (options) => target.connect().from(users).onConflict(options);

  test('fails on another key than its target, and changes nothing', async () => {
    const before = await stored();
    for (const options of [{ target: ['id'], update: ['a'] }, { target: ['id'] }])
      await expect(
        upsert(options).insertMany([
          { id: 8, email: 'new', a: 0 },
          { id: 9, email: 'ada', a: 0 },
        ]),
      ).rejects.toThrow(UniqueViolation);
    await expect(
      upsert({ target: ['email'], update: ['a'] }).insert({ id: 1, email: 'other', a: 0 }),
    ).rejects.toThrow(UniqueViolation);
    expect(await stored()).toEqual(before);
  });

  test('refuses a target that is no unique key', async () => {
    await expect(
      upsert({ target: ['a'], update: ['b'] }).insertMany([{ email: 'cy', a: 10 }]),
    ).rejects.toThrow(/no unique key of just these/);
    await expect(upsert({ target: [sql`lower(email)`] }).insert({ email: 'cy' })).rejects.toThrow(
      UnsupportedError,
    );
    expect(await stored()).toHaveLength(2);
  });

  test('that skips rows hides no other error, and counts only what it wrote', async () => {
    await expect(upsert().insertMany([{ email: 'x'.repeat(41) }])).rejects.toThrow(/too long/);
    await expect(upsert().insertMany([{ email: null }])).rejects.toMatchObject({ name: 'NotNullViolation' });
    expect(await upsert().insertMany([{ email: 'ADA' }, { email: 'cy' }, { email: 'cy' }])).toBe(1);
    expect(await upsert().insert({ email: 'bo' })).toBeNull();
  });

  test('tests its condition and computes its values on the row as it was', async () => {
    const options = {
      target: ['email'],
      update: { a: excluded('a'), b: users.a.plus(excluded('b')) },
      updateWhere: users.a.lt(20),
    };
    expect(await upsert(options).insertMany(['ADA', 'bo', 'cy'].map((email) => ({ email, a: 99 })))).toBe(2);
    expect((await stored()).map((row) => row.slice(1))).toEqual([
      ['ada', 99, 12],
      ['bo', 30, 40],
      ['cy', 99, 2],
    ]);
    await expect(
      upsert({ update: { a: users.b, b: users.a } }).insert({ id: 1, email: 'ada' }),
    ).rejects.toThrow(UnsupportedError);
  });

  test('gives the row that the server matched, and counts one that it left as it was', async () => {
    const same = upsert({ target: ['email'], update: ['a'] });
    const list = [
      { email: 'BO', a: 30 },
      { email: 'ada', a: 11 },
    ];
    expect(await same.returning('id', 'email').insertMany(list)).toEqual([
      { id: 2, email: 'bo' },
      { id: 1, email: 'ada' },
    ]);
    expect(await same.insertMany(list)).toBe(2);
    expect(await upsert({ update: ['a'] }).insert({ email: 'cy' })).toMatchObject({ email: 'cy' });
  });
});

test('bulk writes keep under max_allowed_packet, and a row that cannot is refused before it is sent', async () => {
  await run('create table files (id int primary key, name longtext, content longblob)');
  await withGlobals({ max_allowed_packet: 65_536 });
  const files = target
    .connect()
    .from(table('files', { id: t.integer().primaryKey(), name: t.text(), content: t.bytes() }));
  const rows = numbers(100).map((id) => ({
    id,
    name: "名'\\".repeat(id * 20),
    content: Buffer.alloc(3000, id),
  }));
  expect(await files.insertMany(rows)).toBe(100);
  expect(await files.updateMany(rows.map(({ id, name }) => ({ id, name: `${name}!` })))).toBe(100);
  const huge = { id: 102, name: 'x'.repeat(70_000), content: Buffer.alloc(0) };
  await expect(files.insertMany([{ ...rows[0], id: 101 }, huge])).rejects.toThrow(
    /max_allowed_packet is 65536, so it was not sent/,
  );
  expect(
    await plainRows(target, 'select count(*), sum(char_length(name)), sum(length(content)) from files'),
  ).toEqual([[100, '303100', '300000']]);
});

test('an error names the key and its columns, and no value', async () => {
  await run(`create table posts (id int primary key, user_id int, slug varchar(40), unique own (user_id, slug),
    constraint author foreign key (user_id) references users (id))`);
  const posts = target.connect().from('posts');
  const slug = "secret' for key 'x.y";
  await posts.insert({ id: 1, user_id: 1, slug });
  const duplicate = await failureOf(posts.insert({ id: 2, user_id: 1, slug }));
  expect(duplicate).toMatchObject({
    name: 'UniqueViolation',
    code: 'ER_DUP_ENTRY',
    table: 'posts',
    constraint: 'own',
    columns: ['user_id', 'slug'],
  });
  const missing = await failureOf(posts.insert({ id: 2, user_id: 9, slug }));
  expect(missing).toBeInstanceOf(ForeignKeyViolation);
  expect(missing).toMatchObject({ table: 'posts', constraint: 'author', columns: ['user_id'] });
  const syntax = await failureOf(posts.where(sql`oops oops ${slug}`).all());
  const number = await failureOf(posts.pluck(col('slug').cast(t.integer())));
  for (const error of [duplicate, syntax, number]) expect(error.message + error.sql).not.toContain('secret');
});
