import { inspect } from 'node:util';
import {
  CheckViolation,
  DatabaseError,
  ForeignKeyViolation,
  NotNullViolation,
  UniqueViolation,
} from '@relset/dataset';
import { ValueError } from '@relset/sql-ast';
import { valueTypes } from '@relset/sql-ast/plugin';
import { expect, test } from 'vitest';
import type { Target } from '../targets/target.js';
import { failureOf, Harness } from './harness.js';

const SECRET = 'hunter2-swordfish';
const TABLES = `
  create table users (
    name text primary key, token text unique, role text not null default 'user',
    pin text constraint short_pin check (length(pin) < 5)
  );
  create table plain (name text references users);
  create table restricted (name text references users on delete restrict);
  create table deferred (name text references users deferrable initially deferred);
  insert into users (name, token) values ('${SECRET}', '${SECRET}');
  insert into restricted values ('${SECRET}')`;

const FAILURES = [
  ['a primary key', 'insert into users (name) values (?)', UniqueViolation, { table: 'users' }],
  ['a unique column', "insert into users (name, token) values ('b', ?)", UniqueViolation, { table: 'users' }],
  [
    'NOT NULL',
    'update users set role = null where name = ?',
    NotNullViolation,
    { table: 'users', column: 'role' },
  ],
  ['a check', "insert into users (name, pin) values ('b', ?)", CheckViolation, { constraint: 'short_pin' }],
  ['a missing parent', "insert into plain values (? || '!')", ForeignKeyViolation, {}],
  ['a deferred key', "insert into deferred values (? || '!')", ForeignKeyViolation, {}],
  ['ON DELETE RESTRICT', 'delete from users where name = ?', ForeignKeyViolation, {}],
  ['a missing table', 'select * from "UNIQUE constraint failed" where a = ?', DatabaseError, {}],
] as const;

export function errorTests(target: Target): void {
  const h = new Harness(target);

  test.each(FAILURES)(
    '%s fails with its portable class, and shows no value',
    async (_, text, type, details) => {
      const adapter = await h.adapter(TABLES);
      const query = h.query(text, [SECRET]);
      const error = await failureOf(adapter.query(query));
      expect(error.constructor).toBe(type);
      expect(error).toMatchObject({
        ...details,
        sql: query.text,
        code: expect.any(String),
        retryable: false,
      });
      expect(error.cause).toBeInstanceOf(Error);
      expect(inspect(error, { depth: 10 }) + JSON.stringify(error)).not.toContain('hunter2');
      expect(await h.column(adapter, 'select count(*) from users')).toEqual([1]);
    },
  );

  test('a value that the database quotes in its message is taken out', async () => {
    const adapter = await h.adapter();
    const text = target.kind === 'postgres' ? 'select cast(? as integer)' : "select json_extract('{}', ?)";
    const error = await failureOf(h.rows(adapter, text, [SECRET]));
    expect((error.cause as Error).message).toContain(SECRET);
    expect(inspect(error, { depth: 10 })).not.toMatch(/hunter2|swordfish/);
  });

  test('a stored value that does not fit its declared type is an error that names the column', async () => {
    const adapter = await h.adapter();
    const shape = { open: false, columns: [{ name: 'visits', type: valueTypes.integer }] };
    const error = await failureOf(adapter.query(h.query('select 9007199254740993', [], { shape })));
    expect(error).toBeInstanceOf(ValueError);
    expect(error.message).toContain('"visits"');
    expect(error.message).not.toContain('900719925474099');
    expect(await h.column(adapter, 'select 1')).toEqual([1]);
  });

  test('inspecting an adapter shows no value that it has bound', async () => {
    const adapter = await h.adapter();
    expect(await h.rows(adapter, 'select cast(? as text) as s', [SECRET])).toEqual([{ s: SECRET }]);
    expect(inspect(adapter, { depth: 10 })).not.toContain('hunter2');
  });
}
