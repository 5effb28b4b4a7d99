import { schema } from '@relset/schema';
import { sql, t, table, UnsupportedError } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = postgresTarget();

test('a virtual generated column is made from PostgreSQL 18 on, and refused by name before', async () => {
  const db = target.connect().use(schema());
  const version = await db
    .query<{ major: number }>(sql`select current_setting('server_version_num')::integer / 10000 as major`)
    .get('major');
  const one = t.integer().generated(sql`1`, { stored: false });
  await db.createTable(table('a', { n: t.integer() }));
  const outcomes = [
    await db.createTable(table('b', { one })).catch((error) => error),
    await db.alterTable('a', (a) => a.addColumn('one', one)).catch((error) => error),
  ];
  const columns = (await db.describeSchema()).tables.map(({ columns }) => columns.map(({ name }) => name));
  expect(columns).toEqual(version >= 18 ? [['n', 'one'], ['one']] : [['n']]);
  for (const outcome of version >= 18 ? [] : outcomes) {
    expect(outcome).toBeInstanceOf(UnsupportedError);
    expect(outcome.message).toContain(
      `Virtual generated columns need version 18, and this server is ${version}.`,
    );
  }
});
