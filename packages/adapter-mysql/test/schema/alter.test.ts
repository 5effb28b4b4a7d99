import { DatabaseError, NotNullViolation, UniqueViolation, UnsupportedError } from '@relset/dataset';
import type { AlterTable } from '@relset/schema';
import { check, col, sql, t, table, unique } from '@relset/sql-ast';
import { targetOf } from '@relset/testing';
import { expect, test } from 'vitest';
import { open } from './support.js';

const target = targetOf('mysql');

const THEIRS = `create table x (
  id int unsigned auto_increment primary key comment 'the key',
  name varchar(20) character set latin1 collate latin1_german1_ci default 'é''\\\\' comment 'a \\\\ ''b''',
  seen timestamp(3) null default current_timestamp(3) on update current_timestamp(3),
  loud varchar(40) as (concat(upper(convert(name using utf8mb4)), '😀')) stored comment 'computed',
  note text default ('😁'),
  raw varbinary(4) default x'00ff',
  mood enum('a', 'b''c') default 'b''c',
  flags bit(3) default b'101' invisible,
  place point srid 4326,
  face varchar(4) default '😀'
) charset utf8mb4; insert into x (place) values (st_srid(point(1, 2), 4326))`;

test('a change of nullability keeps all else of each column', async () => {
  const { db, plain, shown } = open(target);
  await plain(THEIRS);
  const names = ['name', 'seen', 'loud', 'note', 'raw', 'mood', 'flags', 'place', 'face'];
  // The server names a collation that was stated, also if it is the table's.
  const state = async () =>
    (await shown('x')).replaceAll(' CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci', '');
  const before = await state();
  await db.alterTable('x', (a) => names.forEach((name) => a.setNotNull(name)));
  expect((await state()).match(/NOT NULL/g)).toHaveLength(10);
  await db.alterTable('x', (a) => names.forEach((name) => a.setNullable(name)));
  expect(await state()).toBe(before);
  await plain('insert into x () values ()');
  expect(await plain('select loud, note, face from x where id = 2')).toEqual([
    { loud: "É'\\😀", note: '😁', face: '😀' },
  ]);
});

test.each<[string, (a: AlterTable) => unknown, string]>([
  ['id', (a) => a.setType('id', t.bigint()), "bigint NOT NULL AUTO_INCREMENT COMMENT 'the key'"],
  [
    'name',
    (a) => a.setType('name', t.text({ size: 30 })),
    "varchar(30) CHARACTER SET latin1 COLLATE latin1_german1_ci DEFAULT 'é''\\\\' COMMENT 'a \\\\ ''b'''",
  ],
  [
    'seen',
    (a) => a.setType('seen', t.timestamp({ as: 'string' })),
    'datetime(6) DEFAULT CURRENT_TIMESTAMP(6) ON UPDATE CURRENT_TIMESTAMP(6)',
  ],
  ['seen', (a) => a.dropDefault('seen'), 'timestamp(3) NULL DEFAULT NULL ON UPDATE CURRENT_TIMESTAMP(3)'],
  ['note', (a) => a.setDefault('note', 'new'), "DEFAULT (_utf8mb4'new')"],
  ['loud', (a) => a.setType('loud', t.text({ size: 50 })), "????')) STORED COMMENT 'computed'"],
])('a change of %s keeps the rest of it (%#)', async (column, change, expected) => {
  const { db, plain, line } = open(target);
  await plain(THEIRS);
  await db.alterTable('x', change);
  expect(await line('x', column)).toContain(expected);
});

test('steps that belong together fail together', async () => {
  const { db, plain, shown } = open(target);
  await plain(
    "create table x (id int primary key, v varchar(9) not null default 'a'); insert into x values (1, 'b'), (2, 'b')",
  );
  const before = await shown('x');
  await expect(db.alterTable('x', (a) => a.setType('v', t.integer().nullable().default(1)))).rejects.toThrow(
    'do not fit',
  );
  await expect(db.alterTable('x', (a) => a.dropPrimaryKey().addPrimaryKey(['v']))).rejects.toThrow(
    UniqueViolation,
  );
  await expect(
    db.alterTable('x', (a) =>
      a.setType('v', t.integer().default(1), { using: sql`1` }).addIndex(['v'], { where: { v: 1 } }),
    ),
  ).rejects.toThrow(UnsupportedError);
  await expect(db.alterTable('x', (a) => a.addColumn('n', t.integer()))).rejects.toThrow(NotNullViolation);
  await expect(db.createTable(table('y', { a: t.json().index() }))).rejects.toThrow(DatabaseError);
  expect([await shown('x'), await db.tables()]).toEqual([before, ['x']]);
});

test('`using` keeps the place and the keys of a column, fires nothing, and leaves all as it was if it fails', async () => {
  const { db, plain, shown } = open(target);
  await plain(`create table x (v varchar(9) not null unique, seen datetime default '2001-01-01' on update current_timestamp);
    insert into x (v) values ('a'), ('bb')`);
  const before = await shown('x');
  const change = (using) => db.alterTable('x', (a) => a.setType('v', t.integer(), { using }));
  await expect(change(sql`length(v) * 0`)).rejects.toThrow(UniqueViolation);
  expect(await shown('x')).toBe(before);
  await change(sql`length(v)`);
  expect(await shown('x')).toBe(before.replace('varchar(9)', 'int'));
  expect(await plain('select * from x order by v')).toEqual(
    [1, 2].map((v) => ({ v, seen: '2001-01-01 00:00:00' })),
  );
});

test('checks, indexes, generated columns and views follow a rename', async () => {
  const { db, plain } = open(target);
  await plain(`create table p (id int primary key); insert into p values (2), (4);
    create table x (n int, twice int as (n * 2), check (n < 3), index ((n + 1)));
    create table y (n int, foreign key (n) references p (id), check (n > 0));
    insert into x (n) values (2); insert into y values (2);
    create sql security invoker view v as select x.n, o.n as other, p.id as x from (x join x as o) join p on p.id = x.n`);
  for (const name of ['x', 'y']) await db.alterTable(name, (a) => a.renameColumn('n', 'm'));
  await db.renameTable('x', 'z');
  expect(await plain('select * from v, (select m, twice from z) z')).toEqual([
    { n: 2, other: 2, x: 2, m: 2, twice: 4 },
  ]);
  await expect(plain('insert into z (m) values (3)')).rejects.toThrow(/Check constraint/);
  expect(await db.indexes('z')).toMatchObject([{ terms: [{ expression: '`m` + 1' }] }]);
  expect(await db.describeTable('y')).toMatchObject({ indexes: [], checkConstraints: [{ columns: ['m'] }] });
  expect(JSON.stringify(await plain('show create view v'))).toContain('SQL SECURITY INVOKER');
});

test('a renamed table leaves the name of its enum check to its successor', async () => {
  const { db } = open(target);
  const jobs = table('jobs', { state: t.enum(['new']) });
  await db.createTable(jobs);
  await db.renameTable(jobs, 'old_jobs');
  await db.createTable(jobs);
  expect((await db.columns('old_jobs'))[0]!.enumValues).toEqual(['new']);
});

test('a table of another database stays there when it is renamed', async () => {
  const { db } = open(target);
  const other = await target.another();
  const schema = new URL(other.url).pathname.slice(1);
  await db.createTable(table('a', { id: t.id() }, { schema }));
  await db.renameTable({ schema, name: 'a' }, 'b');
  expect([await db.tables(), await open(other).db.tables()]).toEqual([[], ['b']]);
});

test('the index that a foreign key needs comes and goes with it', async () => {
  const { db, plain, shown } = open(target);
  await plain('create table p (id int primary key); create table x (p int, q int)');
  const before = await shown('x');
  await db.alterTable('x', (a) => a.addIndex(['p', 'q']).addForeignKey(['p'], 'p').dropIndex(['p', 'q']));
  expect([await db.indexes('x'), await shown('x')]).toEqual([[], expect.stringContaining('KEY `p` (`p`)')]);
  await db.alterTable('x', (a) => a.dropForeignKey(['p']));
  expect(await shown('x')).toBe(before);
});

test('a dropped column takes a unique key along, and does not make it stricter', async () => {
  const { db, plain } = open(target);
  await plain('create table x (a int, b int, live bool); insert into x values (1, 1, true), (1, 2, true)');
  await db.alterTable('x', (a) => a.addConstraint(unique(['a', 'b'])).dropColumn('b'));
  expect(await plain('show index from x')).toEqual([]);
});

test('a boolean column is the condition of a check', async () => {
  const { db, plain } = open(target);
  const x = table('x', { live: t.boolean() }, { constraints: () => [check(col('live'))] });
  await db.createTable(x);
  await expect(plain('insert into x values (false)')).rejects.toThrow(/Check constraint/);
  await db.alterTable(x, (a) => a.dropConstraint(check(col('live'))));
  await plain('insert into x values (false)');
});

test('what the server would take and then ignore, break or garble is refused', async () => {
  const { db, plain, shown } = open(target);
  await plain(`create table p (id int primary key, n int, face enum('😀') default '😀'); create table old (p int) engine MyISAM;
    create trigger doubling before insert on p for each row set new.n = new.n * 2; create view v as select p from old`);
  const before = [await shown('p'), await shown('old')];
  await expect(db.alterTable('old', (a) => a.addForeignKey(['p'], 'p'))).rejects.toThrow(
    'foreign keys in the MyISAM table',
  );
  await expect(
    db.alterTable('p', (a) => a.addForeignKey(['n'], 'p', { onDelete: 'set default' })),
  ).rejects.toThrow('SET DEFAULT');
  await expect(db.alterTable('p', (a) => a.renameColumn('n', 'm'))).rejects.toThrow('the trigger "doubling"');
  await expect(db.alterTable('p', (a) => a.dropColumn('n'))).rejects.toThrow('the trigger "doubling"');
  await expect(db.alterTable('p', (a) => a.setNotNull('face'))).rejects.toThrow('may stand for an emoji');
  await expect(db.dropTable('old')).rejects.toThrow('the view "v"');
  expect([await shown('p'), await shown('old')]).toEqual(before);
});

test('a table with zero dates for defaults can be changed, and the session is strict afterwards', async () => {
  const { db, plain, line } = open(target);
  await plain(`set sql_mode = ''; create table x (a date not null default '0000-00-00', b datetime default '0000-00-00');
    insert into x values ()`);
  await db.withConnection(async () => {
    await db.alterTable('x', (a) =>
      a
        .dropDefault('a')
        .addColumn('n', t.integer().default(1))
        .addIndex(['n'])
        .dropIndex(['n'])
        .setNotNull('b'),
    );
    await expect(db.run("insert into x (a) values ('0000-00-00')")).rejects.toThrow(DatabaseError);
  });
  expect([await line('x', 'a'), await line('x', 'b')]).toEqual([
    'date NOT NULL',
    "datetime NOT NULL DEFAULT '0000-00-00 00:00:00'",
  ]);
});
