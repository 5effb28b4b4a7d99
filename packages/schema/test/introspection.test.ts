import { NotFound } from '@relset/dataset';
import { schema } from '@relset/schema';
import { eachDatabase, homeSchema, sqliteTarget } from '@relset/testing';
import { beforeEach, describe, expect, it } from 'vitest';

/** The same tables, as far as MySQL allows: it has no deferred key, and no action on a column that a check reads. */
const ON_MYSQL = `
  create table orders (n integer not null, shop varchar(9) not null, primary key (shop, n)) collate utf8mb4_0900_bin;
  create table \`lines\` (
    id integer primary key, shop varchar(9), n integer default 7 not null, \`a"b\` integer generated always as (n * 2) stored,
    constraint a_order foreign key (shop, n) references orders (shop, n),
    constraint b_self foreign key (n) references \`lines\` (id) on delete restrict,
    constraint sane check (length(shop) > \`a"b\` and shop <> 'n'), constraint once unique (n, shop),
    index by_shop (shop desc, n)) collate utf8mb4_0900_bin;
  create view shops as select o.shop from orders o, (select id from \`lines\`) l`;

eachDatabase('introspection', (target) => {
  const mysql = target.kind === 'mysql';
  let db, home;
  beforeEach(async () => {
    db = target.connect().use(schema());
    home = homeSchema(target);
    if (mysql) return await db.run(ON_MYSQL);
    await db.run(`
      create table orders (n integer not null, shop text not null, primary key (shop, n));
      create table lines (
        id integer primary key, shop text, n integer default 7 not null, "a""b" integer generated always as (n * 2) stored,
        constraint a_order foreign key (shop, n) references orders on delete set null on update cascade deferrable initially deferred,
        constraint b_self foreign key (n) references lines (id) on delete restrict deferrable,
        constraint sane check (length(shop) > "a""b" and shop <> 'n'), constraint once unique (n, shop));
      create index by_shop on lines (shop desc, n);
      create unique index some_only on lines (lower(shop), id) where n > 1;
      create view shops as select o.shop from orders o, (select id from lines) l`);
  });

  it('lists tables and views', async () => {
    expect(await db.tables()).toEqual(['lines', 'orders']);
    expect(await db.views({ schema: home, qualified: true })).toEqual([{ schema: home, name: 'shops' }]);
    expect([await db.views({ materialized: true }), await db.tables({ schema: 'none' })]).toEqual([[], []]);
  });

  it('tells whether a table exists without harming the transaction', async () => {
    await db.transaction(async () => {
      expect([await db.tableExists('late'), await db.tableExists({ schema: 'none', name: 'lines' })]).toEqual(
        [false, false],
      );
      await db.run(`create ${mysql ? 'temporary' : ''} table late (a int)`);
      expect([
        await db.tableExists('late'),
        await db.tableExists('shops'),
        await db.tableExists('by_shop'),
      ]).toEqual([true, true, false]);
    });
  });

  it('does not take a closed database for a missing table', async () => {
    await db.close();
    await expect(db.tableExists('lines')).rejects.toThrow(/closed/);
  });

  it('describes columns', async () => {
    expect(await db.columns('lines')).toMatchObject([
      { name: 'id', primaryKey: true, nullable: false },
      {
        name: 'shop',
        type: expect.stringMatching(mysql ? /^varchar\(9\)$/ : /^text$/i),
        nullable: true,
        default: null,
        collation: null,
        generated: null,
      },
      { name: 'n', nullable: false, default: '7', primaryKey: false, autoIncrement: null },
      { name: 'a"b', default: null, generated: { expression: mysql ? '`n` * 2' : 'n * 2', stored: true } },
    ]);
    await expect(db.columns('line')).rejects.toThrow(NotFound);
  });

  it('gives a primary key in its own order', async () => {
    expect([await db.primaryKey('orders'), await db.primaryKey('shops')]).toEqual([['shop', 'n'], []]);
  });

  it('gives partial indexes on request, and none that a constraint owns', async () => {
    const plain = {
      name: 'by_shop',
      unique: false,
      columns: ['shop', 'n'],
      terms: [{ descending: true, nulls: null }, { descending: false }],
      where: null,
      method: null,
      include: [],
    };
    expect(await db.indexes('lines')).toMatchObject([plain]);
    if (mysql) return;
    expect(await db.indexes('lines', { partial: true })).toMatchObject([
      plain,
      {
        unique: true,
        columns: ['id'],
        terms: [{ column: null, expression: 'lower(shop)', collation: null }, { column: 'id' }],
        where: 'n > 1',
      },
    ]);
  });

  it('gives foreign keys in both directions', async () => {
    const toOrders = {
      name: 'a_order',
      table: { schema: home, name: 'lines' },
      columns: ['shop', 'n'],
      target: { schema: home, name: 'orders' },
      targetColumns: ['shop', 'n'],
      onDelete: 'set null',
      onUpdate: 'cascade',
      deferrable: true,
      ...(mysql && { onDelete: 'no action', onUpdate: 'no action', deferrable: false }),
      comment: null,
    };
    expect(await db.foreignKeys('lines')).toMatchObject([
      toOrders,
      { onDelete: 'restrict', onUpdate: 'no action', deferrable: !mysql && 'immediate' },
    ]);
    expect(await db.foreignKeys('orders', { reverse: true })).toEqual([toOrders]);
  });

  it('gives checks with the columns that they read', async () => {
    expect(await db.checkConstraints('lines')).toMatchObject([{ name: 'sane', columns: ['shop', 'a"b'] }]);
  });

  it('describes a whole schema', async () => {
    expect(await db.describeSchema()).toMatchObject({
      name: home,
      tables: [
        { name: 'lines', kind: 'table', uniqueConstraints: [{ name: 'once', columns: ['n', 'shop'] }] },
        { name: 'orders' },
        {
          kind: 'view',
          query: expect.stringMatching(/^select `?o`?.`?shop/i),
          dependsOn: [{ name: 'lines' }, { name: 'orders' }],
        },
      ],
      others: [],
    });
    await expect(db.describeSchema({ schema: 'none' })).rejects.toThrow(NotFound);
  });
});

describe('introspection of what only SQLite has', () => {
  const target = sqliteTarget();

  it('reads loose spellings as SQLite does', async () => {
    const db = target.connect().use(schema());
    await db.run(`
      create table Parent (Id integer primary key autoincrement, b text default "word" collate nocase, c default bare);
      create table child (id integer, p references PARENT (ID), unique (P) on conflict replace, primary key (ID)) ;
      create table keyed (id integer primary key) strict, without rowid;
      create index folded on Parent ((B) collate rtrim desc, b || c collate nocase);
      create trigger noted after insert on child begin select 1; end;
      create virtual table words using fts5(body)`);
    expect(await db.describeSchema()).toMatchObject({
      tables: [
        {
          name: 'Parent',
          columns: [
            { autoIncrement: 'autoincrement' },
            { default: "'word'", collation: 'nocase' },
            { type: '', default: "'bare'" },
          ],
          indexes: [
            {
              terms: [
                { column: 'b', collation: 'rtrim', descending: true },
                { expression: 'b || c collate nocase', collation: null },
              ],
            },
          ],
        },
        {
          columns: [{ autoIncrement: 'rowid' }, {}],
          primaryKey: { name: null, columns: ['id'] },
          foreignKeys: [{ target: { name: 'Parent' }, targetColumns: ['Id'], deferrable: false }],
        },
        { columns: [{ autoIncrement: null }], options: { strict: true, withoutRowid: true } },
        { kind: 'virtual table', columns: [{ name: 'body' }] },
      ],
      others: [
        { kind: 'ON CONFLICT clause' },
        { kind: 'trigger', name: 'noted', table: 'child' },
        { kind: 'virtual table' },
      ],
    });
  });
});
