import { dumpSchema, migrate, rollback } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { describe, expect, inject, test } from 'vitest';
import { folderOf, tablesOf } from '../migrations/support.js';
import { expectSameSchema, script } from './pg-dump.js';
import { copyByDump, roundTrip } from './support.js';

const target = postgresTarget();

describe('pg_dump finds no difference in a copy of', () => {
  // Not all of these objects are in a schema, so each has a database that no later test gets.
  test.each(['partitions', 'cycles', 'kinds'])('%s', async (name) => {
    await expectSameSchema(await target.another(), script(name));
  });

  test('what only PostgreSQL 15 and later have', async ({ skip }) => {
    skip(inject('postgresVersion') < 15);
    await expectSameSchema(
      target,
      `create unlogged sequence loose;
      create table a (x integer, y integer, unique nulls not distinct (x, y), z integer,
        foreign key (y, z) references a (x, y) on delete set null (z));
      create unique index on a (z) nulls not distinct;
      create view mine with (security_invoker) as select x from a`,
    );
  });
});

test('a copy puts rows in the right partitions, and its own dump is the same', async () => {
  const { copy, undo } = await roundTrip(target, script('partitions'), ['public', 'archive']);
  await undo();
  await copy.run(`insert into places values (1), (2);
    insert into events (at, kind, place) values ('2030-01-01', 'a', 1), ('2031-03-09', 'a', 1), ('2031-03-09', 'b', 1)`);
  const places = copy.query(sql`select tableoid::regclass::text as place from events order by id`);
  expect(await places.pluck('place')).toEqual(['archive.old', 'a_first', 'events_rest']);
});

test('a materialized view is filled, unless its query fails on empty tables', async () => {
  const db = target.connect();
  await db.run(`create table votes (n integer); insert into votes values (1);
    create materialized view counted as select count(*)::int as n from votes;
    create materialized view shares as select 100 / count(*) as share from votes`);
  const { copy } = await copyByDump(target, db);
  expect(await copy.from('counted').pluck('n')).toEqual([0]);
  await expect(copy.from('shares').all()).rejects.toThrow('has not been populated');
});

test('a revoked EXECUTE stays revoked', async () => {
  const db = target.connect();
  await db.run(`create function wipe() returns integer security definer language sql as 'select 1';
    create function open() returns integer language sql as 'select 1'; revoke execute on function wipe from public`);
  const { copy, warnings } = await copyByDump(target, db);
  const rights = sql`select has_function_privilege('public', 'wipe()', 'execute') as wipe,
    has_function_privilege('public', 'open()', 'execute') as open`;
  expect(await copy.query(rights).all()).toEqual([{ wipe: false, open: true }]);
  expect(warnings).toEqual([]);
});

test('privileges and policies for a role are made where the server has it, and owners are warned of', async () => {
  const db = target.connect();
  const role = `clerk_${process.pid}`;
  await db.run(`create role ${role}; create table notes (body text); create table theirs ();
    alter table theirs owner to ${role}; grant select on notes to ${role} with grant option;
    alter table notes enable row level security; create policy own on notes to ${role} using (body = '$$');
    comment on policy own on notes is 'Own'`);
  const { copy, warnings, dir } = await copyByDump(target, db);
  expect(warnings).toEqual([
    expect.stringContaining(`Left out (owner): ${role}.`),
    expect.stringContaining(`Left out (role): ${role}.`),
  ]);
  const state =
    copy.query(sql`select relrowsecurity as secured, (select count(*)::int from pg_policy) as policies,
    coalesce(relacl::text like ${`%${role}=r*/%`}, false) as granted from pg_class where relname = 'notes'`);
  expect(await state.all()).toEqual([{ secured: true, policies: 1, granted: true }]);

  await rollback(copy, { dir });
  await db.run(`drop owned by ${role}; drop role ${role}`);
  await migrate(copy, { dir });
  expect(await state.all()).toEqual([{ secured: true, policies: 0, granted: false }]);
});

test('what a dump cannot make is named, and left out with all that needs it', async () => {
  const db = target.connect();
  await db.run(script('unsupported'));
  // These are in no schema, so emptying the database would leave them.
  const { copy, warnings, source, dir } = await copyByDump(target, db).finally(() =>
    db.run(`drop foreign data wrapper nowhere cascade; drop publication feed; drop language again;
      drop access method heap_too cascade`),
  );
  const needs = (what: string) => `since it needs the ${what}, which is not in the dump.`;
  expect(warnings).toEqual([
    'Left out (shell type): unfinished.',
    'Left out (function that needs itself): forever.',
    'Left out (foreign table): remote.',
    'Left out (foreign-data wrapper): nowhere.',
    'Left out (foreign server): far.',
    'Left out (event trigger): watch.',
    'Left out (publication): feed.',
    'Left out (language): again.',
    'Left out (access method): heap_too.',
    'Left out (conversion): latin.',
    'Left out (operator class): backwards.',
    'Left out (operator family): backwards.',
    'Left out (text search parser): parsing.',
    'Left out (text search template): lexing.',
    'Left out (user mapping): public on far.',
    'Left out (table of a publication): feed on kept.',
    expect.stringContaining('Left out (default privileges): tables of '),
    `Left out (function): remotes, ${needs('foreign table remote')}`,
    `Left out (table): copies, ${needs('foreign table remote')}`,
    `Left out (table): elsewhere, ${needs('access method heap_too')}`,
    `Left out (view): near, ${needs('foreign table remote')}`,
    `Left out (view): nearer, ${needs('view near')}`,
    `Left out (index): backwards on kept, ${needs('operator class backwards')}`,
    expect.stringContaining('The foreign key from kept (copy) is left out'),
    'The body of the function count_near names what is not in the dump: the view near.',
  ]);
  expect(source).not.toContain('hush');
  expect(await tablesOf(copy)).toEqual(['kept', 'relset_migrations']);
  await rollback(copy, { dir });
});

test('a dump of one schema brings the types that it needs, and leaves out views of other tables', async () => {
  const db = target.connect();
  await db.run(`create type mood as enum ('calm'); create type unused as enum (); create table users (id integer);
    create schema shop; create table shop.carts (mood mood default 'calm'); create view shop.buyers as table users`);
  const { source, warnings } = await dumpSchema(db, { schemas: ['shop'] });
  expect(warnings).toEqual([
    expect.stringContaining('Left out (view): shop.buyers, since it needs the table users'),
  ]);
  expect(source).not.toContain('unused');
  const copy = (await target.another()).connect();
  await migrate(copy, { dir: folderOf({ '1_shop.ts': source }) });
  expect(await copy.from({ schema: 'shop', name: 'carts' }).insert({})).toEqual({ mood: 'calm' });
});

describe('a dump under another search path', () => {
  async function copyUnder(path: string, statements: string) {
    const db = target.connect();
    const { source } = await db.transaction(async () => {
      await db.run(`set local search_path = ${path}; ${statements}`);
      return await dumpSchema(db);
    });
    const [copy, dir] = [(await target.another()).connect(), folderOf({ '1_schema.ts': source })];
    await migrate(copy, { dir });
    await rollback(copy, { dir });
    await migrate(copy, { dir });
    return copy;
  }

  test('finds what that path found', async () => {
    const copy = await copyUnder(
      'public, kit',
      `create schema kit; create function kit.seven() returns integer return 7;
      create table lucky (n integer default seven())`,
    );
    expect(await copy.from('lucky').insert({})).toEqual({ n: 7 });
  });

  test('moves the tables of the first schema to the first schema', async () => {
    const copy = await copyUnder('one', 'create schema one; create table notes (n integer default 1)');
    expect(await copy.from({ schema: 'public', name: 'notes' }).insert({})).toEqual({ n: 1 });
  });

  test('keeps the first schema where it cannot be moved', async () => {
    const copy = await copyUnder(
      'app, public',
      `create schema app; create function seven() returns integer return 7;
      create table notes (n integer default seven()); create table public.notes (n integer default 1)`,
    );
    expect(await copy.from({ schema: 'app', name: 'notes' }).insert({})).toEqual({ n: 7 });
    expect(await copy.from('notes').insert({})).toEqual({ n: 1 });
  });
});

test('a user without privileges gets the same dump', async () => {
  const db = target.connect();
  await db.run(`create table notes (id serial primary key); create function one() returns integer return 1;
    revoke execute on function one from public`);
  const limited = await db.transaction(async () => {
    await db.run('set local role pg_signal_backend');
    return await dumpSchema(db);
  });
  expect(limited.warnings).toEqual([expect.stringContaining('Left out (owner)')]);
  expect(limited.source.replace(/\/\/ Warning.*\n/, '')).toBe((await dumpSchema(db)).source);
});
