import {
  CheckViolation,
  ForeignKeyViolation,
  NotFound,
  NotNullViolation,
  UniqueViolation,
} from '@relset/dataset';
import { migrate, rollback, schema } from '@relset/schema';
import { check, col, fn, foreignKey, index, primaryKey, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, homeSchema, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, it } from 'vitest';

const indexNames = async (db, name) => (await db.indexes(name, { partial: true })).map((info) => info.name);

eachDatabase('a foreign key that names only its table', (target) => {
  const artists = table('artists', { name: t.text().nullable(), code: t.integer().primaryKey() });

  it.each([() => artists, 'artists', 'qualified'])('refers to the primary key: %s', async (given) => {
    const db = target.connect().use(schema());
    const qualified = { schema: homeSchema(target), name: 'artists' };
    const to = given === 'qualified' ? qualified : given;
    await db.createTable(artists);
    await db.createTable(table('albums', { a: t.integer().references(to), b: t.integer() }));
    await db.alterTable('albums', (a) => a.addForeignKey(['b'], to, { onDelete: 'cascade' }));
    await db.from(artists).insert({ code: 4 });
    await db.from('albums').insertMany([{ a: 4, b: 4 }]);
    await db.alterTable(artists, (a) => a.setDefault('name', 'x').renameColumn('code', 'key'));
    await expect(db.from('albums').insertMany([{ a: 5, b: 4 }])).rejects.toThrow(ForeignKeyViolation);
    await expect(db.from('albums').insertMany([{ a: 4, b: 5 }])).rejects.toThrow(ForeignKeyViolation);
    expect((await db.foreignKeys('albums')).map((key) => key.targetColumns)).toEqual([['key'], ['key']]);
  });

  it('follows the order of a key of several columns, also in its own table', async () => {
    const db = target.connect().use(schema());
    const columns = { a: t.integer(), b: t.integer(), x: t.integer(), y: t.integer() };
    const constraints = () => [primaryKey(['b', 'a']), foreignKey(['x', 'y'], 'nodes')];
    await db.createTable(table('nodes', columns, { constraints }));
    await db.from('nodes').insertMany([{ a: 1, b: 2, x: 2, y: 1 }]);
    await expect(db.from('nodes').insertMany([{ a: 3, b: 3, x: 1, y: 2 }])).rejects.toThrow(
      ForeignKeyViolation,
    );
    await db.createTable(artists);
    await expect(db.alterTable('nodes', (a) => a.addForeignKey(['x', 'y'], () => artists))).rejects.toThrow(
      'cannot refer to the primary key of "artists", which has 1 column',
    );
  });
});

eachDatabase('renameIndex', (target) => {
  const mysql = target.kind === 'mysql';
  const people = table('people', { mail: t.text(), gone: t.boolean().default(false) });

  it('keeps what the index does, and is reversed and previewed', async () => {
    const db = target.connect().use(schema());
    await db.createTable(people);
    await db.alterTable(people, (a) =>
      a.addIndex([fn('lower', people.mail)], {
        name: 'on',
        unique: true,
        where: mysql ? undefined : { gone: false },
      }),
    );
    const change = (db) => db.alterTable('people', (a) => a.renameIndex('on', 'one "mail"'));
    const migrations = { '1_a': { change } };
    const [preview] = await migrate(db, { migrations, dryRun: true });
    expect(preview.statements.at(-1)).toContain(mysql ? '`one "mail"`' : '"one ""mail"""');
    await migrate(db, { migrations });
    expect(await indexNames(db, people)).toEqual(['one "mail"']);
    await db.from(people).insertMany([{ mail: 'a' }, { mail: mysql ? 'b' : 'A', gone: true }]);
    await expect(db.from(people).insertMany([{ mail: 'A' }])).rejects.toThrow(UniqueViolation);
    await rollback(db, { migrations });
    expect(await indexNames(db, people)).toEqual(['on']);
  });

  it("leaves another table's index alone, and changes nothing if the name is taken", async () => {
    const db = target.connect().use(schema());
    for (const name of ['a', 'b']) await db.createTable(table(name, { n: t.integer().index() }));
    await expect(db.alterTable('a', (a) => a.renameIndex('b_n_index', 'x'))).rejects.toThrow(NotFound);
    await expect(db.alterTable('a', (a) => a.renameIndex('a_n_index', 'b_n_index'))).rejects.toThrow(
      'exists',
    );
    expect([await indexNames(db, 'a'), await indexNames(db, 'b')]).toEqual([['a_n_index'], ['b_n_index']]);
  });
});

eachDatabase('default names of indexes', (target) => {
  const people = table(
    'people',
    { mail: t.text().nullable() },
    { constraints: (c) => [index([c.mail]), index([fn('lower', c.mail)])] },
  );
  const add = (a) => a.addIndex(['mail']).addIndex([fn('lower', col('mail'))]);
  const FIRST = ['people_lower_mail_index', 'people_mail_index'];

  it('stay with a renamed column, and do not count for a new column of the old name', async () => {
    const db = target.connect().use(schema());
    await db.createTable(people);
    await expect(db.alterTable(people, add)).rejects.toThrow(/already exists|Duplicate key name/);
    await db.alterTable('people', (a) =>
      a.renameColumn('mail', 'login').addColumn('mail', t.text().nullable()),
    );
    await expect(db.alterTable('people', (a) => a.dropIndex(['mail']))).rejects.toThrow(
      'is on other columns',
    );
    await db.alterTable(people, (a) => a.dropIndex([fn('lower', people.mail)], { ifExists: true }));

    const migrations = { '1_a': { change: (db) => db.alterTable('people', add) } };
    await migrate(db, { migrations });
    expect(await indexNames(db, people)).toEqual([
      'people_lower_mail_2_index',
      FIRST[0],
      'people_mail_2_index',
      FIRST[1],
    ]);
    await expect(db.alterTable(people, add)).rejects.toThrow(/already exists|Duplicate key name/);
    await rollback(db, { migrations });
    expect(await indexNames(db, people)).toEqual(FIRST);
    await db.alterTable('people', (a) => a.dropIndex(['login']).dropIndex(FIRST[0]));
    expect(await indexNames(db, people)).toEqual([]);
  });

  it('stay with a renamed table, and are no obstacle to its successor', async () => {
    const db = target.connect().use(schema());
    await db.createTable(people);
    await db.renameTable(people, 'old_people');
    await db.createTable(people);
    await db.alterTable(people, (a) => a.dropIndex(['mail']));
    expect([await indexNames(db, 'old_people'), await indexNames(db, people)]).toEqual([
      FIRST,
      ['people_lower_mail_2_index'],
    ]);
  });
});

eachDatabase('NULL', (target) => {
  it('never gets into a primary key', async () => {
    const db = target.connect().use(schema());
    const columns = { quay: t.text().nullable(), slot: t.integer() };
    await db.createTable(table('a', columns, { constraints: () => [primaryKey(['quay', 'slot'])] }));
    await db.createTable(table('b', { slot: t.integer() }));
    await db.alterTable('b', (a) => a.addColumn('quay', t.text().nullable().primaryKey()));
    for (const name of ['a', 'b'])
      await expect(db.from(name).insertMany([{ slot: 1 }])).rejects.toThrow(NotNullViolation);
  });

  it('as a default is none', async () => {
    const db = target.connect().use(schema());
    await db.run(
      `create table a (a text default null, b varchar(9) default (NULL), c numeric(4,2) default null, d varchar(9) default 'null')`,
    );
    expect((await db.columns('a')).map((column) => column.default)).toEqual([
      null,
      null,
      null,
      expect.stringContaining("'null'"),
    ]);
  });
});

describe('on SQLite, a key without target columns', () => {
  const target = sqliteTarget();

  it('keeps its columns when its target gets another primary key', async () => {
    const db = target.connect().use(schema());
    await db.run(`create table a (x int primary key, y int not null, up int references a); create table b (n int references A on delete cascade);
      insert into a values (1, 2, 1), (2, 1, null); insert into b values (1)`);
    await db.alterTable('a', (a) =>
      a
        .addConstraint(unique(['x']))
        .dropPrimaryKey()
        .addPrimaryKey(['y']),
    );
    expect((await db.foreignKeys('a', { reverse: true })).map((key) => key.targetColumns)).toEqual([
      ['x'],
      ['x'],
    ]);
    await db.run('delete from a where y = 1');
    expect(await db.from('b').count()).toBe(1);
  });

  it('is refused if its target has no such primary key', async () => {
    const db = target.connect().use(schema());
    await db.run('create table a (x int)');
    const key = t.integer().nullable().references('a');
    await expect(db.createTable(table('b', { key }))).rejects.toThrow(
      'needs a primary key of 1 column(s) in "a"',
    );
    await expect(db.alterTable('a', (a) => a.addColumn('key', key))).rejects.toThrow('needs a primary key');
  });
});

describe('on PostgreSQL', () => {
  const target = postgresTarget();

  it('checks deferrable keys after the statement or at commit', async () => {
    const db = target.connect().use(schema());
    const seats = table('seats', {
      id: t.integer().primaryKey({ deferrable: 'immediate' }),
      place: t.integer().unique({ deferrable: true }),
    });
    await db.createTable(seats);
    await db.run('insert into seats values (1, 1), (2, 2); update seats set id = id + 1');
    await db.transaction(async () => {
      await db.from(seats).where({ id: 2 }).update({ place: 2 });
      await db.from(seats).where({ id: 3 }).update({ place: 1 });
    });
    expect(await db.from(seats).order('id').pluck('place')).toEqual([2, 1]);
    await expect(db.from(seats).insert({ id: 9, place: 1 })).rejects.toThrow(UniqueViolation);
    expect(await db.describeTable(seats)).toMatchObject({
      primaryKey: { deferrable: 'immediate' },
      uniqueConstraints: [{ deferrable: true }],
    });
  });

  it('checks only new rows against a NOT VALID constraint, until it is validated', async () => {
    const db = target.connect().use(schema());
    await db.run('create table a (id int primary key); create table b (n int); insert into b values (-1)');
    await db.alterTable('b', (a) =>
      a
        .addConstraint(check(col('n').gt(0), { name: 'positive', notValid: true }))
        .addForeignKey(['n'], 'a', { name: 'known', notValid: true }),
    );
    const validity = async () =>
      [...(await db.checkConstraints('b')), ...(await db.foreignKeys('b'))].map(({ valid }) => valid);
    expect(await validity()).toEqual([false, false]);
    await expect(db.from('b').insert({ n: 0 })).rejects.toThrow(CheckViolation);
    await expect(db.alterTable('b', (a) => a.validateConstraint('known'))).rejects.toThrow(
      ForeignKeyViolation,
    );

    await db.run('delete from b');
    const change = (db) =>
      db.alterTable('b', (a) => a.validateConstraint('known').validateConstraint('positive'));
    await migrate(db, { migrations: { '1_a': { change } } });
    expect(await validity()).toEqual([undefined, undefined]);
    expect(await rollback(db, { migrations: { '1_a': { change } } })).toHaveLength(1);
  });

  it('keeps NOT VALID in a new table', async () => {
    const db = target.connect().use(schema());
    await db.createTable(table('a', { id: t.id(), up: t.integer().references('a', { notValid: true }) }));
    expect(await db.foreignKeys('a')).toMatchObject([{ valid: false }]);
  });

  it('gives an index its storage options', async () => {
    const db = target.connect().use(schema());
    const options = [{ fillfactor: 70, deduplicate_items: false }, { buffering: 'auto' }];
    await db.createTable(
      table('a', {
        n: t.integer().index({ with: options[0], where: sql`n > 0` }),
        p: t.custom('point').index({ spatial: true, with: options[1] }),
      }),
    );
    const stored = sql`select reloptions::text as o from pg_class where relname ~ '^a_._index' order by relname`;
    expect(await db.query(stored).pluck('o')).toEqual([
      '{fillfactor=70,deduplicate_items=false}',
      '{buffering=auto}',
    ]);
    expect((await db.indexes('a', { partial: true })).map((info) => info.with)).toEqual(options);
    expect(() => index(['n'], { with: { m: NaN } })).toThrow('The storage option "m"');
  });
});

describe('SQLite refuses', () => {
  const target = sqliteTarget();

  it.each([
    ['deferrable unique and primary keys', (a) => a.addConstraint(unique(['n'], { deferrable: true }))],
    ['deferrable unique and primary keys', (a) => a.addColumn('id', t.id().primaryKey({ deferrable: true }))],
    ['NOT VALID', (a) => a.addConstraint(check(sql`n > 0`, { notValid: true }))],
    ['NOT VALID', (a) => a.addColumn('m', t.integer().nullable().references('a', { notValid: true }))],
    ['VALIDATE CONSTRAINT', (a) => a.validateConstraint('x')],
    ['index storage options', (a) => a.addIndex(['n'], { with: { m: 16 } })],
  ])('%s', async (feature, change) => {
    const db = target.connect().use(schema());
    await db.createTable(table('a', { n: t.integer() }));
    await expect(db.alterTable('a', change)).rejects.toThrow(`SQLite does not support ${feature}`);
  });

  it('a deferrable row number in a new table', async () => {
    const numbered = table('a', { id: t.id().primaryKey({ deferrable: true }) });
    await expect(target.connect().use(schema()).createTable(numbered)).rejects.toThrow(
      'deferrable unique and',
    );
  });
});
