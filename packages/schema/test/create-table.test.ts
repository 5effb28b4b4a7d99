import {
  CheckViolation,
  ForeignKeyViolation,
  NotNullViolation,
  UniqueViolation,
  UnsupportedError,
  UsageError,
} from '@relset/dataset';
import { schema } from '@relset/schema';
import { check, col, fn, foreignKey, index, now, primaryKey, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { beforeEach, expect, it } from 'vitest';

const artists = table('artists', { id: t.id(), name: t.text().unique() });
const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t.integer().references(() => artists.id, { onDelete: 'cascade', onUpdate: 'cascade' }),
    title: t.text().index(),
  },
  { naming: 'snake_case' },
);

eachDatabase('definition', (target) => {
  const postgres = target.kind === 'postgres';
  const mysql = target.kind === 'mysql';
  let db;
  beforeEach(() => void (db = target.connect().use(schema())));

  it('gives a column of every type its default value', async () => {
    const values = {
      integer: [t.integer(), -7],
      bigint: [t.bigint(), 9007199254740993n],
      real: [t.real(), 1e-7],
      decimal: [t.decimal({ precision: 8, scale: 2 }), '-7.50'],
      text: [t.text({ size: 20 }), "it's \\ $1 ?"],
      uuid: [t.uuid(), '00000000-0000-4000-8000-00000000000a'],
      enum: [t.enum(['a', "b'"]), "b'"],
      boolean: [t.boolean(), true],
      date: [t.date(), '2031-03-09'],
      time: [t.time(), '14:30:00'],
      timestamp: [t.timestamp(), new Date(1e12 + 5)],
      json: [t.json(), { a: [1, 'x'] }],
      list: [t.json(), []],
      bytes: [t.bytes(), Buffer.from([0, 255])],
      array: [t.array(t.text()), ['a,', '"']],
      custom: [t.custom('varchar(9)'), 'own'],
      absent: [t.text().nullable(), null],
    };
    const entries = Object.entries(values);
    const all = table(
      'all',
      Object.fromEntries(entries.map(([key, [type, value]]) => [key, type.default(value)])),
    );
    await db.createTable(all);
    await db.from(all).insertMany([{}]);
    expect(await db.from(all).first()).toEqual(
      Object.fromEntries(entries.map(([key, [, value]]) => [key, value])),
    );
  });

  it('computes defaults and generated columns from expressions', async () => {
    const lines = table(
      'lines',
      {
        at: t.timestamp().default(now()),
        unitPrice: t.integer().default(sql`2 + 3`),
        total: t.integer().generated(col('unitPrice').times(2)),
      },
      { naming: 'snake_case' },
    );
    await db.createTable(lines);
    await db.from(lines).insertMany([{}]);
    const row = await db.from(lines).first();
    expect(row).toMatchObject({ unitPrice: 5, total: 10 });
    expect(Math.abs(row.at - Date.now())).toBeLessThan(60_000);
  });

  it('never gives a deleted id again, and takes an id of your own', async () => {
    await db.createTable(artists);
    await db.from(artists).insert({ name: 'a' });
    await db.from(artists).everyRow().delete();
    expect((await db.from(artists).insert({ name: 'b' })).id).toBe(2);
    expect((await db.from(artists).insert({ id: 9, name: 'c' })).id).toBe(9);
  });

  it('enforces keys, checks and enums', async () => {
    const lines = table(
      'lines',
      { a: t.integer(), b: t.integer(), code: t.text(), kind: t.enum(['x']).default('x') },
      {
        constraints: (c) => [
          primaryKey([c.b, c.a]),
          unique([c.a, c.code]),
          check(c.a.gt(0), { name: 'positive' }),
          check({ b: [1, 2] }),
        ],
      },
    );
    const notes = table(
      'notes',
      { a: t.integer(), b: t.integer() },
      {
        constraints: (c) => [foreignKey([c.b, c.a], () => [lines.b, lines.a])],
      },
    );
    await db.createTable(lines);
    await db.createTable(notes);
    const insert = (row) => db.from('lines').insertMany([{ a: 5, b: 1, code: 'c', ...row }]);
    await insert({});
    await expect(insert({ code: 'd' })).rejects.toThrow(UniqueViolation);
    await expect(insert({ b: 2 })).rejects.toThrow(UniqueViolation);
    await expect(insert({ a: 0 })).rejects.toThrow(CheckViolation);
    await expect(insert({ a: 6, b: 3 })).rejects.toThrow(CheckViolation);
    await expect(db.run(portableSql(target, `insert into "lines" values (7, 1, 'c', 'y')`))).rejects.toThrow(
      CheckViolation,
    );
    await expect(db.run(portableSql(target, 'insert into "lines" (a, b) values (7, 1)'))).rejects.toThrow(
      NotNullViolation,
    );
    await db.from(notes).insertMany([{ a: 5, b: 1 }]);
    await expect(db.from(notes).insertMany([{ a: 1, b: 5 }])).rejects.toThrow(ForeignKeyViolation);
  });

  it('passes updates and deletes on to referring rows', async () => {
    await db.createTable(artists);
    await db.createTable(albums);
    await db.from(artists).insert({ name: 'a' });
    await db.from(albums).insert({ artistId: 1, title: 'x' });
    await db.from(artists).everyRow().update({ id: 4 });
    expect(await db.from(albums).pluck('artistId')).toEqual([4]);
    await db.from(artists).everyRow().delete();
    expect(await db.from(albums).count()).toBe(0);
  });

  it('checks a deferrable key at commit, also one to its own unique index', async () => {
    const nodes = table('nodes', {
      code: t.text().index({ unique: true }),
      parent: t.text().references(() => nodes.code, { deferrable: true }),
    });
    await db.createTable(nodes);
    await db.transaction(async () => {
      await db.from(nodes).insert({ code: 'a', parent: 'b' });
      await db.from(nodes).insert({ code: 'b', parent: 'a' });
    });
    await expect(db.from(nodes).insert({ code: 'c', parent: 'z' })).rejects.toThrow(ForeignKeyViolation);
  });

  it('makes a unique index on an expression for some rows only', async () => {
    const users = table(
      'users',
      { email: t.text(), live: t.boolean() },
      {
        constraints: (c) => [index([fn('lower', c.email)], { unique: true, where: { live: true } })],
      },
    );
    await db.createTable(users);
    await db.from(users).insertMany([
      { email: 'a', live: true },
      { email: 'A', live: false },
    ]);
    await expect(db.from(users).insert({ email: 'A', live: true })).rejects.toThrow(UniqueViolation);
    expect(await db.indexes(users, { partial: true })).toMatchObject([{ name: 'users_lower_email_index' }]);
  });

  it('keeps long default names apart within 63 bytes', async () => {
    const [a, b] = ['a', 'b'].map((end) => 'é'.repeat(30) + end);
    const long = table(
      'ü'.repeat(25),
      { [a]: t.integer().index(), [b]: t.integer().index() },
      {
        constraints: (c) => [index([c[a].plus(1)]), index([c[a].plus(2)])],
      },
    );
    await db.createTable(long);
    const names = (await db.indexes(long)).map(({ name }) => name);
    expect(new Set(names).size).toBe(4);
    for (const name of names)
      expect([Buffer.byteLength(name) <= 63, name.endsWith('_index')]).toEqual([true, true]);
  });

  it('leaves no table behind when one of its indexes fails, also inside a transaction', async () => {
    const bad = table('bad', { a: t.text() }, { constraints: () => [index([sql`no_such(a)`])] });
    await expect(db.createTable(bad)).rejects.toThrow(/no_such/);
    await db.transaction(async () => {
      await expect(db.createTable(bad)).rejects.toThrow(/no_such/);
      await db.createTable(artists);
    });
    expect(await db.tables()).toEqual(['artists']);
  });

  it('leaves an existing table as it is with ifNotExists', async () => {
    await db.createTable(artists, { ifNotExists: true });
    await db.createTable(table('artists', { other: t.text().index() }), { ifNotExists: true });
    expect((await db.columns(artists)).map(({ name }) => name)).toEqual(['id', 'name']);
    await expect(db.createTable(artists)).rejects.toThrow(/already exists/);
  });

  it('lets several connections create one table at once with ifNotExists', async () => {
    const others = [1, 2, 3].map(() => target.connect().use(schema()));
    await db.createTable(artists);
    await Promise.all(others.map((other) => other.createTable(albums, { ifNotExists: true })));
    expect(await db.indexes(albums)).toHaveLength(1);
    const clash = table('clash', { a: t.text().index({ name: 'albums_title_index' }) });
    // On MySQL each table has the names of its indexes to itself.
    if (!mysql) await expect(db.createTable(clash, { ifNotExists: true })).rejects.toThrow(/already exists/);
  });

  it('keeps the types of a query in a table made from it', async () => {
    const typed = table('typed', {
      on: t.boolean(),
      at: t.timestamp(),
      meta: t.json(),
      price: t.decimal({ precision: 4, scale: 2 }),
    });
    const row = { on: true, at: new Date(0), meta: { a: 1 }, price: '1.50' };
    await db.createTable(typed);
    await db.from(typed).insertMany([row]);
    for (const [i, as] of [db.from(typed), db.from('typed'), sql`select * from typed`].entries()) {
      await db.createTable(`copy${i}`, { as });
      expect(await db.from(`copy${i}`).all()).toEqual([row]);
    }
  });

  it('drops tables whose rows refer to each other', async () => {
    const hens = table('hens', { id: t.id(), egg: t.integer().nullable() });
    const eggs = table('eggs', {
      id: t.id(),
      hen: t.integer().references(() => hens.id, { onDelete: 'restrict' }),
    });
    await db.createTable(hens);
    await db.createTable(eggs);
    await db.alterTable(hens, (a) => a.addForeignKey(['egg'], () => eggs.id));
    await db.run(
      'insert into hens values (1, null); insert into eggs values (1, 1); update hens set egg = 1',
    );
    await db.dropTable([hens, eggs]);
    expect(await db.tables()).toEqual([]);
  });

  it('shows a temporary table only to its connection', async () => {
    const scratch = table('scratch', { a: t.integer().index() });
    await db.withConnection(async () => {
      await db.createTable(scratch, { temporary: true, ifNotExists: true });
      await db.alterTable(scratch, (a) => a.setNullable('a'));
      expect(await db.indexes(scratch)).toHaveLength(1);
      expect(await target.connect().use(schema()).tableExists(scratch)).toBe(false);
    });
  });

  it('creates a table from a query, with or without a definition', async () => {
    await db.createTable(artists);
    await db.from(artists).insertMany([{ name: "o'a" }, { name: 'b' }]);
    const query = db.from(artists).where({ name: "o'a" });
    await db.createTable('copy', { as: query });
    expect(await db.from('copy').all()).toEqual([{ id: 1, name: "o'a" }]);
    const names = table('names', { id: t.id(), fullName: t.text() }, { naming: 'snake_case' });
    await db.createTable(names, { as: query.select({ fullName: artists.name }) });
    expect(await db.from(names).all()).toEqual([{ id: 1, fullName: "o'a" }]);
  });

  it('creates a join table with both keys and the reverse index', async () => {
    const tags = table('tags', { code: t.uuid().primaryKey() });
    await db.createTable(artists);
    await db.createTable(tags);
    await db.createJoinTable(
      { tagCode: tags, artistId: 'artists' },
      { naming: 'snake_case', onDelete: 'cascade' },
    );
    const info = await db.describeTable('artists_tags');
    expect(info).toMatchObject({
      columns: [{ type: mysql ? 'char(36)' : 'uuid' }, { autoIncrement: null }],
      primaryKey: { columns: ['tag_code', 'artist_id'] },
      indexes: [{ columns: ['artist_id', 'tag_code'] }],
    });
    expect(info.foreignKeys.map((key) => `${key.target.name} ${key.onDelete}`).sort()).toEqual([
      'artists cascade',
      'tags cascade',
    ]);
  });

  it('refuses to drop a table that another refers to, and drops both together', async () => {
    await db.createTable(artists);
    await db.createTable(albums);
    await db.createTable(table('fans', { artist: t.integer().references(() => artists.id) }));
    await db.run(
      "insert into artists (name) values ('a'); insert into albums values (1, 1, 'x'); insert into fans values (1)",
    );
    await expect(db.dropTable(artists)).rejects.toThrow(/artists/);
    await expect(db.dropTable([artists, albums, 'fans', 'nothing'])).rejects.toThrow(/nothing/);
    expect(await db.from(albums).count()).toBe(1);
    await db.dropTable([artists, albums, 'fans', 'nothing'], { ifExists: true });
    expect(await db.tables()).toEqual([]);
  });

  it('renames a table, and the keys to it follow', async () => {
    await db.createTable(artists);
    await db.createTable(albums);
    await db.renameTable(artists, 'bands');
    expect(await db.foreignKeys(albums)).toMatchObject([{ target: { name: 'bands' } }]);
    await db.renameTable('bands', 'Bands');
    expect(await db.foreignKeys(albums)).toMatchObject([{ target: { name: 'Bands' } }]);
  });

  it('creates, replaces and drops a view', async () => {
    const picks = table('picks', { fullName: t.text() }, { naming: 'snake_case' });
    const pick = (name) =>
      db
        .from(artists)
        .where({ name: [name, 'none'] })
        .select({ fullName: artists.name });
    await db.createTable(artists);
    await db.from(artists).insertMany([{ name: "a'?" }, { name: 'b' }]);
    await db.createView(picks, pick("a'?"));
    expect(await db.from(picks).all()).toEqual([{ fullName: "a'?" }]);
    await db.createView(picks, pick('b'), { orReplace: true });
    await expect(
      db.createView(picks, sql`select nothing_here from artists`, { orReplace: true }),
    ).rejects.toThrow(/nothing_here/);
    expect(await db.from('picks').all()).toEqual([{ full_name: 'b' }]);
    await db.dropView(picks);
    expect(await db.views()).toEqual([]);
  });

  it('names the columns of a view by their properties, also after its query has run', async () => {
    const picks = table('picks', { fullName: t.text() }, { naming: 'snake_case' });
    await db.createTable(picks);
    await db.from(picks).insertMany([{ fullName: 'a' }]);
    await db.from(picks).all();
    await db.createView('listed', db.from(picks));
    expect(await db.query(sql`select * from listed`).all()).toEqual([{ fullName: 'a' }]);
  });

  it('names the cause of a call that it cannot honour', async () => {
    await expect(db.createTable('bare')).rejects.toThrow(/needs the columns/);
    await expect(db.createTable(artists, { ifNotExist: true })).rejects.toThrow(/Did you mean "ifNotExists"/);
    await expect(db.createTable(table('x', { id: t.id().default(1) }))).rejects.toThrow(/only one of/);
    await expect(db.createView('v', 'select 1')).rejects.toThrow(UsageError);
    await expect(db.createJoinTable({ a: artists })).rejects.toThrow(/two columns/);
  });

  it('says what this database cannot do, and creates nothing', async () => {
    const indexed = (options) => () => db.createTable(table('x', { a: t.text().index(options) }));
    const calls = postgres
      ? [
          () => db.createTable(artists, { strict: true }),
          () => db.createTable(artists, { withoutRowid: true }),
        ]
      : [
          ...[
            { method: 'gin' },
            { operatorClass: 'x' },
            { include: ['a'] },
            { concurrently: true },
            ...(mysql
              ? [{ where: { a: 'x' } }, { fullText: { language: 'english' } }]
              : [{ fullText: true }, { spatial: true }]),
          ].map(indexed),
          () => db.createTable(artists, { unlogged: true }),
          () => db.createTable(table('x', { a: t.boolean() }), { strict: true }),
          () => db.createView('v', sql`select 1`, { materialized: true }),
          () => db.dropTable('x', { cascade: true }),
        ];
    for (const call of calls) await expect(call()).rejects.toThrow(UnsupportedError);
    expect(await db.tables()).toEqual([]);
  });
});
