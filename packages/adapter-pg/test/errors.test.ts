import { inspect } from 'node:util';
import { UsageError } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { failure, open, rows, script, value } from './support.js';

const target = postgresTarget();

test('the SQLSTATE picks the class, and the error names table, column and constraint', async () => {
  const adapter = open({ url: target.url });
  await script(
    adapter,
    `create table t (id int primary key, parent int references t, n int not null default 1 check (n > 0),
       span int4range, exclude using gist (span with &&));
     insert into t (id, span) values (1, '[1,5)')`,
  );
  const raise = (code: string) => `do $$ begin raise 'duplicate key' using errcode = '${code}'; end $$`;
  for (const [sql, expected] of [
    [
      'insert into t values (1)',
      { name: 'UniqueViolation', code: '23505', table: 't', constraint: 't_pkey' },
    ],
    ['insert into t values (2, 9)', { name: 'ForeignKeyViolation', constraint: 't_parent_fkey' }],
    ['insert into t values (2, 1, null)', { name: 'NotNullViolation', table: 't', column: 'n' }],
    ['insert into t values (2, 1, 0)', { name: 'CheckViolation', constraint: 't_n_check' }],
    ["insert into t values (2, 1, 1, '[2,3)')", { name: 'ExclusionViolation', constraint: 't_span_excl' }],
    [raise('40001'), { name: 'SerializationFailure', retryable: true }],
    [raise('40P01'), { name: 'SerializationFailure', retryable: true }],
    [raise('55P03'), { name: 'LockTimeout', retryable: false }],
    [raise('P0001'), { name: 'DatabaseError', message: 'duplicate key.' }],
    ['select * from nothing', { name: 'DatabaseError', message: expect.stringContaining('"nothing"') }],
  ] as const) {
    const error = await failure(rows(adapter, sql));
    expect(error).toMatchObject({ ...expected, sql });
    expect(error.cause.code).toBe(error.code);
  }
});

test('no message holds a bound value, though the cause does', async () => {
  const adapter = open({ url: target.url });
  await script(
    adapter,
    `create type mood as enum ('ok'); create table t (a text unique check (a <> 'bad 98765'));
     insert into t values ('s98765');
     create function shout(text) returns int language plpgsql as $$ begin raise 'no user %', $1; end $$`,
  );
  for (const [sql, secret, kept] of [
    ['select $1::int', 'a"b: 98765', 'invalid input syntax for type integer'],
    ['select $1::smallint', '98765', 'out of range for type smallint'],
    ['select $1::mood', 's98765', 'enum mood'],
    ['select $1::int[]', '{1,s98765}', 'integer'],
    ['select $1::jsonb', '{s98765', 'json'],
    ['select $1::date', '98765-13-45', 'out of range'],
    ['select make_date($1, 13, 1)', '98765', 'out of range'],
    ['select chr($1)', '98765000', 'too large'],
    ['select $1::tsquery', 's98765 &&', 'tsquery'],
    ['select $1::regclass', 's98765', 'does not exist'],
    ['select shout($1)', '98765', 'no user'],
    ['select shout(unnest($1::text[]))', '{"s 98765"}', 'no user'],
    ["select shout($1::json ->> 'a')", '{"a":"s98765"}', 'no user'],
    ['insert into t values ($1)', 's98765', 't_a_key'],
    ['insert into t values ($1)', 'bad 98765', 't_a_check'],
  ] as const) {
    const error = await failure(rows(adapter, sql, [secret]));
    expect(error.message).toContain(kept);
    expect(inspect({ ...error, message: error.message })).not.toContain('98765');
    expect(inspect(error.cause)).toContain('98765');
  }
});

test("an error has its caller's stack", async () => {
  const adapter = open({ url: target.url });
  async function theCaller() {
    await adapter.query({ text: 'select 1 / 0', values: [], shape: null });
  }
  expect((await failure(theCaller())).stack).toContain('theCaller');
});

test('a single statement cannot smuggle in a second', async () => {
  const adapter = open({ url: target.url });
  await expect(rows(adapter, 'select 1; create table t ()')).rejects.toThrow('Run a script');
  await expect(rows(adapter, 'select 1\0; create table t ()')).rejects.toThrow(UsageError);
  expect(await value(adapter, "select to_regclass('t')")).toBeNull();
});

test('a transaction that a script leaves open is rolled back', async () => {
  const adapter = open({ url: target.url, max: 1 });
  await expect(script(adapter, 'begin; create table t ()')).rejects.toThrow(UsageError);
  await expect(script(adapter, 'begin; create table t (); select 1 / 0')).rejects.toThrow('division by zero');
  expect(await value(adapter, "select to_regclass('t')")).toBeNull();
});

test('COPY without a stream fails, and leaves the connection usable', async () => {
  const adapter = open({ url: target.url, max: 1 });
  await script(adapter, 'create temporary table t as select 1 as n');
  for (const sql of ['copy t from stdin', 'copy t to stdout']) {
    await expect(rows(adapter, sql)).rejects.toThrow('needs a stream');
    await expect(script(adapter, sql)).rejects.toThrow('needs a stream');
  }
  expect(await rows(adapter, 'table t')).toEqual([{ n: 1 }]);
});
