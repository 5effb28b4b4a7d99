import { type Database, ValueError } from '@relset/dataset';
import { combine, many } from '@relset/plugin-combine';
import { col, t, table } from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import { expect, test } from 'vitest';

const target = mysqlTarget();
const plain = (text: string) => plainMysql(target.url, text);
const PARENT = 'create table parents (k int primary key); insert into parents values (1);';
const numbers = (count: number) =>
  `with recursive s (n) as (select 1 union all select n + 1 from s where n < ${count})`;

async function nested(db: Database, dataset: any) {
  const row: any = await db
    .use(combine())
    .from('parents')
    .combine({ rows: many(dataset, { k: 'k' }) })
    .first();
  return row.rows;
}

test("MySQL's own types equal a direct read, with and without a definition", async () => {
  await plain(`${PARENT} create table odd (k int, u bigint unsigned, z int(5) zerofill, f float, d double, n decimal(65, 30),
      e enum('a', 'b'), s set('x', 'y'), b1 bit(1), b bit(12), y year, ts timestamp(6), dt datetime, tm time(3), yes tinyint(1),
      l varchar(9) character set latin1, c char(5), vb varbinary(9), fb binary(4), j json, g point, lt longtext);
    insert into odd values (1, 18446744073709551615, 7, 0.1, 1e-300, '12345678901234567890.123456789012345678901234567890',
      'b', 'x,y', 1, 2049, 2031, '2031-03-09 10:30:00.000001', '2031-03-09 10:30:00', '10:30:00.25', 1,
      'é"\\\\', 'ab', x'00ff', x'01', '{"a": [1.0, 9007199254740993], "b": null}', point(1, 2), 'a\\0😀');
    insert into odd (k, j) values (1, 'null'), (1, null)`);
  const db = target.connect();
  const defined = table('odd', {
    k: t.integer(),
    ...Object.fromEntries(
      Object.entries({
        u: t.bigint(),
        z: t.integer(),
        f: t.real(),
        n: t.decimal(),
        s: t.text(),
        b1: t.boolean(),
        y: t.integer(),
        ts: t.timestamp({ as: 'string' }),
        l: t.text(),
        vb: t.bytes(),
        j: t.json(),
        fb: t.custom('binary(4)'),
        d: t.custom('double'),
      }).map(([name, type]) => [name, type.nullable()]),
    ),
  });
  for (const dataset of [db.from('odd'), db.from(defined)])
    expect(await nested(db, dataset)).toStrictEqual(await dataset.all());
  expect((await nested(db, db.from(defined)))[0]).toMatchObject({ u: 2n ** 64n - 1n, l: 'é"\\', y: 2031 });
});

test('a zero date is an error here too', async () => {
  await plain(
    `${PARENT} set sql_mode = ''; create table old (k int, day date); insert into old values (1, '0000-00-00')`,
  );
  const db = target.connect();
  await expect(nested(db, db.from('old'))).rejects.toThrow(ValueError);
});

test('the order is kept and nothing is cut, whatever the session says', async () => {
  await plain(`${PARENT} set cte_max_recursion_depth = 30000;
    create table lots (id int primary key, k int, place int, body text, key (k));
    insert into lots ${numbers(30_000)} select n, 1, n * 7919 % 30011, repeat('é', 40) from s`);
  const db = target.connect();
  const rows = await db.withConnection(async () => {
    await db.run('set group_concat_max_len = 4, tmp_table_size = 1024');
    return await nested(db, db.from('lots').order(col('place').desc()));
  });
  expect(rows).toEqual(await plain('select * from lots order by place desc'));
});

test('ordered rows may hold more nested rows than the sort buffer does', async () => {
  await plain(`${PARENT} create table middles (id int primary key, k int); insert into middles values (1, 1), (2, 1);
    create table leaves (middle int, body text);
    insert into leaves ${numbers(1000)} select 1 + n % 2, repeat('x', 2000) from s`);
  const db = target.connect().use(combine());
  const middles = db
    .from('middles')
    .order(col('id').plus(0).desc())
    .combine({ leaves: many(db.from('leaves'), { id: 'middle' }) });
  const [parent]: any[] = await db
    .from('parents')
    .combine({ rows: many(middles, { k: 'k' }) })
    .all();
  expect(parent.rows.map((row: any) => [row.id, row.leaves.length])).toEqual([
    [2, 500],
    [1, 500],
  ]);
});

test('an order by the primary key does not scan that key for each parent, also without statistics', async () => {
  await plain(`${PARENT} create table lots (id int primary key, k int, body text, key by_parent (k)) stats_auto_recalc = 0;
    insert into lots ${numbers(1000)} select n, n, '' from s`);
  const db = target.connect().use(combine());
  const lots = db.from(table('lots', { id: t.id(), k: t.integer(), body: t.text() })).order('id');
  const dataset = db.from(table('parents', { k: t.id() })).combine({ rows: many(lots, { k: 'k' }) });
  expect(await dataset.explain()).not.toContain('Index scan on lots using PRIMARY');
});
