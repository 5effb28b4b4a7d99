import { UniqueViolation } from '@relset/dataset';
import { schema } from '@relset/schema';
import { index, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { beforeEach, expect, it } from 'vitest';

const target = postgresTarget();
let db;
beforeEach(() => void (db = target.connect().use(schema())));

it('creates indexes with a method, operator class, INCLUDE, full text and GiST', async () => {
  const docs = table(
    'docs',
    { a: t.text(), b: t.text().nullable(), meta: t.json(), area: t.custom('box') },
    {
      constraints: (c) => [
        index([c.a.collate('C').desc({ nulls: 'last' })], {
          name: 'i1',
          include: [c.b],
          operatorClass: 'text_pattern_ops',
        }),
        index([c.meta], { name: 'i2', method: 'GIN', operatorClass: ['jsonb_path_ops'] }),
        index([c.a, c.b], { name: 'i3', fullText: { language: 'english' } }),
        index([c.area], { name: 'i4', spatial: true, concurrently: true }),
      ],
    },
  );
  await db.createTable(docs);
  expect(await db.indexes(docs)).toMatchObject([
    {
      columns: ['a'],
      include: ['b'],
      terms: [{ collation: 'C', descending: true, nulls: 'last', operatorClass: 'text_pattern_ops' }],
    },
    { method: 'gin', terms: [{ operatorClass: 'jsonb_path_ops' }] },
    { method: 'gin', terms: [{ expression: expect.stringContaining("to_tsvector('english'") }] },
    { method: 'gist' },
  ]);
});

it('builds an index concurrently, and leaves no invalid one after a failure', async () => {
  await db.run('create table x (a int); insert into x values (1), (1)');
  const add = (a) => a.addIndex(['a'], { unique: true, concurrently: true });
  await expect(db.alterTable('x', add)).rejects.toThrow(UniqueViolation);
  expect((await db.describeTable('x')).indexes).toEqual([]);
  await expect(db.run('create unique index concurrently x_a_index on x (a)')).rejects.toThrow(
    UniqueViolation,
  );
  expect(await db.indexes('x')).toEqual([]);
  await db.run('delete from x');
  await expect(db.transaction(() => db.alterTable('x', add))).rejects.toThrow(/cannot run in a transaction/);
  await expect(db.alterTable('x', (a) => add(a).setNotNull('a'))).rejects.toThrow(/of its own/);
  await db.alterTable('x', add);
  expect(await db.indexes('x')).toMatchObject([{ name: 'x_a_index', valid: true }]);
  await db.alterTable('x', (a) => a.dropIndex(['a'], { concurrently: true }));
  expect(await db.indexes('x')).toEqual([]);
});

it('keeps tables of one name in two schemas apart', async () => {
  await db.run('create schema "my.app"');
  const [here, there] = [undefined, 'my.app'].map((schema) =>
    table('x', { a: t.text().index() }, { schema }),
  );
  await db.createTable(here);
  await db.createTable(there, { ifNotExists: true, unlogged: true });
  await db.alterTable(there, (a) => a.dropIndex(['a']));
  await db.renameTable(there, 'y');
  expect(await db.indexes(here)).toHaveLength(1);
  expect([await db.tables(), await db.tables({ schema: 'my.app' })]).toEqual([['x'], ['y']]);
  expect(await db.describeTable({ schema: 'my.app', name: 'y' })).toMatchObject({
    indexes: [],
    options: { unlogged: true },
  });
});

it('creates materialized views and check options, and drops with cascade', async () => {
  await db.run('create table x (a int); insert into x values (1)');
  await db.createView('kept', db.from('x'), { materialized: true });
  await db.createView('low', sql`select a from x where a < ${5}`, { checkOption: 'local', columns: ['b'] });
  await db.alterTable('kept', (a) => a.addIndex(['a']));
  await db.run('delete from x');
  expect([await db.from('kept').count(), await db.views({ materialized: true }), await db.views()]).toEqual([
    1,
    ['kept'],
    ['low'],
  ]);
  await expect(db.from('low').insert({ b: 7 })).rejects.toThrow(/check option/);
  await db.dropView('kept', { materialized: true });
  await db.dropTable('x', { cascade: true });
  expect((await db.describeSchema()).tables).toEqual([]);
});

it('sees a table on which the user may read one column, or nothing', async () => {
  await db.withRollback(async () => {
    const role = `reader_${process.pid}`;
    await db.run(`create role ${role}; create table x (a int, b int); grant select (a) on x to ${role};
      create schema locked; create table locked.y (a int); set local role ${role}`);
    expect([await db.tableExists('x'), await db.tableExists({ schema: 'locked', name: 'y' })]).toEqual([
      true,
      true,
    ]);
  });
});

it("describes a table without JIT compilation, and leaves a transaction's setting as it was", async () => {
  await db.run('create table x (a int)');
  await db.transaction(async () => {
    await db.run('set local jit = on');
    await db.describeTable('x');
    expect(await db.query(sql`show jit`).all()).toEqual([{ jit: 'on' }]);
  });
  expect(target.log.filter(({ text }) => text.includes("set_config('jit', 'off'"))).toHaveLength(1);
});

it('does not take a long name for the table whose name it begins with', async () => {
  await db.createTable(table('x'.repeat(63), { id: t.id() }));
  expect(await db.tableExists('x'.repeat(64))).toBe(false);
  await expect(db.createTable(table('y'.repeat(64), { id: t.id() }))).rejects.toThrow(/longer than 63 bytes/);
});

it('changes a type without cutting values, losing the collation or keeping the old enum', async () => {
  await db.run(`create type old as enum ('a'); create type new as enum ('a', 'b'); create domain short as varchar(2);
    create table x (id serial, e old default 'a', s text collate "C", list text[]); insert into x (s, list) values ('abc', '{abc}')`);
  await expect(db.alterTable('x', (a) => a.setType('s', t.custom('short')))).rejects.toThrow(/too long/);
  await expect(db.alterTable('x', (a) => a.setType('list', t.array(t.text({ size: 2 }))))).rejects.toThrow(
    /too long/,
  );
  await db.alterTable('x', (a) =>
    a
      .setType('e', t.enum(['a', 'b']).sqlType('new'))
      .setType('s', t.text({ size: 3 }))
      .setType('id', t.bigint()),
  );
  await db.run("drop type old; select setval('x_id_seq', 5000000000)");
  expect(await db.from('x').insert({})).toMatchObject({ id: 5000000001, e: 'a' });
  expect(await db.columns('x')).toMatchObject([
    { autoIncrement: 'serial' },
    { enumValues: ['a', 'b'] },
    { collation: 'C' },
    {},
  ]);
});

it('describes enums, domains, arrays and identities', async () => {
  await db.run(`create type mood as enum ('b', 'a'); create domain z_code as varchar(4) not null default 'x' check (value <> '');
    create domain codes as z_code[];
    create table x (a int generated always as identity, b mood[], c codes, d numeric(5,2)[], e name); comment on column x.a is 'first'`);
  await db.createTable(
    table('y', { id: t.id().sqlType('bigserial'), e: t.enum(['p', 'q']).sqlType('varchar(3)') }),
  );
  expect(await db.describeSchema()).toMatchObject({
    tables: [
      {
        columns: [
          { autoIncrement: 'identity always', comment: 'first' },
          { type: 'mood[]', baseType: 'mood', array: true, enumValues: ['b', 'a'] },
          {
            type: 'codes',
            baseType: 'character varying(4)',
            array: true,
            domain: { schema: 'public', name: 'codes' },
          },
          { baseType: 'numeric(5,2)', array: true },
          { baseType: 'name', array: false, collation: null },
        ],
      },
      { columns: [{ type: 'bigint', autoIncrement: 'serial' }, {}] },
    ],
    enums: [{ name: 'mood', values: ['b', 'a'] }],
    domains: [
      {
        name: 'z_code',
        nullable: false,
        default: "'x'::character varying",
        checks: [{ name: 'z_code_check' }],
      },
      { name: 'codes' },
    ],
    others: [],
  });
});

it('lists what its descriptions leave out, and a key to a partitioned table once', async () => {
  await db.run(`create sequence counter; create type pair as (a int);
    create function noop() returns trigger language plpgsql as 'begin return new; end';
    create table p (a int primary key) partition by range (a); create table p1 partition of p default;
    create table x (a int references p, r int4range, exclude using gist (r with &&), unique (a) deferrable) with (fillfactor = 50);
    create trigger fired before insert on x for each row execute function noop();
    create policy mine on x using (true); alter table x add check (a > 0) not valid`);
  const { others, tables } = await db.describeSchema();
  expect(others.map(({ kind }) => kind).sort()).toEqual([
    'exclusion constraint',
    'function',
    'partition',
    'partitioning',
    'policy',
    'sequence',
    'storage or view option',
    'trigger',
    'type',
  ]);
  expect(tables).toMatchObject([
    {},
    { partitionOf: { name: 'p' } },
    { foreignKeys: [{ target: { name: 'p' } }], indexes: [] },
  ]);
});
