import { connect, NotFound, UnsupportedError, UsageError, ValueError } from '@relset/dataset';
import { sqlite } from '@relset/adapter-sqlite';
import { model } from '@relset/model';
import { pgComment } from '@relset/plugin-pg-comment';
import { schema } from '@relset/schema';
import { previewingDdl } from '@relset/schema/plugin';
import { check, col, index, primaryKey, sql, t, table, unique } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';

const target = postgresTarget();
let db;
beforeEach(() => void (db = target.connect().use(pgComment()).use(schema())));

/** Every comment that a user has written, with the object that the server says it is on. */
async function stored() {
  const rows = await db
    .query(
      sql`
    select description, o.type || ' ' || o.identity as object
    from pg_description, pg_identify_object(classoid, objoid, objsubid) o where objoid >= 16384 and o.identity <> 'public'`,
    )
    .all();
  return Object.fromEntries(rows.map(({ description, object }) => [description, object]));
}

const artists = table(
  'artists',
  { id: t.id(), fullName: t.text().comment('name') },
  { naming: 'snake_case', comment: 'artists' },
);

describe('DDL', () => {
  it('writes the comment of everything in a new table, also under names that the server chose', async () => {
    await db.run('create table albums_pkey (a int)');
    await db.createTable(artists);
    const albums = table(
      'albums',
      {
        id: t.integer(),
        artist: t.integer().references(() => artists.id, { comment: 'foreign' }),
        sequel: t.integer().references(() => albums.id),
        title: t.text().index({ comment: 'index' }),
      },
      {
        constraints: (c) => [
          primaryKey([c.id], { comment: 'primary' }),
          unique([c.title], { comment: 'unique' }),
          check(c.id.gt(0), { comment: 'positive' }),
          check(c.id.ne(5)),
          check(c.id.lt(9), { comment: 'small' }),
          check(c.title.ne(''), { name: 'titled', comment: 'named' }),
        ],
      },
    );
    await db.createTable(albums);
    expect(await stored()).toEqual({
      artists: 'table public.artists',
      name: 'table column public.artists.full_name',
      foreign: 'table constraint albums_artist_fkey on public.albums',
      index: 'index public.albums_title_index',
      primary: 'table constraint albums_pkey1 on public.albums',
      unique: 'table constraint albums_title_key on public.albums',
      positive: 'table constraint albums_id_check1 on public.albums',
      small: 'table constraint albums_id_check2 on public.albums',
      named: 'table constraint titled on public.albums',
    });
    expect((await db.checkConstraints(albums)).find(({ comment }) => comment === 'small').expression).toBe(
      'id < 9',
    );
  });

  it('writes the comments of alterTable, also where a later step renames or drops the object', async () => {
    await db.run('create table x (a int)');
    await db.alterTable('x', (a) =>
      a
        .addColumn('b', t.integer().comment('column').unique({ comment: 'unique' }))
        .renameColumn('b', 'c')
        .addColumn('gone', t.integer().comment('gone'))
        .dropColumn('gone')
        .addPrimaryKey(['a'], { comment: 'primary' })
        .addConstraint(check(col('a').gt(0), { comment: 'check' })),
    );
    await db.alterTable('x', (a) => a.addIndex(['c'], { concurrently: true, comment: 'index' }));
    expect(await stored()).toEqual({
      column: 'table column public.x.c',
      unique: 'table constraint x_b_key on public.x',
      primary: 'table constraint x_pkey on public.x',
      check: 'table constraint x_a_check on public.x',
      index: 'index public.x_c_index',
    });
  });

  it('writes the comments of join tables, views and tables from a query', async () => {
    await db.run('create table a (id int primary key); create table b (id int primary key)');
    await db.createJoinTable({ a: 'a', b: 'b' }, { comment: 'join' });
    await db.createView(table('v', { id: t.integer().comment('column') }, { comment: 'view' }), db.from('a'));
    await db.createView('m', db.from('a'), { materialized: true, comment: 'kept' });
    await db.createTable('c', { as: db.from('a'), comment: 'copy' });
    expect(await stored()).toEqual({
      join: 'table public.a_b',
      view: 'view public.v',
      column: 'view column public.v.id',
      kept: 'materialized view public.m',
      copy: 'table public.c',
    });
  });

  it('comments on the new object, and not on its namesake in another schema', async () => {
    await db.run(
      'create schema other; create table other.x (a int); create table y (a int); create index same on y (a)',
    );
    await db.withConnection(async () => {
      await db.run('set search_path = public, other');
      await db.alterTable('x', (a) => a.addIndex(['a'], { name: 'same', comment: 'index' }));
      await db.createTable(
        table(
          'y',
          { a: t.text() },
          { comment: 'temporary', constraints: () => [index(['a'], { comment: 'passing' })] },
        ),
        { temporary: true },
      );
      expect(await stored()).toEqual({
        index: 'index other.same',
        temporary: expect.stringMatching(/^table pg_temp.*y$/),
        passing: expect.stringMatching(/^index pg_temp/),
      });
    });
  });

  it('creates nothing if a comment cannot be written, and leaves the comment of an existing table', async () => {
    await expect(db.createTable(artists, { comment: 'a\0' })).rejects.toThrow(ValueError);
    expect(await db.tableExists(artists)).toBe(false);
    await db.createTable(artists);
    await db.createTable(artists, { ifNotExists: true, comment: 'other' });
    expect(await db.commentFor(artists)).toBe('artists');
  });

  it('shows comments in a preview', async () => {
    const printed = [];
    await previewingDdl(db, (text) => printed.push(text)).createTable(artists);
    expect(printed.slice(1)).toEqual([
      `comment on table "artists" is 'artists'`,
      `comment on column "artists"."full_name" is 'name'`,
    ]);
  });
});

describe('commentOn', () => {
  it('takes every form of name', async () => {
    await db.run(`create schema "a.b"; create table "a.b"."T" (c int constraint k check (c > 0)); create sequence s;
      create domain d as int constraint dk check (value > 0); create type e as enum (); create materialized view m as select 1;
      create function f(int, text[]) returns int return 1; create function f() returns int return 1;
      create function g() returns trigger language plpgsql as 'begin end'; create procedure p(int) language sql as '';
      create trigger tr before insert on "a.b"."T" execute function g(); create policy po on "a.b"."T" using (true);
      create rule r as on update to "a.b"."T" do nothing; create cast (e as int) with inout;
      create aggregate n(*) (sfunc = int8inc, stype = int8, initcond = 0); create text search configuration ts (copy = simple);
      create operator === (leftarg = int, rightarg = text[], function = f); select lo_create(70000)`);
    const T = { schema: 'a.b', name: 'T' };
    const cases = [
      ['SCHEMA', 'a.b', 'schema "a.b"'],
      ['Table', T, 'table "a.b"."T"'],
      ['column', [T, 'c'], 'table column "a.b"."T".c'],
      ['constraint', [T, 'k'], 'table constraint k on "a.b"."T"'],
      ['trigger', [T, 'tr'], 'trigger tr on "a.b"."T"'],
      ['policy', [T, 'po'], 'policy po on "a.b"."T"'],
      ['rule', [T, 'r'], 'rule r on "a.b"."T"'],
      ['domain_constraint', ['d', 'dk'], 'domain constraint dk on public.d'],
      ['sequence', 's', 'sequence public.s'],
      ['type', 'e', 'type public.e'],
      ['MATERIALIZED_VIEW', 'm', 'materialized view public.m'],
      ['text search_configuration', 'ts', 'text search configuration public.ts'],
      [
        'function',
        { name: 'f', args: [t.integer(), 'text[]'] },
        'function public.f(integer,pg_catalog.text[])',
      ],
      ['routine', { schema: 'public', name: 'f', args: [] }, 'function public.f()'],
      ['procedure', 'p', 'procedure public.p(integer)'],
      ['aggregate', { name: 'n', args: [] }, 'aggregate public.n()'],
      ['cast', sql`(${sql.id('e')} as int)`, 'cast (public.e AS integer)'],
      ['operator', sql`=== (int, text[])`, 'operator public.===(integer,pg_catalog.text[])'],
      ['large object', 70000, 'large object 70000'],
    ];
    for (const [type, name] of cases) await db.commentOn(type, name, type);
    expect(await stored()).toEqual(Object.fromEntries(cases.map(([type, , object]) => [type, object])));
    for (const [type, name] of cases) await db.commentOn(type, name, null);
    expect(await stored()).toEqual({});
  });

  it('names the cause of a call that it cannot honour', async () => {
    await expect(db.commentOn('tabel', 'x', '')).rejects.toThrow(/Did you mean "table"/);
    await expect(db.commentOn('constructor', 'x', '')).rejects.toThrow(UsageError);
    await expect(db.commentOn('column', 'x.y', '')).rejects.toThrow(/\[table, name\]/);
    await expect(db.commentOn('cast', '(a as b)', '')).rejects.toThrow(/template/);
    await expect(db.commentOn('function', { name: 'f', args: ["int) is ''; --"] }, '')).rejects.toThrow(
      UsageError,
    );
    await expect(db.commentOn('table', 'x', undefined)).rejects.toThrow(/null to remove/);
    expect(target.log).toEqual([]);
    expect(() => connect(sqlite()).use(pgComment())).toThrow(UnsupportedError);
  });

  it('tidies the text', async () => {
    await db.createTable(artists);
    const cases = [
      ['\n\n    One\n\n      two\n  three\n    ', 'One\n\n  two\nthree'],
      ['\r\n\tOne\r\n\t\ttwo\r\n\t', 'One\n\ttwo'],
      [' \n ', null],
    ];
    for (const [text, expected] of cases) {
      await db.commentOn('table', artists, text);
      expect(await db.commentFor(artists)).toBe(expected);
    }
  });

  it('keeps any name and any text as data, whatever the server makes of backslashes', async () => {
    const pieces = [
      "'",
      "''",
      '"',
      '\\',
      '$1',
      '$$',
      '?',
      ':a',
      '%s',
      ';',
      '--',
      '.',
      '名',
      '😀',
      '__proto__',
      'a b',
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 })
      .map((parts) => parts.join(''));
    const property = fc.asyncProperty(text, text, text, fc.boolean(), (name, column, comment, conforming) =>
      db.withRollback(async () => {
        await db.run(`set local standard_conforming_strings = ${conforming}`);
        await db.createTable(table(name, { [column]: t.text().comment(comment) }));
        await db.commentOn('table', name, comment);
        expect([await db.commentFor(name), await db.from(name).commentFor(column)]).toEqual([
          comment,
          comment,
        ]);
      }),
    );
    await fc.assert(property, { seed: 7, numRuns: 30 });
  });
});

describe('commentFor', () => {
  beforeEach(() => db.createTable(artists));

  it('reads a column by its property, its stored name or itself', async () => {
    for (const column of [[artists, 'fullName'], ['artists', 'full_name'], artists.fullName]) {
      expect(await db.commentFor(column)).toBe('name');
    }
    expect(await db.commentFor([artists, 'id'])).toBeNull();
    await expect(db.commentFor('nothing')).rejects.toThrow(NotFound);
    await expect(db.commentFor(['artists', 'fullname'])).rejects.toThrow(/Did you mean "full_name"/);
  });

  it("follows a dataset's joins, aliases and subqueries, and serves a model", async () => {
    await db.run("create table notes (id int, body text); comment on column notes.body is 'body'");
    class Artist extends model(db, artists) {}
    const joined = db.from(artists).join('notes', sql`true`);
    const renamed = db.from(artists).select({ label: artists.fullName, one: sql`1` });
    expect(await Artist.query().commentFor('fullName')).toBe('name');
    expect([await joined.commentFor('body'), await joined.commentFor(artists.id)]).toEqual(['body', null]);
    expect([await renamed.commentFor('label'), await db.from(renamed).commentFor('label')]).toEqual([
      'name',
      'name',
    ]);
    await expect(joined.commentFor('id')).rejects.toThrow(/Several tables/);
    await expect(renamed.commentFor('one')).rejects.toThrow(/computed/);
  });
});
