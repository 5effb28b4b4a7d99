import {
  classify,
  postgresDialect as postgres,
  splitStatements,
  sqliteDialect as sqlite,
  tokenize,
  verbOf,
} from '@relset/sql-ast/plugin';
import { expect, test } from 'vitest';

// What the servers do with a text is compared in test/laws. These are the answers that no server gives.

test.each([
  ['read', `(select 'a;''drop', "delete", $x$ ; insert $x$, E'\\'; update' /* /* */ delete */)`],
  [
    'read',
    'with c (n) as materialized (select t.update, 1 as into from t) select lower(n::varchar(9)) from c',
  ],
  ['read', 'explain delete from t'],
  ['utility', "copy t to stdout; set local lock_timeout = '1s'"],
  ['utility', "select nextval('s')"],
  ['utility', '-- nothing'],
  ['lock', 'with c as (select 1) select * from t for no key update'],
  ['write', "select 'a\\'; delete from t"],
  ['write', "select 'a\\''; delete from t; --'"],
  ['write', "select 'open"],
  ['write', 'with c as (select key from t) update t set n = 1'],
  ['write', 'explain (analyze) update t set n = 1'],
  ['write', 'copy (delete from t returning *) to stdout'],
  ['write', 'copy t from stdin'],
  ['write', 'call tidy()'],
  ['schema', 'select 1 as as into copied'],
  ['schema', '-- tidy\ntruncate t cascade'],
  ['schema', 'insert into t values (1); /**/ DROP table t'],
])('the effect is "%s" for %s', (effect, text) => {
  expect(classify(text, postgres)).toMatchObject({ effect, plainRead: effect === 'read' });
});

test('a call of a function that is not built in is no plain read', () => {
  const text = 'select count(*) filter (where f(n)) over (), app.lower(n), "Upper"(n) from g(n) as (n int)';
  expect(classify(text, postgres)).toMatchObject({
    plainRead: false,
    unknownCalls: ['f', 'lower', 'Upper', 'g'],
  });
});

test.each([
  ['none', "select 'set role x'; update t set n = 1; insert into t (n) values (1); create table u (n int)"],
  ['local', "set local role x; set transaction read only; select set_config('a.b', f.x, true) from f"],
  ['unknown', 'select enter_tenant(1)'],
  ['unknown', 'do $$ begin end $$'],
  ['lasting', 'set role x'],
  ['lasting', 'set local.tenant = 1'],
  ['lasting', 'reset all'],
  ['lasting', 'discard all'],
  ['lasting', "update t set n = pg_catalog.set_config('a.b', $1, $2)"],
  ['lasting', 'create temp table t (n int)'],
  ['lasting', 'select pg_advisory_lock(1)'],
])('the change to the session is "%s" for %s', (session, text) => {
  expect(classify(text, postgres).session).toBe(session);
});

test('a pragma is no plain read, and changes the session if it sets something', () => {
  const texts = ['pragma foreign_keys', 'pragma main.table_info(t)', 'explain pragma foreign_keys = off'];
  expect(texts.map((text) => classify(text, sqlite))).toMatchObject(
    ['none', 'none', 'lasting'].map((session) => ({ plainRead: false, session })),
  );
});

test('the clock is volatile, however it is asked for', () => {
  const volatile = (call: string, ...values: string[]) => classify(`select ${call}`, sqlite, values).volatile;
  for (const call of ['time()', "strftime('%s')", "date('NOW')", 'current_date', 'random()', 'own(1)'])
    expect(volatile(call), call).toBe(true);
  expect([volatile('date(?)', 'now'), volatile('date(?)', '2020-01-01')]).toEqual([true, false]);
  expect(classify("select 'tomorrow 10:00'::timestamp", postgres).volatile).toBe(true);
  expect(classify('select age(a, b) from t', postgres).volatile).toBe(false);
});

test('transaction control is listed in order, with names as the database compares them', () => {
  const text = `start transaction; savepoint A; rollback work to "A"; release a; prepare transaction as select 1;
    prepare transaction 'x'; abort`;
  expect(classify(text, postgres)).toMatchObject({
    commits: false,
    control: [
      { action: 'begin' },
      { action: 'savepoint', name: 'a' },
      { action: 'rollback to', name: 'A' },
      { action: 'release', name: 'a' },
      { action: 'prepare transaction' },
      { action: 'rollback' },
    ],
  });
  expect(classify('release [A]', sqlite)).toMatchObject({ commits: true, control: [{ name: 'a' }] });
});

test('any text is read without an error, however long or deep', () => {
  const pieces = [
    '(',
    '/*',
    "'",
    "u&'a' ",
    'explain ',
    ';',
    '$a',
    'f(',
    'date(',
    'set_config(',
    "'a' --\n",
    '\\',
  ];
  for (const dialect of [postgres, sqlite]) {
    for (const piece of pieces) {
      const text = `select ${piece.repeat(20_000)}`;
      expect(classify(text, dialect).statements).toBe([...splitStatements(text, dialect)].length);
      expect([...tokenize(text, dialect)][0]!.value).toBe(verbOf(text, dialect));
    }
  }
});
