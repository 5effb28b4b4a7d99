import { ForeignKeyViolation, NotNullViolation, UniqueViolation, UnsupportedError } from '@relset/dataset';
import { schema } from '@relset/schema';
import { sql, t, table, unique } from '@relset/sql-ast';
import { sqliteTarget } from '@relset/testing';
import { beforeEach, expect, it } from 'vitest';
import { schemaTransaction } from '../src/sqlite/foreign-keys-off.js';

const target = sqliteTarget();
let db;
const rows = (text) => db.query(sql.raw(text)).all();
const stored = () => rows('select type, name, sql from sqlite_master order by name');
const textOf = async (name) => (await stored()).find((row) => row.name === name).sql;
const keysOn = async () => (await rows('pragma foreign_keys'))[0].foreign_keys === 1;
const requireTitle = () => db.alterTable('albums', (a) => a.setNotNull('title'));

beforeEach(async () => {
  db = target.connect().use(schema());
  await db.run(`
    create table albums (id integer primary key autoincrement, title text);
    create table tracks (album integer references albums on delete cascade);
    create table reviews (album integer references albums (id) on delete set null);
    insert into albums (title) values ('a');
    insert into tracks values (1), (1);
    insert into reviews values (1)`);
});

it('leaves the rows of referring tables untouched, and their keys at work', async () => {
  await requireTitle();
  expect([await db.from('tracks').pluck('album'), await db.from('reviews').pluck('album')]).toEqual([
    [1, 1],
    [1],
  ]);
  await db.run('delete from albums');
  expect([await db.from('tracks').pluck('album'), await db.from('reviews').pluck('album')]).toEqual([
    [],
    [null],
  ]);
});

it('changes nothing when it fails, and turns the keys on again', async () => {
  await db.run('insert into albums (title) values (null)');
  const before = await stored();
  await expect(requireTitle()).rejects.toThrow(NotNullViolation);
  expect([await stored(), await db.from('albums').count(), await keysOn()]).toEqual([before, 2, true]);
});

it("is refused inside a caller's transaction, where changes without a rebuild still work", async () => {
  await db.transaction(async () => {
    await expect(requireTitle()).rejects.toThrow(/outside the transaction/);
    await db.alterTable('albums', (a) =>
      a.addColumn('year', t.integer().default(0)).addIndex(['title']).dropColumn('title'),
    );
  });
  expect([await db.from('albums').all(), await db.from('tracks').count()]).toEqual([[{ id: 1, year: 0 }], 2]);
});

it('works inside a schema transaction, which checks the keys before it commits', async () => {
  const orphaning = schemaTransaction(db, async () => {
    await requireTitle();
    await db.run('insert into tracks values (9)');
  });
  await expect(orphaning).rejects.toThrow(ForeignKeyViolation);
  expect(await db.columns('albums')).toMatchObject([{}, { nullable: true }]);
  await schemaTransaction(db, requireTitle);
  expect([await db.columns('albums'), await keysOn()]).toMatchObject([[{}, { nullable: false }], true]);
});

it('has the keys on again by the time that after-commit callbacks run', async () => {
  await schemaTransaction(db, () => db.afterCommit(() => db.run('delete from albums')));
  expect(await db.from('tracks').count()).toBe(0);
});

it('is not stopped by orphans that were there before, and leaves keys off that were off', async () => {
  await db.run('pragma foreign_keys = off; insert into tracks values (9)');
  await requireTitle();
  expect(await keysOn()).toBe(false);
  await db.run('pragma foreign_keys = on');
  await db.alterTable('tracks', (a) => a.setNotNull('album'));
  expect(await db.from('tracks').pluck('album')).toEqual([1, 1, 9]);
});

it('keeps the AUTOINCREMENT counter, also of an empty table and past 2^53', async () => {
  await db.run("insert into albums values (9007199254740993, 'z'); delete from albums");
  await requireTitle();
  await db.run("insert into albums (title) values ('next')");
  expect(await db.from('albums').pluck('id')).toEqual([9007199254740994n]);
  expect(await rows('select name from sqlite_sequence')).toEqual([{ name: 'albums' }]);
});

it('keeps indexes, views, triggers and statistics, and fires no trigger', async () => {
  await db.run(`
    create table log (what text);
    create unique index "odd (name" on albums (lower(title) desc) where title <> ')';
    create view titles as select title from albums;
    create trigger added after insert on ALBUMS begin insert into log values ('added'); end;
    create trigger removed after delete on albums begin insert into log values ('removed'); end;
    create trigger elsewhere after insert on reviews begin update albums set title = 'seen'; end;
    create temp trigger passing after insert on albums begin insert into log values ('temp'); end;
    analyze`);
  const others = async () => [
    (await stored()).filter(({ name }) => name !== 'albums'),
    await rows('select * from sqlite_stat1 order by 1, 2'),
  ];
  const before = await others();
  await requireTitle();
  expect([await others(), await db.from('log').count()]).toEqual([before, 0]);
  await db.run("insert into reviews values (1); insert into albums (title) values ('b')");
  expect(await db.from('log').order('what').pluck('what')).toEqual(['added', 'temp']);
  expect(await db.from('titles').order('title').pluck('title')).toEqual(['b', 'seen']);
});

it('keeps every other character of the definition', async () => {
  const text = (change) => `CREATE TABLE [odd, (one] ( -- not null, (
    "a""b" TEXT /* default ) */ COLLATE NOCASE CONSTRAINT 'first' PRIMARY KEY ON CONFLICT FAIL,
    \`check\` INT DEFAULT -1 CHECK ([odd, (one].\`check\` <> ',)') REFERENCES albums ON DELETE SET DEFAULT NOT DEFERRABLE${change}, -- last
    generated ANY DEFAULT x'00', twice INT AS (\`check\` * 2) STORED, half INT GENERATED ALWAYS AS (\`check\` / 2),
    UNIQUE (twice) CHECK (1)
  ) STRICT, WITHOUT ROWID`;
  await db.run(`${text('')}; insert into [odd, (one] values ('k', 1, '007')`);
  await db.alterTable('ODD, (one', (a) => a.setNotNull('CHECK'));
  expect(await textOf('odd, (one')).toBe(text(' not null'));
  expect(await rows('select generated, twice, half from [odd, (one]')).toEqual([
    { generated: '007', twice: 2, half: 0 },
  ]);
});

it('removes one clause of several, wherever it stands', async () => {
  await db.run(`create table x (a int references albums not null deferrable initially deferred default(1)unique,
    b int, constraint c1 check (a > 0) constraint c2 check (b > 0), unique (a, b))`);
  await db.alterTable('x', (a) =>
    a
      .dropForeignKey(['a'])
      .dropDefault('a')
      .dropConstraint('C1')
      .dropConstraint(unique(['a', 'b'])),
  );
  expect((await textOf('x')).replace(/\s+/g, ' ')).toBe(
    'CREATE TABLE x (a int not null unique, b int, constraint c2 check (b > 0))',
  );
});

it('keeps row numbers and the storage class of each value', async () => {
  await db.run(
    `create table x (rowid text, v, w); insert into x (oid, rowid, v, w) values (5, 'r', '1', 1), (9, 's', 1.0, 1), (70, 't', x'31', 1)`,
  );
  const read = () => rows('select oid as n, rowid, typeof(v) as class, v from x');
  const before = await read();
  await db.alterTable('x', (a) => a.setNotNull('v').setType('w', t.text()));
  expect(await read()).toEqual(before);
});

it("loses no row to the table's own ON CONFLICT clause", async () => {
  await db.run(`create table x (a text unique on conflict ignore); insert into x values ('1'), ('01')`);
  await expect(db.alterTable('x', (a) => a.setType('a', t.integer()))).rejects.toThrow(UniqueViolation);
  expect(await db.from('x').count()).toBe(2);
});

it('refuses to drop a column that a trigger of another table writes', async () => {
  await db.run(
    "create trigger copy after insert on reviews begin insert into albums (title) values ('x'); end",
  );
  await expect(db.alterTable('albums', (a) => a.dropColumn('title'))).rejects.toThrow(
    /the trigger "copy" uses it/,
  );
});

it('rebuilds a table of an attached database, and not its namesake', async () => {
  await db.run("attach ':memory:' as other");
  const albums = table('albums', { id: t.id(), title: t.text().nullable().index() }, { schema: 'other' });
  await db.createTable(albums);
  await db.from(albums).insert({ title: 'b' });
  await db.alterTable(albums, (a) => a.setNotNull('title'));
  expect(await db.describeTable(albums)).toMatchObject({
    columns: [{}, { nullable: false }],
    indexes: [{ columns: ['title'] }],
  });
  expect(await db.describeTable('albums')).toMatchObject({ columns: [{}, { nullable: true }], indexes: [] });
});

it('refuses a virtual table', async () => {
  await db.run('create virtual table words using fts5(body)');
  await expect(db.alterTable('words', (a) => a.setNotNull('body'))).rejects.toThrow(UnsupportedError);
});

it('keeps the triggers of a view that it replaces', async () => {
  await db.run(`create view titles as select title from albums;
    create trigger through instead of insert on titles begin insert into albums (title) values (new.title); end`);
  await db.createView('titles', sql`select upper(title) as title from albums`, { orReplace: true });
  await db.run("insert into titles values ('b')");
  expect(await db.from('titles').pluck('title')).toEqual(['A', 'B']);
});
