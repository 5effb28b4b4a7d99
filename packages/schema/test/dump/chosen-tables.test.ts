import { dumpSchema, rollback, schema } from '@relset/schema';
import { eachDatabase, portableSql, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { tablesOf } from '../migrations/support.js';
import { copyByDump } from './support.js';

const SHOP = `create table users (id integer primary key); create table carts (id integer primary key);
  create table items (cart integer references carts (id), owner integer references users (id));
  create index by_cart on items (cart); create table others (n integer);
  create view owners as select id from users; create view first_owners as select id from owners where id < 9`;

eachDatabase('a dump of chosen tables', (target) => {
  test('has their indexes and the keys between them, and warns of keys to other tables', async () => {
    const db = target.connect();
    await db.run(portableSql(target, SHOP));
    const { copy, warnings, dir } = await copyByDump(target, db, { tables: ['items', 'carts', 'items'] });
    expect(warnings).toEqual([expect.stringContaining('The foreign key from items (owner) is left out')]);
    const { tables } = await copy.use(schema()).describeSchema();
    expect(tables.map(({ name }) => name)).toEqual(['carts', 'items', 'relset_migrations']);
    expect(tables[1]).toMatchObject({ foreignKeys: [{ columns: ['cart'] }], indexes: [{ name: 'by_cart' }] });
    await rollback(copy, { dir });
    expect(await tablesOf(copy)).toEqual(['relset_migrations']);
  });

  test('has what a chosen view reads', async () => {
    const db = target.connect();
    await db.run(portableSql(target, SHOP));
    const { copy, warnings } = await copyByDump(target, db, { tables: ['first_owners'] });
    await copy.from('users').insertMany([{ id: 1 }, { id: 10 }]);
    expect(await copy.from('first_owners').pluck('id')).toEqual([1]);
    expect([await tablesOf(copy), warnings]).toEqual([['relset_migrations', 'users'], []]);
  });

  test('refuses an unknown name, and a list without names', async () => {
    const db = target.connect();
    await db.run(portableSql(target, SHOP));
    await expect(dumpSchema(db, { tables: ['itmes'] })).rejects.toThrow('Did you mean "items"?');
    await expect(dumpSchema(db, { tables: [] })).rejects.toThrow('but got an empty one');
    await expect(dumpSchema(db, { tables: 'items' as never })).rejects.toThrow('takes a list of names');
    await expect(dumpSchema(db, { tables: [undefined as never] })).rejects.toThrow('takes names or');
  });
});

describe('a dump of chosen tables of PostgreSQL', () => {
  const target = postgresTarget();

  test('has the types, sequences, functions and partitions that they need, and no others', async () => {
    const db = target.connect();
    await db.run(`create extension citext; create schema kit; create schema unused_schema;
      create type kit.mood as enum ('calm'); create type unused_type as enum ();
      create table unused_table (id serial); create table audit (word text);
      create function kit.shout(text) returns text language sql as 'select upper($1)';
      create function stamp() returns trigger language plpgsql as $$ begin
        new.word := kit.shout(new.word); if false then delete from audit; end if; return new; end $$;
      create table logs (id integer default nextval('unused_table_id_seq'), mood kit.mood default 'calm', word citext)
        partition by list (mood);
      create table kit.calm partition of logs default;
      create trigger stamp before insert on logs for each row execute function stamp()`);
    const { copy, source, warnings } = await copyByDump(target, db, { tables: ['logs'] });
    expect(await copy.from('logs').insert({ word: 'hi' })).toEqual({ id: 1, mood: 'calm', word: 'HI' });
    expect(source).not.toMatch(/unused_(schema|type)|table\('unused/);
    expect((await dumpSchema(db, { tables: ['audit'] })).source).not.toContain('citext');
    expect(warnings).toEqual([
      expect.stringContaining('Left out (OWNED BY): unused_table.id on unused_table_id_seq'),
      'The body of the function stamp names what is not in the dump: the table audit.',
    ]);
  });

  test('finds a table of another schema, and refuses a name that several have', async () => {
    const db = target.connect();
    await db.run(`create schema a; create schema b;
      create table a.twin (x integer); create table b.twin (y integer); create table b.sole (z integer)`);
    const { source } = await dumpSchema(db, { tables: ['a.twin', { schema: 'b', name: 'sole' }, 'sole'] });
    expect(source.match(/\w(?=: t\.integer)/g)).toEqual(['x', 'z']);
    await expect(dumpSchema(db, { tables: ['twin'] })).rejects.toThrow('Name one of: a.twin, b.twin.');
  });
});

describe('a dump of chosen tables of SQLite', () => {
  const target = sqliteTarget();

  test('leaves out the triggers that need another table', async () => {
    const db = target.connect();
    await db.run(`create table notes (log text, n integer); create table log (line text);
      create trigger counts after insert on notes begin update notes set n = 1, log = 'x'; end;
      create trigger adds after insert on notes begin select 1; insert or ignore into LOG values ('x'); end;
      create trigger edits after insert on notes begin update or ignore "log" set line = ''; end;
      create trigger reads after insert on notes when exists (select 1 from notes, log) begin select 1; end`);
    const { copy, warnings } = await copyByDump(target, db, { tables: ['notes'] });
    expect(warnings.map((warning) => /trigger\): (\w+)/.exec(warning)?.[1])).toEqual([
      'adds',
      'edits',
      'reads',
    ]);
    await copy.from('notes').insertMany([{ n: 0 }]);
    expect(await copy.from('notes').pluck('n')).toEqual([1]);
  });
});
