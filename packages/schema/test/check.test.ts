import { checkSchema, schema } from '@relset/schema';
import { check, col, fn, index, now, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, KINDS, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';

const messages = async (db, tables, options?) =>
  (await checkSchema(db, tables, options)).map(({ message }) => message);

const artists = table('artists', { id: t.id(), name: t.text({ size: 40 }).unique() });
const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t.integer().references(() => artists, { onDelete: 'cascade' }),
    title: t.text().nullable(),
    state: t.enum(['draft', 'live']).default('draft'),
    price: t.decimal({ precision: 8, scale: 2 }).default('-1.50'),
    sold: t.integer().default(0),
    twice: t.integer().generated(col('sold').times(2)),
    addedAt: t.timestamp().default(now()),
  },
  {
    naming: 'snake_case',
    constraints: (c) => [
      check(c.sold.gte(0)),
      index([fn('lower', c.title)], { where: KINDS.includes('mysql') ? undefined : c.sold.gt(5) }),
    ],
  },
);

const SPELLED_FOR_MYSQL = `alter database collate utf8mb4_0900_bin;
  create table artists (name character varying(40) not null, id INTEGER(11) auto_increment primary key);
  create unique index by_name on artists (name);
  create table albums (
    id int auto_increment, title VARCHAR(255) default NULL, sold INT not null default '0' constraint positive check ((SOLD) >= (0)),
    artist_id int not null, constraint fk foreign key (artist_id) references artists (id) on delete cascade on update restrict,
    state varchar(255) not null default 'draft' check (state in ('live', 'draft')), price numeric(8, 2) not null default -1.5,
    twice int as (sold*2) stored not null, added_at datetime(3) not null default CURRENT_TIMESTAMP(3), constraint pk primary key (id));
  create index any_name on albums ((LCASE(title)) asc);
  create view hits as select * from albums;
  create table relset_migrations (name text);
  create table queue_jobs (n integer)`;

eachDatabase('checkSchema', (target) => {
  const [isPostgres, isMysql] = [target.kind === 'postgres', target.kind === 'mysql'];

  test('finds nothing in a schema that another tool spelled in its own way', async () => {
    const db = target.connect();
    const [id, moment] = isPostgres
      ? ['serial primary key', 'timestamptz(3)']
      : ['INTEGER PRIMARY KEY', 'DATETIME'];
    await db.run(
      isMysql
        ? SPELLED_FOR_MYSQL
        : `create table artists (name character varying(40) not null, id ${id});
      create unique index by_name on artists (name);
      create table albums (
        id ${id}, title TEXT default NULL, sold INT not null default '0' constraint positive check ((SOLD) >= (0)),
        artist_id int not null constraint fk references artists on delete cascade,
        state text not null default 'draft' check (state in ('draft', 'live')),
        price decimal(8, 2) not null default -1.5, twice int not null generated always as (sold*2) stored,
        added_at ${moment} not null default CURRENT_TIMESTAMP);
      create index any_name on albums (LOWER(title) asc) where (sold > 5);
      create view hits as select * from albums;
      create table relset_migrations (name text); create table queue_jobs (n integer)`,
    );
    expect(await messages(db, { artists, albums }, { ignoreTables: ['queue_*'] })).toEqual([]);
  });

  test('says each difference in words', async () => {
    const db = target.connect().use(schema());
    await db.createTable(artists);
    await db.createTable(albums);
    await db.run('create table strays (n integer)');
    const changed = table(
      'albums',
      {
        id: t.id(),
        artistId: t.integer().references('artists', { deferrable: !isMysql }),
        title: t.text({ size: 9 }),
        state: t.enum(['draft', 'gone']).default('draft'),
        price: t.decimal({ precision: 8, scale: 2 }).default('1.50'),
        sold: t.integer(),
        twice: t.integer().generated(sql`sold * 3`),
        year: t.integer(),
      },
      {
        naming: 'snake_case',
        constraints: (c) => [check(c.sold.gt(0)), unique([c.year]), index([fn('lower', c.title)])],
      },
    );
    expect(await messages(db, [artists, changed, table('tags', { id: t.id() })])).toEqual([
      `The column albums.title has the type ${isMysql ? 'varchar(255)' : 'text'} in the database, but the type varchar(9) in its definition.`,
      'The column albums.title is nullable in the database, but NOT NULL in its definition.',
      expect.stringMatching(
        /^The column albums.price has the default .*-1.5.* in the database, but the default .*1.5/,
      ),
      'The column albums.sold has the default 0 in the database, but no default in its definition.',
      expect.stringMatching(
        /^The column albums.twice is generated as .*2.* but generated as \(sold \* 3\) stored/,
      ),
      'The column albums.year is missing from the database.',
      'The column albums.added_at is in the database, but not in the definitions.',
      ...(isMysql
        ? []
        : [
            expect.stringMatching(
              /^The index albums_lower_title_index of albums is on .* where .*sold.* in the database/,
            ),
          ]),
      "The column albums.state allows the values 'draft', 'live' in the database, but the values 'draft', 'gone' in its definition.",
      expect.stringMatching(
        isMysql
          ? /^The foreign key .*on delete cascade in the database/
          : /^The foreign key .*on delete cascade in the database, but .* deferrable initially deferred/,
      ),
      expect.stringMatching(/^The check .*>= 0\) in the database, but .*> 0\) in its definition/),
      'The unique constraint of albums on (year) is missing from the database.',
      'The table tags is missing from the database.',
      'The table strays is in the database, but not in the definitions.',
    ]);
  });

  test('asks of a view only that it has the columns', async () => {
    const db = target.connect();
    await db.run('create view totals as select 1 as a, 2 as b');
    expect(await messages(db, [table('totals', { a: t.integer(), c: t.text() })])).toEqual([
      'The column totals.c is missing from the database.',
    ]);
  });

  test('refuses no definitions, and two of one table', async () => {
    const db = target.connect();
    await db.run('create table x (n integer)');
    await expect(checkSchema(db, { helper() {} })).rejects.toThrow('found no table() definition');
    await expect(checkSchema(db, [artists, table('artists', { id: t.id() })])).rejects.toThrow(
      'two definitions',
    );
  });
});

describe('checkSchema on PostgreSQL', () => {
  const target = postgresTarget();

  test('works for a role that may do nothing, in a read-only transaction', async () => {
    const db = target.connect().use(schema());
    await db.createTable(artists);
    await db.createTable(albums);
    const found = await db.transaction(
      async () => {
        await db.run('set local role pg_signal_backend');
        return await messages(db, { default: { artists, albums } });
      },
      { readOnly: true },
    );
    expect(found).toEqual([]);
  });

  test.each([
    ['(a)', { method: 'hash' }],
    ['(a desc)', {}],
    ['(a nulls first)', {}],
    ['(a text_pattern_ops)', {}],
    ['(a collate "C")', {}],
    ['(a) include (b)', {}],
    ['(a) with (fillfactor = 70)', { with: { fillfactor: 80 } }],
  ])('tells the index %s from one with the options %o', async (keys, options) => {
    const db = target.connect();
    await db.run(`create table x (a text not null, b text not null); create index i on x ${keys}`);
    const found = await checkSchema(db, [table('x', { a: t.text().index(options), b: t.text() })]);
    expect(found).toMatchObject([{ type: 'changed', object: 'index', name: 'i', table: { name: 'x' } }]);
  });

  test('finds an invalid index, a zone, a precision and the values of an enum type', async () => {
    const db = target.connect();
    await db.run(`create type mood as enum ('a', 'b');
      create table x (n int4 not null, at timestamp(3) not null, exact timestamptz not null, mood mood not null);
      create index i on x (n int4_ops); update pg_index set indisvalid = false where indexrelid = 'i'::regclass`);
    const columns = { n: t.integer().index(), at: t.timestamp(), exact: t.timestamp() };
    expect(await messages(db, [table('x', { ...columns, mood: t.enum(['a']).sqlType('mood') })])).toEqual([
      expect.stringContaining('x.at has the type timestamp(3) in the database, but the type timestamptz(3)'),
      expect.stringContaining('x.exact has the type timestamptz in the database'),
      expect.stringContaining("x.mood allows the values 'a', 'b' in the database, but the values 'a' in"),
      expect.stringContaining('The index i of x is invalid on (n)'),
    ]);
  });

  test('sends a few statements for many tables, and one bad expression hides no other answer', async () => {
    const db = target.connect();
    const names = Array.from({ length: 80 }, (_, i) => `t${i}`);
    await db.run(
      names.map((name) => `create table ${name} (n int not null check (n between 1 and 2))`).join(';'),
    );
    const define = (name, condition) =>
      table(name, { n: t.integer() }, { constraints: () => [check(condition)] });
    const tables = names.map((name) => define(name, sql`n between 1 and 2`));
    target.log.length = 0;
    expect(await checkSchema(db, tables)).toEqual([]);
    expect(target.log.length).toBeLessThan(20);
    const found = await checkSchema(db, tables.with(7, define('t7', sql`no_such_function(n)`)));
    expect(found).toMatchObject([{ object: 'check', table: { name: 't7' } }]);
  });
});

describe('checkSchema on SQLite', () => {
  const target = sqliteTarget();

  test('reports columns whose rows are not in the declared form', async () => {
    const db = target.connect();
    await db.run(`create table x (a timestamp not null, b timestamp not null, c boolean not null, d timestamp not null);
      insert into x values (1930000000, '2031-03-09 10:30:00', 't', 1930000000),
        (1930000001, '2031-03-09 10:30:01', 'f', '2031-03-09')`);
    const [seconds, iso] = [t.timestamp().storedAs('epoch-seconds'), t.timestamp().storedAs('iso')];
    expect(
      await messages(db, [table('x', { a: t.timestamp(), b: iso, c: t.boolean(), d: seconds })]),
    ).toEqual([
      "The column x.a has the stored form 'epoch-seconds' in the database, but the usual stored form in its definition.",
      "The column x.b has the usual stored form in the database, but the stored form 'iso' in its definition.",
      "The column x.c has the stored form 't/f' in the database, but the usual stored form in its definition.",
      "The column x.d has mixed or unknown stored forms in the database, but the stored form 'epoch-seconds' in its definition.",
    ]);
    await db.run('alter table x drop column d');
    expect(
      await messages(db, [table('x', { a: seconds, b: t.timestamp(), c: t.boolean().storedAs('t/f') })]),
    ).toEqual([]);
  });
});
