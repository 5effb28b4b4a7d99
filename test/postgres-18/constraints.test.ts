import { ExclusionViolation, NotNullViolation } from '@relset/dataset';
import { pgExtensions } from '@relset/pg-extensions';
import { pgComment } from '@relset/plugin-pg-comment';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { schema } from '@relset/schema';
import { check, primaryKey, sql, t, table, unique } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = postgresTarget();

const HOTEL = `create extension btree_gist;
  create table owners (id serial primary key);
  create table rooms (id integer, during daterange, primary key (id, during without overlaps));
  create table stays (id serial primary key, room integer, during daterange, guests integer,
    owner_id integer references owners on delete cascade not enforced, name text constraint has_name not null,
    beds integer generated always as (guests / 2) virtual, check (guests > 0) not enforced,
    foreign key (room, period during) references rooms);
  insert into stays (name, guests) values ('old', null), ('new', 4), ('odd', -2);
  alter table stays add constraint has_guests not null guests not valid`;

async function open(script: string) {
  const db = target.connect().use(schema()).use(pgExtensions()).use(pgComment());
  await db.run(script);
  const definitions = () =>
    db
      .query(
        sql`select conname || ': ' || pg_get_constraintdef(oid) as text from pg_constraint
          where conrelid = 'a'::regclass order by conname`,
      )
      .pluck('text');
  return { db, definitions };
}

test('introspection tells temporal, unenforced and unvalidated constraints from plain ones', async () => {
  const { db } = await open(HOTEL);
  const { tables, others } = await db.describeSchema();
  const [owners, rooms, stays] = tables;
  expect(owners.primaryKey).toStrictEqual({ name: 'owners_pkey', columns: ['id'], comment: null });
  expect(rooms).toMatchObject({ primaryKey: { columns: ['id', 'during'], temporal: true }, indexes: [] });
  expect(stays.checkConstraints).toMatchObject([{ enforced: false }]);
  expect(stays.foreignKeys.map(({ temporal, enforced }) => [temporal, enforced])).toEqual([
    [undefined, false],
    [true, undefined],
  ]);
  expect(await db.foreignKeys('rooms', { reverse: true })).toStrictEqual([stays.foreignKeys[1]]);
  expect(stays.columns.filter(({ nullable }) => !nullable).map(({ name }) => name)).toEqual(['id', 'name']);
  expect(others.filter(({ table }) => table).map(({ kind, name }) => `${kind}: ${name}`)).toEqual([
    'NOT VALID: has_guests',
    'named NOT NULL: has_guests',
    'named NOT NULL: has_name',
  ]);
});

test('the nulls under a NOT VALID constraint are found and paged through', async () => {
  const { db } = await open(HOTEL);
  expect(await db.from('stays').where({ guests: null }).pluck('name')).toEqual(['old']);
  const ordered = db.from('stays').order('guests', 'id');
  const first = await ordered.page({ size: 2 });
  const second = await ordered.page({ size: 2, after: first.next });
  expect([...first.rows, ...second.rows].map(({ name }) => name)).toEqual(await ordered.pluck('name'));
});

test('a temporal key refuses an overlap with a portable error', async () => {
  const { db } = await open(HOTEL);
  const insert = () => db.from('rooms').insert({ id: 1, during: '[2031-01-01,2031-02-01)' });
  await insert();
  await expect(insert()).rejects.toThrow(ExclusionViolation);
});

test('the query cache sees writes behind virtual columns, temporal keys and unenforced ones', async () => {
  await open(HOTEL);
  const db = target.connect().use(queryCache({ store: memoryStore() }));
  const beds = () => db.from('stays').where({ name: 'new' }).cached().pluck('beds');
  expect([await beds(), await beds(), db.cacheStats().hits]).toEqual([[2], [2], 1]);
  await db.from('stays').where({ name: 'new' }).update({ guests: 6 });
  expect(await beds()).toEqual([3]);
});

test('setNotNull validates a NOT VALID constraint', async () => {
  const { db, definitions } = await open(`create table a (n integer); insert into a values (null);
    alter table a add constraint soon not null n not valid`);
  const validate = () => db.alterTable('a', (a) => a.setNotNull('n'));
  await expect(validate()).rejects.toThrow(NotNullViolation);
  await db.from('a').everyRow().delete();
  await validate();
  expect(await definitions()).toEqual(['soon: NOT NULL n']);
});

test('a named NOT NULL outlasts other changes, and goes by its name, its nullability or its column', async () => {
  const { db, definitions } = await open(`create table a (k integer constraint k not null primary key,
    x integer constraint x not null, y integer constraint y not null, z integer constraint z not null)`);
  await db.alterTable('a', (a) =>
    a
      .dropPrimaryKey()
      .setType('k', t.text())
      .renameColumn('k', 'code')
      .dropConstraint('x')
      .setNullable('y')
      .dropColumn('z'),
  );
  expect(await definitions()).toEqual(['k: NOT NULL code']);
  expect((await db.columns('a')).map(({ nullable }) => nullable)).toEqual([false, true, true]);
});

test('dropping a constraint by its description spares a temporal or unenforced twin', async () => {
  const { db, definitions } = await open(`create extension btree_gist;
    create table a (n integer, during daterange, constraint b unique (n, during), constraint c check (n > 0),
      constraint y unique (n, during without overlaps), constraint z check (n > 0) not enforced)`);
  await db.alterTable('a', (a) =>
    a.dropConstraint(unique(['n', 'during'])).dropConstraint(check(sql`n > 0`)),
  );
  expect(await definitions()).toEqual([
    'y: UNIQUE (n, during WITHOUT OVERLAPS)',
    'z: CHECK ((n > 0)) NOT ENFORCED',
  ]);
});

test("a primary key's comment does not land on the NOT NULL that comes with it", async () => {
  const { db } = await open('create table a (n integer)');
  await db.alterTable(table('a', { n: t.integer() }), (a) =>
    a.addConstraint(primaryKey(['n'], { comment: 'the key' })),
  );
  expect((await db.describeTable('a')).primaryKey).toMatchObject({ name: 'a_pkey', comment: 'the key' });
});
