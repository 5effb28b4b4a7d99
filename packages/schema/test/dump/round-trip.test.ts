import { dumpSchema, schema } from '@relset/schema';
import { check, index, now, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { copyByDump, roundTrip } from './support.js';

const CYCLES_ON_MYSQL = `
  ${['a', 'b', 'c'].map((name) => `create table ${name} (id integer not null primary key, next integer);`).join('')}
  ${['ab', 'bc', 'ca'].map(([name, next]) => `alter table ${name} add foreign key (next) references ${next} (id);`).join('')}
  create table "Order Lines" ("order" integer not null, "line no" integer not null, up integer, code varchar(9),
    primary key ("line no", "order"), unique (code, up), unique (code), check (code <> ''),
    foreign key (up, "order") references "Order Lines" ("line no", "order") on update cascade,
    constraint to_a foreign key (up) references a (id) on delete set null);
  create unique index "by code" on "Order Lines" ((lower(code)), up desc);
  create view z (n) as select id from a;
  create view y as select n from z where n > 1;`.replaceAll('"', '`');

eachDatabase('a dump', (target) => {
  test('reads like the definitions that made the schema, each table after those it refers to', async () => {
    const zoos = table('zoos', { id: t.id(), name: t.text({ size: 40 }).unique().default("Ol' Zoo") });
    const apes = table(
      'apes',
      {
        id: t.bigint({ autoIncrement: true }),
        zooId: t.integer().references(() => zoos.id, { onDelete: 'cascade' }),
        mood: t.enum(['calm', 'wild']).default('calm'),
        tame: t.boolean().default(false),
        weight: t.decimal({ precision: 5, scale: 2 }).nullable(),
        tags: t.array(t.text()),
      },
      { naming: 'snake_case', constraints: (c) => [index([c.zooId, c.mood])] },
    );
    const db = target.connect().use(schema());
    await db.createTable(zoos);
    await db.createTable(apes);
    const key = target.kind === 'sqlite' ? 't.id()' : 't.bigint({ autoIncrement: true })';
    expect((await dumpSchema(db)).source.split('\n').slice(1).join('\n'))
      .toBe(`import type { MigrationDatabase } from '@relset/schema';
import { index, t, table } from '@relset/sql-ast';

const zoos = table('zoos', {
  id: t.id(),
  name: t.text({ size: 40 }).default("Ol' Zoo").unique(),
});

const apes = table('apes', {
  id: ${key},
  zooId: t.integer().references(() => zoos.id, { onDelete: 'cascade' }),
  mood: t.enum(['calm', 'wild']).default('calm'),
  tame: t.boolean().default(false),
  weight: t.decimal({ precision: 5, scale: 2 }).nullable(),
  tags: ${target.kind === 'mysql' ? 't.json()' : 't.array(t.text())'},
}, {
  naming: 'snake_case',
  constraints: (c) => [
    index([c.zooId, c.mood]),
  ],
});

export async function up(db: MigrationDatabase): Promise<void> {
  await db.createTable(zoos);
  await db.createTable(apes);
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.dropTable([apes, zoos]);
}
`);
  });

  test('keeps every column type of Relset', async () => {
    const all = table(
      'all',
      {
        a: t.real().default(-1.5),
        b: t.uuid(),
        c: t.date().default('2031-03-09'),
        d: t.time(),
        e: t.timestamp().default(now()),
        f: t.timestamp({ as: 'string', zone: false }),
        g: t.json().default({ a: '`${1}`' }),
        h: t.bytes().default(Buffer.from([0, 255])),
        i: t.array(t.decimal({ precision: 4, scale: 1 })).default(['1.5']),
        j: t.bigint().default(2n ** 60n),
      },
      { constraints: (c) => [check(c.a.lt(10))] },
    );
    await target.connect().use(schema()).createTable(all);
    await roundTrip(target, 'select 1');
  });

  test('handles cycles of foreign keys, composite keys, and views of views', async () => {
    const create = (name: string, next: string) =>
      `create table ${name} (id integer not null primary key, next integer${target.kind === 'sqlite' ? ` references ${next}` : ''});`;
    const link = (name: string, next: string) =>
      target.kind === 'postgres'
        ? `alter table ${name} add foreign key (next) references ${next} deferrable;`
        : '';
    const { undo } = await roundTrip(
      target,
      target.kind === 'mysql'
        ? CYCLES_ON_MYSQL
        : `${create('a', 'b')} ${create('b', 'c')} ${create('c', 'a')} ${link('a', 'b')} ${link('b', 'c')} ${link('c', 'a')}
      create table "Order Lines" ("order" integer not null, "line no" integer not null, up integer, code text,
        constraint "my key" primary key ("line no", "order"), unique (code, up), unique (code),
        foreign key (up, "order") references "Order Lines" ("line no", "order") on update cascade
          deferrable initially deferred,
        constraint to_a foreign key (up) references a (id) on delete set null, constraint positive check (up > 0));
      create unique index "by code" on "Order Lines" (lower(code), up desc) where code <> '';
      create view z (n) as select id from a;
      create view y as select n from z where n > 1;`,
    );
    await undo();
  });

  test('of an empty database is a migration that runs', async () => {
    await (await roundTrip(target, 'select 1')).undo();
  });
});

describe('a dump of PostgreSQL', () => {
  const target = postgresTarget();

  test('keeps types, sequences, functions, triggers, schemas and comments', async () => {
    const { copy, undo } = await roundTrip(
      target,
      `create schema "Other"; create extension citext;
      create type mood as enum ('it''s', 'a\\b'); comment on type mood is 'Moods';
      create function tidy(text) returns text immutable language sql as $$ select lower($1) -- \`\${x}\`
      $$;
      create domain code as varchar(8) not null default 'x' check (tidy(value) <> '');
      create type pair as (a code, b text collate "C");
      create domain "Other".pairs as pair[]; create domain again as "Other".pairs; create table bare ();
      create sequence tickets start 100 increment 5;
      create table "Other".items (id bigserial primary key, n smallserial);
      create table old (id serial primary key); alter table old rename to renamed;
      create unlogged table loose (id integer generated always as identity (start with 7), at timestamp);
      create table items (
        id smallint generated by default as identity primary key, other bigint references "Other".items,
        ticket integer default nextval('tickets'), mood mood default 'it''s', moods mood[], code code, pair pair,
        name citext, fixed char(3) default 'abc', word text collate "C", span interval day to second(2), addr inet[],
        boxes box[], doc json, plain numeric, single real, local time(2) with time zone, during int4range,
        twice integer generated always as (ticket * 2) stored, negative integer default -1,
        exclude using gist (during with &&));
      create index on items (word text_pattern_ops, ticket desc nulls last) include (twice);
      create index on items (tidy(word), word collate "POSIX" nulls first);
      create index fast on items using gin (moods);
      create function first_item() returns items language sql as 'select * from items limit 1';
      create function stamp() returns trigger language plpgsql as $$ begin new.word := 'stamped'; return new; end $$;
      create trigger stamp before insert on items for each row execute function stamp();
      create view low as select id, ticket from items where ticket < 5 with local check option;
      create materialized view "Other".totals as select count(*) as n from low; create unique index on "Other".totals (n);
      comment on table items is '  Indented, with ''quotes'', a \\ and $1\n'; comment on column items.word is 'Word';
      comment on index fast is 'Fast'; comment on constraint items_pkey on items is 'Key';
      comment on view low is 'Low'; comment on column "Other".totals.n is 'N';`,
      ['public', 'Other'],
    );
    await undo();
    expect(await copy.from('items').insert({})).toMatchObject({
      id: 1,
      ticket: 100,
      twice: 200,
      word: 'stamped',
    });
    expect(await copy.from('loose').insert({})).toMatchObject({ id: 7 });
    expect(await copy.query(sql`select obj_description('items'::regclass) as text`).get('text')).toBe(
      "  Indented, with 'quotes', a \\ and $1\n",
    );
  });

  test('lists what it cannot express, in its warnings and in the file, and still runs', async () => {
    const db = target.connect();
    await db.run(`create table secrets (n integer); insert into secrets values (1), (1);
      create type "mine\nonly"`);
    await expect(db.run('create unique index concurrently broken on secrets (n)')).rejects.toThrow();
    const { warnings, source } = await copyByDump(target, db);
    expect(warnings).toEqual([
      'Left out (shell type): mine\\nonly.',
      'Left out (invalid index): broken on secrets.',
    ]);
    for (const warning of warnings) expect(source).toContain(`// Warning: ${warning}\n`);
  });

  test('of some schemas warns of keys that lead out of them, and a mistyped schema is an error', async () => {
    const db = target.connect();
    await db.run(`create table users (id integer primary key);
      create schema shop; create table shop.carts (owner integer references users)`);
    const { source, warnings } = await dumpSchema(db, { schemas: ['shop'] });
    expect(source).not.toContain("table('users'");
    expect(warnings).toEqual([expect.stringContaining('foreign key from shop.carts (owner) is left out')]);
    await expect(dumpSchema(db, { schemas: ['shpo'] })).rejects.toThrow('Did you mean "shop"?');
  });
});

describe('a dump of SQLite', () => {
  const target = sqliteTarget();

  test('keeps declared types, kinds of keys, table options, triggers and virtual tables', async () => {
    const { copy, undo } = await roundTrip(
      target,
      `create table [Notes] ([Id] INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, Title NVARCHAR(40) collate nocase,
        Loose, Price MONEY default -1, Big UNSIGNED BIG INT, At DATETIME default CURRENT_TIMESTAMP, Word text default "hi",
        Size integer as (length(Title)), Flag BOOLEAN default true check (Flag in (0, 1)));
      create table plain (id integer primary key, b integer, a integer,
        foreign key (a) references notes, foreign key (b) references NOTES (id), unique (a), unique (b));
      create table codes (code text primary key, n int);
      create table tight (k text, v any, primary key (k)) strict, without rowid;
      create index by_title on Notes (Title collate rtrim desc);
      create virtual table search using fts5(title);
      create view found as select title from search;
      create trigger copy after insert on Notes begin insert into search values (new.Title); end;`,
    );
    await undo();
    await copy.from('Notes').insert({ Title: 'Hello' });
    expect(await copy.from('found').pluck('title')).toEqual(['Hello']);
  });

  test('warns of a conflict clause and of a key to a table that is not there', async () => {
    const db = target.connect();
    await db.run('create table a (n integer unique on conflict replace, lost integer references gone (id))');
    expect((await copyByDump(target, db)).warnings).toEqual([
      expect.stringContaining('foreign key from a (lost) is left out'),
      'Left out (ON CONFLICT clause): n on a.',
    ]);
  });
});
