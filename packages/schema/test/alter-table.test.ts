import {
  CheckViolation,
  DatabaseError,
  ForeignKeyViolation,
  NotFound,
  NotNullViolation,
  UniqueViolation,
} from '@relset/dataset';
import { schema } from '@relset/schema';
import { check, col, fn, now, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { beforeEach, expect, it } from 'vitest';

const artists = table('artists', { id: t.id() });
const albums = table(
  'albums',
  {
    id: t.id(),
    title: t.text().nullable(),
    soldCopies: t.integer().default(3),
    artistId: t.integer().nullable(),
  },
  { naming: 'snake_case' },
);

eachDatabase('alterTable', (target) => {
  const mysql = target.kind === 'mysql';
  let db;
  const alter = (change) => db.alterTable(albums, change);
  const insert = (row = {}) => db.from('albums').insertMany([{ title: 'new', ...row }]);
  const column = async (name) => (await db.columns(albums)).find((info) => info.name === name);
  beforeEach(async () => {
    db = target.connect().use(schema());
    await db.createTable(artists);
    await db.createTable(albums);
    await db.from(artists).insert({});
    await db.from(albums).insert({ title: '12', artistId: 1 });
  });

  it('adds columns of every kind to a table with rows', async () => {
    await alter((a) =>
      a
        .addColumn('releaseYear', t.integer().default(-5).index())
        .addColumn('addedAt', t.timestamp().default(now()))
        .addColumn('code', t.text().nullable().unique())
        .addColumn(
          'labelId',
          t
            .integer()
            .default(1)
            .references(() => artists.id),
        )
        .addColumn('twice', t.integer().generated(col('releaseYear').times(2)))
        .addColumn('tags', t.json().named('Tag list').default(['a']))
        .addColumn('state', t.enum(['on', 'off']).default('on')),
    );
    expect(await db.from('albums').first()).toMatchObject({
      release_year: -5,
      added_at: expect.any(Date),
      code: null,
      label_id: 1,
      twice: -10,
      'Tag list': ['a'],
      state: 'on',
    });
    await insert({ code: 'x' });
    await expect(insert({ code: 'x' })).rejects.toThrow(UniqueViolation);
    await expect(insert({ label_id: 9 })).rejects.toThrow(ForeignKeyViolation);
    expect(await db.indexes(albums)).toMatchObject([{ name: 'albums_release_year_index' }]);
  });

  it('numbers the rows when it adds an id', async () => {
    await db.run("create table plain (a text); insert into plain values ('x'), ('y')");
    await db.alterTable('plain', (a) => a.addColumn('id', t.id()));
    await db.from('plain').insertMany([{ a: 'z' }]);
    expect(await db.from('plain').order('a').pluck('id')).toEqual([1, 2, 3]);
  });

  it('undoes the earlier steps when a later one fails', async () => {
    const before = await db.describeTable(albums);
    await expect(alter((a) => a.renameColumn('title', 'name').addColumn('needed', t.text()))).rejects.toThrow(
      NotNullViolation,
    );
    await expect(
      alter((a) =>
        a.addColumn(
          'x',
          t
            .integer()
            .default(9)
            .references(() => artists.id),
        ),
      ),
    ).rejects.toThrow(ForeignKeyViolation);
    expect(await db.describeTable(albums)).toEqual(before);
  });

  it('drops a column with the indexes and constraints that use it', async () => {
    await alter((a) =>
      a
        .addIndex(['title', 'id'])
        .addIndex(...(mysql ? [[fn('lower', albums.title)]] : [['id'], { where: { title: 'x' } }]))
        .addIndex(['soldCopies'])
        .addConstraint(unique(['title', 'artistId']))
        .addConstraint(check(albums.title.ne('id')))
        .addConstraint(check(sql`cast(artist_id as char(9)) <> 'title'`)),
    );
    await alter((a) => a.dropColumn('title').dropColumn('nothing', { ifExists: true }));
    expect(await db.describeTable(albums)).toMatchObject({
      indexes: [{ columns: ['sold_copies'] }],
      uniqueConstraints: [],
      checkConstraints: [{ columns: ['artist_id'] }],
    });
    expect(await db.from('albums').all()).toEqual([{ id: 1, sold_copies: 3, artist_id: 1 }]);
  });

  it('refuses to drop a column that a view, a key or a generated column needs', async () => {
    await db.run(
      portableSql(
        target,
        'create view titles as select title from albums; create table tracks (album integer references albums)',
      ),
    );
    await alter((a) => a.addColumn('twice', t.integer().generated(col('soldCopies').times(2))));
    const before = await db.describeSchema();
    for (const name of ['title', 'id', 'soldCopies'])
      await expect(alter((a) => a.dropColumn(name))).rejects.toThrow(DatabaseError);
    expect(await db.describeSchema()).toEqual(before);
  });

  it('sets and drops defaults and NOT NULL', async () => {
    await alter((a) =>
      a.setNotNull('title').setDefault('title', "it's").setNullable('soldCopies').dropDefault('soldCopies'),
    );
    expect(await db.from(albums).insert({})).toMatchObject({ title: "it's", soldCopies: null });
    await expect(db.run('insert into albums (title) values (null)')).rejects.toThrow(NotNullViolation);
    await expect(alter((a) => a.setNotNull('soldCopies'))).rejects.toThrow(NotNullViolation);
  });

  it("encodes a default by the column's type where there is no definition", async () => {
    await alter((a) =>
      a.addColumn('meta', t.json().nullable()).addColumn('list', t.array(t.integer()).nullable()),
    );
    await db.alterTable('albums', (a) => a.setDefault('meta', 'text').setDefault('list', [1, 2]));
    await insert();
    expect(await db.from('albums').where({ title: 'new' }).first()).toMatchObject({
      meta: 'text',
      list: [1, 2],
    });
  });

  it('keeps the default and nullability when the type changes', async () => {
    await alter((a) =>
      a
        .setDefault('title', '7')
        .setType('soldCopies', t.text())
        .setType('title', t.integer())
        .setType('id', t.bigint()),
    );
    await db.from('albums').insertMany([{}]);
    expect(await db.from('albums').order('id').select('id', 'title', 'sold_copies').all()).toEqual([
      { id: 1, title: 12, sold_copies: '3' },
      { id: 2, title: 7, sold_copies: '3' },
    ]);
    expect([(await column('title')).nullable, (await column('sold_copies')).nullable]).toEqual([true, false]);
  });

  it.each([
    [t.real(), 2.6, t.integer(), 3],
    [t.real(), 2.678, t.decimal({ precision: 5, scale: 2 }), '2.68'],
    [t.integer(), 2, t.boolean(), true],
    [t.text(), 'no', t.boolean(), false],
    [t.boolean(), true, t.text(), 'true'],
    [t.text(), '{"a":1}', t.json(), { a: 1 }],
    [t.date(), '2031-03-09', t.timestamp({ zone: false }), new Date('2031-03-09T00:00:00Z')],
    [t.timestamp({ zone: false }), new Date('2031-03-09T10:00:00Z'), t.date(), '2031-03-09'],
  ])('converts values and defaults alike on every database (%#)', async (from, value, to, expected) => {
    await db.createTable(table('x', { v: from.default(value) }));
    await db.from('x').insertMany([{}]);
    await db.alterTable('x', (a) => a.setType('v', to));
    await db.from('x').insertMany([{}]);
    expect(await db.from(table('x', { v: to })).pluck('v')).toEqual([expected, expected]);
  });

  it('refuses a type that a value does not fit, and never cuts it', async () => {
    await insert({ title: 'twelve' });
    for (const type of [
      t.integer(),
      t.text({ size: 3 }),
      t.json(),
      t.uuid(),
      t.timestamp(),
      t.boolean(),
      t.enum(['12']),
    ]) {
      await expect(alter((a) => a.setType('title', type))).rejects.toThrow(DatabaseError);
    }
    await alter((a) => a.setType('title', t.integer(), { using: sql`length(${albums.title})` }));
    expect(await db.from('albums').order('id').pluck('title')).toEqual([2, 6]);
  });

  it('replaces the values of an enum, also after a rename', async () => {
    await alter((a) => a.addColumn('state', t.enum(['a']).default('a')).renameColumn('state', 'phase'));
    await alter((a) =>
      a.addColumn('state', t.enum(['z']).default('z')).setType('phase', t.enum(['a', "b'"])),
    );
    await db.run("update albums set phase = 'b'''");
    await expect(db.run("update albums set phase = 'c'")).rejects.toThrow(CheckViolation);
    expect([(await column('phase')).enumValues, (await column('state')).enumValues]).toEqual([
      ['a', "b'"],
      ['z'],
    ]);
  });

  it('adds constraints and drops them by name or by what added them', async () => {
    // On MySQL a key would give the text a size, which stays.
    await alter((a) => a.setType('title', t.text({ size: 20 })));
    const before = await db.describeTable(albums);
    await alter((a) =>
      a
        .addConstraint(check(albums.soldCopies.gt(0)))
        .addConstraint(check(albums.soldCopies.lt(9), { name: 'few' }))
        .addConstraint(unique(['title']))
        .addForeignKey(['artistId'], () => artists.id),
    );
    await expect(insert({ sold_copies: 0 })).rejects.toThrow(CheckViolation);
    await expect(insert({ title: '12' })).rejects.toThrow(UniqueViolation);
    await expect(insert({ artist_id: 5 })).rejects.toThrow(ForeignKeyViolation);
    await alter((a) => a.dropConstraint(check(albums.soldCopies.gt(0))));
    expect(await db.checkConstraints(albums)).toMatchObject([{ name: 'few' }]);
    await alter((a) =>
      a
        .dropConstraint('few')
        .dropConstraint(unique(['title']))
        .dropForeignKey(['artistId']),
    );
    await alter((a) =>
      a.dropConstraint('few', { ifExists: true }).dropForeignKey(['id'], { ifExists: true }),
    );
    await expect(alter((a) => a.dropForeignKey(['id']))).rejects.toThrow(NotFound);
    expect(await db.describeTable(albums)).toEqual(before);
  });

  it('refuses a constraint that a row breaks', async () => {
    await insert({ title: '12', artist_id: 7 });
    await expect(alter((a) => a.addConstraint(unique(['title'])))).rejects.toThrow(UniqueViolation);
    await expect(alter((a) => a.addConstraint(check({ artistId: 1 })))).rejects.toThrow(CheckViolation);
    await expect(alter((a) => a.addForeignKey(['artistId'], () => artists.id))).rejects.toThrow(
      ForeignKeyViolation,
    );
    expect(await db.from(albums).count()).toBe(2);
  });

  it('moves the primary key, but not to a column with NULL or from under a foreign key', async () => {
    await insert();
    await expect(alter((a) => a.dropPrimaryKey().addPrimaryKey(['artistId']))).rejects.toThrow(
      NotNullViolation,
    );
    await alter((a) => a.dropPrimaryKey().addPrimaryKey(['title', 'id']));
    expect(await db.primaryKey(albums)).toEqual(['title', 'id']);
    await alter((a) => a.addForeignKey(['artistId'], () => artists.id));
    await expect(db.alterTable(artists, (a) => a.dropPrimaryKey())).rejects.toThrow(DatabaseError);
  });

  it("drops an index by its columns after a rename, and never another table's", async () => {
    await alter((a) =>
      a.addIndex(['title']).addIndex(['id'], { name: 'own' }).renameColumn('title', 'fullTitle'),
    );
    await expect(db.alterTable(artists, (a) => a.dropIndex('own'))).rejects.toThrow(NotFound);
    await alter((a) => a.dropIndex(['fullTitle']).dropIndex('own').dropIndex('own', { ifExists: true }));
    expect(await db.indexes(albums)).toEqual([]);
  });

  it('names the cause of a call that it cannot honour', async () => {
    await expect(alter(async (a) => a.dropColumn('title'))).rejects.toThrow(/must not be async/);
    await expect(alter((a) => a.setType('title', t.text().unique()))).rejects.toThrow(/without unique/);
    await expect(alter((a) => a.setDefault('title', undefined))).rejects.toThrow(/got undefined/);
    await expect(alter((a) => a.setType('titel', t.text()))).rejects.toThrow(/Did you mean "title"/);
    await expect(db.alterTable('album', (a) => a.dropIndex('x'))).rejects.toThrow(/Did you mean "albums"/);
  });
});
