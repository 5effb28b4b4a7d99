import { mysqlTarget, plainMysql, startMysql } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { creating, project } from './support.js';

const target = mysqlTarget();

const THEIRS = `
  create table shops (
    id int unsigned auto_increment primary key, code char(3) charset ascii not null unique comment 'ISO',
    kind enum('web', 'it''s') not null default 'web', tags set('a', 'b') default 'a,b', open bit(1) default b'1', flags bit(8),
    founded year default 2001, rank_no tinyint(4) zerofill, visits bigint unsigned default 18446744073709551615,
    score float default 1.5, price decimal(8, 2) unsigned default 0, about mediumtext, logo blob, uid binary(16) default (uuid_to_bin(uuid())),
    meta json default (json_array()), born date default '2001-02-03', opens time default '09:00', secret int invisible,
    changed timestamp not null default current_timestamp on update current_timestamp,
    place point srid 4326 not null, upper_code char(3) as (upper(code)),
    fulltext words (about) with parser ngram, spatial (place), index start (about(10)) comment 'prefix' invisible,
    constraint cheap check (price < 100 and concat(price, 'a''😀') <> ''), constraint hoped check (score > 0) not enforced
  ) charset latin1 comment 'Shops';
  create table sales (
    shop int unsigned not null, n bigint auto_increment, at datetime(6) default (now(6) + interval 1 day),
    primary key (shop, n), key (n), foreign key (shop) references shops (id) on delete restrict on update cascade
  );
  set sql_mode = '';
  create table logs (line text, at datetime not null default '0000-00-00') engine MyISAM;
  create table lines_of (page text, n int auto_increment, primary key (page(20), n)) engine MyISAM;
  create table ranks (n int, note text, primary key (n desc), fulltext (note) with parser ngram);
  create table years (y int primary key) partition by range (y) (partition early values less than (2000), partition late values less than maxvalue);
  create function twice(n int) returns int deterministic begin return n * 2; end;
  create procedure wipe() begin delete from logs; delete from years; end;
  create trigger logged after insert on sales for each row begin if new.n > 0 then insert into logs values ('sold; once', now()); end if; end;
  set sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT';
  create function loud(s text) returns text deterministic begin return "s" || '!'; end;
  create sql security invoker view doubled as select twice(id) as n from shops where id > 0`;

/** What information_schema says of a database. */
async function catalogue(url: string) {
  const queries = [
    `select table_name, table_type, engine, table_collation, table_comment, create_options from tables where table_schema = @db order by 1`,
    `select table_name, column_name, ordinal_position, column_type, column_default, is_nullable, collation_name, extra, column_comment,
      generation_expression, srs_id from columns where table_schema = @db order by 1, 3`,
    `select table_name, index_name, seq_in_index, column_name, non_unique, sub_part, collation, index_type, is_visible, index_comment
      from statistics where table_schema = @db order by 1, 2, 3`,
    `select table_name, constraint_name, constraint_type, enforced from table_constraints where table_schema = @db order by 1, 2`,
    `select table_name, partition_name, partition_description from partitions where table_schema = @db order by 1, 2`,
    `select table_name, security_type from views where table_schema = @db`,
    `select trigger_name, sql_mode, action_statement from triggers where trigger_schema = @db`,
    `select routine_name, sql_mode, routine_definition from routines where routine_schema = @db order by 1`,
  ];
  const script = `set @db = database(); use information_schema; ${queries.join(';')}`;
  const results = (await plainMysql(url, script)).slice(2) as unknown as Record<string, unknown>[][];
  return results.flat().filter(({ TABLE_NAME }) => TABLE_NAME !== 'relset_migrations');
}

test("a dump of another program's database migrates into an equal one, and back", async () => {
  // The server lets no table of its shared file be partitioned afterwards.
  await plainMysql(target.url, 'set global innodb_file_per_table = on');
  onTestFinished(() =>
    plainMysql(new URL('/', target.url).href, 'set global innodb_file_per_table = off').then(() => {}),
  );
  await plainMysql(target.url, THEIRS);
  const { relset } = project({}, { DATABASE_URL: target.url });
  expect(await relset('dump', '--out', 'migrations/1_schema.ts')).toMatchObject({ code: 0, stderr: '' });
  const { url } = await target.another();
  expect(await relset('migrate', '--url', url)).toMatchObject({ code: 0, stderr: '' });
  expect(await catalogue(url)).toEqual(await catalogue(target.url));
  expect(JSON.stringify(await plainMysql(url, 'show create table ranks'))).toContain('WITH PARSER `ngram`');
  expect(await relset('rollback', '--url', url)).toMatchObject({ code: 0, stderr: '' });
  expect(await catalogue(url)).toEqual([]);
});

test('its generated definitions read and write it, and check finds no drift until there is some', async () => {
  await plainMysql(target.url, THEIRS);
  const { relset, path } = project({}, { DATABASE_URL: target.url });
  expect(await relset('generate', '--out', 'tables.ts')).toMatchObject({ code: 0 });
  const check = () => relset('check', '--tables', 'tables.ts');
  expect(await check()).toMatchObject({ code: 0, stdout: 'The database matches the definitions.\n' });

  const { shops, sales } = await import(path('tables.ts'));
  const db = target.connect();
  const place = Buffer.from(`e61000000101000000${'00'.repeat(16)}`, 'hex');
  expect(await db.from(shops).insert({ id: 4_000_000_000, code: 'abc', kind: "it's", place })).toMatchObject({
    ...{ id: 4_000_000_000, kind: "it's", tags: 'a,b', open: true, founded: 2001, visits: 2n ** 64n - 1n },
    ...{ price: '0.00', meta: [], born: '2001-02-03', changed: expect.any(Date), upperCode: 'ABC' },
  });
  await db.from(sales).insertMany([{ shop: 4_000_000_000 }]);
  expect(await plainMysql(target.url, 'select n from sales')).toEqual([{ n: 1 }]);

  await plainMysql(
    target.url,
    "alter table shops modify kind enum('web', 'it''s', 'post') not null default 'post'; rename table logs to Logs",
  );
  expect((await check()).stdout.trim().split('\n')).toEqual([
    'The table logs is missing from the database.',
    expect.stringContaining("shops.kind has the type enum('web','it''s','post') in the database"),
    expect.stringContaining("shops.kind has the default 'post' in the database"),
    'The table Logs is in the database, but not in the definitions.',
  ]);
});

test('a user who may only read can check and generate, and is told what a dump lacks', async () => {
  const name = new URL(target.url).pathname.slice(1);
  await plainMysql(
    target.url,
    `create table a (n int check (n > 0)); create view v as select n from a; create view gone as select 1 from a;
     create table b (n int); create view broken as select n from b; drop table b;
     create user ${name} identified by 'secret'; grant select on ${name}.* to ${name}`,
  );
  onTestFinished(() => plainMysql(new URL('/', target.url).href, `drop user ${name}`).then(() => {}));
  const url = Object.assign(new URL(target.url), { username: name, password: 'secret' }).href;
  const { relset, read } = project({}, { DATABASE_URL: url });
  expect((await relset('generate', '--out', 'tables.ts')).stderr).toBe(
    'Warning: Left out (broken view): broken.\n',
  );
  expect(read('tables.ts')).toContain("table('v'");
  expect(await relset('check', '--tables', 'tables.ts')).toMatchObject({ code: 0 });
  expect((await relset('dump')).stderr).toContain('(view whose query this user may not see): gone, v.');
});

test('diff writes the comments of new columns, and keeps those of a column that it makes again', async () => {
  await plainMysql(
    target.url,
    "create table x (n int not null comment 'base', twice int as (n * 2) stored comment 'kept')",
  );
  const tables = `import { col, t, table } from '@relset/sql-ast';
    export const x = table('x', { n: t.bigint(), twice: t.integer().nullable().generated(col('n').times(2)) });
    export const y = table('y', { id: t.id().comment('new') }, { comment: 'Y' });`;
  const { relset } = project({ 'tables.ts': tables }, { DATABASE_URL: target.url });
  expect((await relset('diff', 'next', '--tables', 'tables.ts')).stdout).toMatch(
    /Blocking: Changing the type of x.n(?![^]*--online)/,
  );
  await relset('migrate');
  const comments = (await catalogue(target.url))
    .map((row) => row.COLUMN_COMMENT ?? row.TABLE_COMMENT)
    .filter(Boolean);
  expect(comments).toEqual(['Y', 'base', 'kept', 'new']);
});

test('status shows a migration that stopped halfway', async () => {
  const half = "export const up = (db) => db.run('create table b (n int)').then(() => db.run('nonsense'));";
  const { relset } = project(
    { 'migrations/1_a.ts': creating('a'), 'migrations/2_b.ts': half },
    { DATABASE_URL: target.url },
  );
  expect((await relset('migrate')).stderr).toContain(
    'These statements were applied:\n  create table b (n int)\n',
  );
  expect(await relset('status', '--check')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/\nunfinished +2_b\n$/),
  });
  await relset('migrate', '--mark-applied', '--to', '2');
  expect((await relset('status', '--check')).code).toBe(0);
});

test('a server with other settings takes a diff, and then matches the definitions', async () => {
  // This skips the test in a run without MySQL.
  expect(target.url).toMatch(/^mysql:/);
  const settings = {
    lower_case_table_names: 1,
    sql_mode: 'ANSI,NO_BACKSLASH_ESCAPES',
    sql_require_primary_key: true,
    default_storage_engine: 'MyISAM',
  };
  const server = await startMysql({ settings, binlog: true });
  onTestFinished(() => server.stop());
  const url = await server.createDatabase();
  const tables = (more: string) => `import { now, t, table } from '@relset/sql-ast';
    export const artists = table('Artists', { id: t.id() });
    export const albums = table('Albums', { id: t.id(), artist: t.integer().nullable().references(() => artists.id),
      state: t.enum(['a', 'b\\\\']).default('a'), ${more} });`;
  const { relset, write } = project(
    { 'relset.config.ts': "export default { tables: 'tables.ts' };" },
    { DATABASE_URL: url },
  );
  for (const more of ['', "added: t.timestamp().default(now()), note: t.text().default('a')"]) {
    write('tables.ts', tables(more));
    for (const command of ['diff next', 'migrate', 'check'])
      expect(await relset(...command.split(' '))).toMatchObject({ code: 0, stderr: '' });
    await plainMysql(url, 'insert into albums () values ()');
  }
  expect(await plainMysql(url, 'select note from albums')).toEqual([{ note: 'a' }, { note: 'a' }]);
  expect(await relset('rollback', '--to', '0')).toMatchObject({ code: 0, stderr: '' });
}, 60_000);

test('a backfill of diff leaves ON UPDATE columns as they are', async () => {
  await plainMysql(
    target.url,
    `create table x (n int, seen datetime(3) on update current_timestamp(3)); insert into x values (null, '2001-02-03')`,
  );
  const tables = `import { t, table } from '@relset/sql-ast';
    export const x = table('x', { n: t.integer().default(3), seen: t.timestamp().nullable() });`;
  const { relset } = project({ 'tables.ts': tables }, { DATABASE_URL: target.url });
  expect(await relset('diff', 'fill', '--tables', 'tables.ts')).toMatchObject({ code: 0 });
  expect(await relset('migrate')).toMatchObject({ code: 0 });
  expect(await plainMysql(target.url, "select n from x where seen = '2001-02-03'")).toEqual([{ n: 3 }]);
});
