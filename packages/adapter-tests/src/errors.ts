import { inspect } from 'node:util';
import {
  type Adapter,
  CheckViolation,
  connect,
  DatabaseError,
  ForeignKeyViolation,
  NotNullViolation,
  UniqueViolation,
} from '@relset/dataset';
import { ValueError } from '@relset/sql-ast';
import { valueTypes } from '@relset/sql-ast/plugin';
import { expect } from 'vitest';
import { type Declare, failureOf, type Harness } from './harness.js';

const SECRET = 'hunter2-swordfish';
const OWNER = 'name varchar(40), foreign key (name) references users (name)';
const TABLES = `
  create table users (
    name varchar(40) primary key, token varchar(40) unique, role varchar(40) not null default 'user',
    pin varchar(40), constraint short_pin check (length(pin) < 5)
  );
  create table plain (${OWNER});
  create table restricted (${OWNER} on delete restrict);
  insert into users (name, token) values ('${SECRET}', '${SECRET}');
  insert into restricted values ('${SECRET}')`;

const VIOLATIONS = [
  ['a primary key', 'insert into users (name) values (?)', UniqueViolation, { table: 'users' }],
  ['a unique column', "insert into users (name, token) values ('b', ?)", UniqueViolation, { table: 'users' }],
  [
    'NOT NULL',
    'update users set role = null where name = ?',
    NotNullViolation,
    { table: 'users', column: 'role' },
  ],
  ['a check', "insert into users (name, pin) values ('b', ?)", CheckViolation, { constraint: 'short_pin' }],
  ['a missing parent', 'insert into plain values (substr(?, 1, 7))', ForeignKeyViolation, undefined],
  ['ON DELETE RESTRICT', 'delete from users where name = ?', ForeignKeyViolation, undefined],
] as const;

/** Runs a statement with the secret, and checks what every error of the database has and lacks. */
async function expectFailure(h: Harness, adapter: Adapter, text: string, type: unknown): Promise<void> {
  const query = h.query(text, [SECRET]);
  const error = await failureOf(adapter.query(query));
  expect(error.constructor).toBe(type);
  expect(error).toMatchObject({ sql: query.text, code: expect.any(String), retryable: false });
  expect(error.cause).toBeInstanceOf(Error);
  expect(inspect(error, { depth: 10 }) + JSON.stringify(error)).not.toContain('hunter2');
  expect(await h.column(adapter, 'select count(*) from users')).toEqual([1]);
}

export function errorTests(test: Declare, echoingSql: string): void {
  for (const [cause, text, type, details] of VIOLATIONS) {
    test(`${cause} fails with its portable class, and shows no value`, async (h) =>
      expectFailure(h, await h.adapter(TABLES), text, type));
    if (!details) continue;
    test(
      `the error of ${cause} says where it happened`,
      async (h) => {
        expect(await failureOf(h.rows(await h.adapter(TABLES), text, [SECRET]))).toMatchObject(details);
      },
      ['error details'],
    );
  }

  test('the class of an error does not come from the words in its message', async (h) => {
    const text = `select * from ${h.quote('UNIQUE constraint failed, duplicate key')} where a = ?`;
    await expectFailure(h, await h.adapter(TABLES), text, DatabaseError);
  });

  test(
    'a deferred key fails the commit, with its portable class',
    async (h) => {
      const adapter = await h.adapter(
        `${TABLES}; create table late (${OWNER} deferrable initially deferred)`,
      );
      await expectFailure(h, adapter, 'insert into late values (substr(?, 1, 7))', ForeignKeyViolation);
      const db = connect(adapter);
      const committing = db.transaction(() => db.from('late').insertMany([{ name: 'nobody' }]));
      await expect(committing).rejects.toThrow(ForeignKeyViolation);
      expect(await db.from('late').all()).toEqual([]);
    },
    ['deferred constraints'],
  );

  test('a value that the database quotes in its message is taken out', async (h) => {
    const adapter = await h.adapter();
    const error = await failureOf(h.rows(adapter, echoingSql, [SECRET]));
    expect((error.cause as Error).message).toContain(SECRET);
    expect(inspect(error, { depth: 10 })).not.toMatch(/hunter2|swordfish/);
  });

  test('a stored value that does not fit its declared type is an error that names the column', async (h) => {
    const adapter = await h.adapter();
    const shape = { open: false, columns: [{ name: 'visits', type: valueTypes.integer }] };
    const error = await failureOf(adapter.query(h.query('select 9007199254740993', [], { shape })));
    expect(error).toBeInstanceOf(ValueError);
    expect(error.message).toContain('"visits"');
    expect(error.message).not.toContain('900719925474099');
    expect(await h.column(adapter, 'select 1')).toEqual([1]);
  });

  test('inspecting an adapter shows no value that it has bound', async (h) => {
    const adapter = await h.adapter();
    expect(await h.rows(adapter, 'select lower(?) as s', [SECRET])).toEqual([{ s: SECRET }]);
    expect(inspect(adapter, { depth: 10 })).not.toContain('hunter2');
  });
}
