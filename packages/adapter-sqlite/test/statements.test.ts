import { DatabaseError, ForeignKeyViolation } from '@relset/dataset';
import { sql, UsageError, ValueError } from '@relset/sql-ast';
import { sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';

const target = sqliteTarget();

test('a script may have triggers, comments and quoted semicolons, and counts only its own changes', async () => {
  const db = target.connect();
  const changed = await db.run(`
    ;; create table "a;" ([b;] text, \`end\` text); /* create trigger; */ create table log (what text);
    CREATE /* ; */ TEMP TRIGGER noted after insert on "a;" begin
      insert into log values (case when new.[b;] = 'it''s; end;' then 'yes' else 'no' end); -- end;
      insert into log select case 1 when 1 then 'twice' end;
    END;
    insert into "a;" values ('it''s; end;', null); select * from log -- the end`);
  expect(changed).toBe(1);
  expect(await db.from('log').pluck('what')).toEqual(['yes', 'twice']);
});

test('a query of two statements is refused before either runs', async () => {
  const db = target.connect();
  await expect(db.query(sql`create table a (n); select ${1}`).all()).rejects.toThrow(UsageError);
  expect(await db.from('sqlite_schema').count()).toBe(0);
});

test('SQL whose parameters do not match its values is refused with advice', async () => {
  const db = target.connect();
  for (const query of [sql`select ?`, sql`select :name`, sql`select '${1}'`]) {
    await expect(db.query(query).all()).rejects.toThrow('a bare ${value}');
  }
});

test('a statement may have as many values as SQLite takes', async () => {
  const values = sql.join(Array.from({ length: 32_766 }, (_, n) => n));
  expect(
    await target
      .connect()
      .query(sql`select 32765 in (${values}) as found`)
      .all(),
  ).toEqual([{ found: 1 }]);
});

test('statements that were put out of the cache still work, and EXPLAIN sees a new index', async () => {
  const db = target.connect({}, { keptStatements: 2 });
  for (const n of [1, 2, 3, 4, 1, 2])
    expect(await db.query(sql.raw(`select ${n} as n`)).all()).toEqual([{ n }]);
  await db.run('create table a (n)');
  const plan = async () =>
    (await db.query(sql`explain query plan select * from a where n = 1`).all())[0].detail;
  expect(await plan()).toBe('SCAN a');
  await db.run('create index by_n on a (n)');
  expect(await plan()).toContain('by_n');
});

test('the RAISE of a trigger is no foreign key violation', async () => {
  const db = target.connect();
  await db.run(
    "create table a (n); create trigger no before insert on a begin select raise(abort, 'No entry'); end",
  );
  const error = await db
    .from('a')
    .insert({ n: 1 })
    .catch((error) => error);
  expect([error.constructor, error.code, error.message]).toEqual([
    DatabaseError,
    'SQLITE_CONSTRAINT_TRIGGER',
    expect.stringContaining('No entry'),
  ]);
});

test('a transaction that SQLite itself has rolled back cannot go on or commit', async () => {
  const db = target.connect();
  await db.run('create table a (n integer unique on conflict rollback)');
  const work = db.transaction(async () => {
    await db.from('a').insert({ n: 1 });
    await db
      .from('a')
      .insert({ n: 1 })
      .catch(() => {});
    await db.from('a').insert({ n: 2 });
  });
  await expect(work).rejects.toThrow(DatabaseError);
  expect(await db.from('a').count()).toBe(0);
});

describe('the functions that the adapter defines', () => {
  const value = async (expression) =>
    (
      await target
        .connect()
        .query(sql`select ${expression} as v`)
        .all()
    )[0].v;

  test.each([
    [sql`relset_like('ÄRGER ς', 'ä_ger σ', 1)`, 1],
    [sql`relset_like('ÄRGER', 'ä%', 0)`, 0],
    [sql`relset_like(58, '5_', 0)`, 1],
    [sql`relset_like(${'a'.repeat(5000)}, ${`${'%a'.repeat(200)}b`}, 0)`, 0],
    [sql`'a1' regexp '^a[0-9]$'`, 1],
    [sql`relset_json(' {"b": [1.0, {"d": 1, "c": 2}], "a": null}')`, '{"a":null,"b":[1,{"c":2,"d":1}]}'],
    [
      sql`coalesce(relset_like(null, '%', 0), relset_like('', null, 0), relset_regexp(null, '', ''), null regexp '', relset_json(null))`,
      null,
    ],
  ])('give the right value (%#)', async (expression, expected) => {
    expect(await value(expression)).toBe(expected);
  });

  test.each([
    sql`'a' regexp ${'(secret'}`,
    sql`'1' regexp '[[:digit:]]'`,
    sql`relset_like('a', ${'secret\\'}, 0)`,
    sql`relset_json(${'secret'})`,
  ])('refuse bad input without showing it (%#)', async (expression) => {
    const error = await value(expression).catch((error) => error);
    expect(error).toBeInstanceOf(ValueError);
    expect(error.message).not.toContain('secret');
  });
});

describe('truncate', () => {
  async function family() {
    const db = target.connect();
    await db.run(`
      create table Parents (id integer primary key autoincrement, boss references parents on delete restrict, pet references pets);
      create table children (id integer primary key autoincrement, parent references PARENTS on delete cascade);
      create table pets (id integer primary key, child not null references children on delete restrict);
      create table apart (id);
      insert into parents values (1, null, null), (2, 1, null); insert into children values (1, null); insert into apart values (1)`);
    const counts = () =>
      Promise.all(['parents', 'children', 'pets', 'apart'].map((name) => db.from(name).count()));
    return { db, counts };
  }

  test('is refused while rows of another table refer to the table', async () => {
    const { db, counts } = await family();
    await db.run('update children set parent = 1');
    await expect(db.from('parents').truncate()).rejects.toThrow(ForeignKeyViolation);
    expect(await counts()).toEqual([2, 1, 0, 1]);
  });

  test('empties a table that only refers to itself, and keeps its counter', async () => {
    const { db, counts } = await family();
    await db.from('parents').truncate();
    expect(await counts()).toEqual([0, 1, 0, 1]);
    expect(await db.from('parents').insert({})).toMatchObject({ id: 3 });
  });

  test('with cascade empties a circle of tables, restarts their counters, and leaves keys checked', async () => {
    const { db, counts } = await family();
    await db.run(
      'update children set parent = 1; insert into pets values (1, 1); update parents set pet = 1',
    );
    await db.transaction(async () => {
      await db.from('parents').truncate({ cascade: true, restartIdentity: true });
      await expect(db.transaction(() => db.from('pets').insert({ child: 9 }))).rejects.toThrow(
        ForeignKeyViolation,
      );
    });
    expect(await counts()).toEqual([0, 0, 0, 1]);
    expect([(await db.from('parents').insert({})).id, (await db.from('children').insert({})).id]).toEqual([
      1, 1,
    ]);
  });
});
