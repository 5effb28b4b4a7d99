import { existsSync } from 'node:fs';
import { schema } from '@relset/schema';
import { sql, t } from '@relset/sql-ast';
import { eachDatabase, portableSql, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { project, urlOf } from './support.js';

const defined = (name, columns) => `export const ${name} = table('${name}', { ${columns} });`;

/** A project with definitions, over tables that were made by hand. */
async function adopted(target, ddl, ...definitions) {
  const db = target.connect().use(schema());
  await db.run(ddl);
  const app = project(
    {
      'relset.config.ts': "export default { tables: 'tables.ts' };",
      'tables.ts': `import { t, table } from '@relset/sql-ast';\n${definitions.join('\n')}`,
    },
    { DATABASE_URL: urlOf(target) },
  );
  const succeed = async (...args) => {
    const result = await app.relset(...args);
    expect(result, result.stdout + result.stderr).toMatchObject({ code: 0 });
    return result;
  };
  const refused = async (message) => {
    expect(await app.relset('diff', 'next')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(app.path('migrations'))).toBe(false);
  };
  const values = () => db.query(sql`select v from x`).pluck('v');
  return { ...app, db, succeed, refused, values };
}

eachDatabase('tables that were made by hand', (target) => {
  test.each([
    ["v in ('a', 'b')", 0],
    ["v not in ('a', 'b')", 1],
    ["v in ('a', 'b', 'c')", 1],
  ])('check (%s) against an enum in another order exits with %i', async (condition, code) => {
    const ddl = portableSql(target, `create table x (v text not null check (${condition}))`);
    const app = await adopted(target, ddl, defined('x', "v: t.enum(['b', 'a'])"));
    expect(await app.relset('check')).toMatchObject({ code });
  });
});

describe('on SQLite', () => {
  const target = sqliteTarget();
  const holding = (type, value, to) =>
    adopted(
      target,
      `create table x (v ${type} not null); insert into x values (${value})`,
      defined('x', `v: ${to}`),
    );

  test.each([
    ['decimal(10,2)', '1.239', 't.text()', '1.239'],
    ['decimal(10,2)', '0.1 + 0.2', 't.text()', '0.30'],
    ['integer', '0.1 + 0.2', 't.text()', '0.30000000000000004'],
    ['integer', '1.5', 't.decimal({ precision: 12, scale: 0 })', '1.5'],
    ['decimal(10)', '1.239', 't.decimal({ precision: 14, scale: 2 })', '1.239'],
  ])('%s holding %s keeps it as %s', async (type, value, to, expected) => {
    const app = await holding(type, value, to);
    await app.succeed('diff', 'next');
    await app.succeed('migrate');
    expect(await app.db.query(sql`select cast(v as text) as v from x`).pluck('v')).toEqual([expected]);
  });

  test('a fraction among integers stops a change to bigint', async () => {
    const app = await holding('integer', '1.5', 't.bigint()');
    await app.succeed('diff', 'next');
    expect((await app.relset('migrate')).stderr).toContain('do not fit');
    expect(await app.db.query(sql`select cast(v as text) as v from x`).pluck('v')).toEqual(['1.5']);
  });

  test.each(['before', 'after'])(
    'uuids in hex, inserted %s diff, get dashes and lose them again',
    async (when) => {
      const uuid = '0a1b2c3d-0000-4000-8000-00000000abcd';
      const hex = uuid.replaceAll('-', '');
      const app = await adopted(target, 'create table x (v char(32) not null)', defined('x', 'v: t.uuid()'));
      const insert = () => app.db.run(`insert into x values ('${hex}')`);
      if (when === 'before') await insert();
      await app.succeed('diff', 'next', '--allow-destructive');
      if (when === 'after') await insert();
      await app.succeed('migrate');
      expect(await app.values()).toEqual([uuid]);
      await app.succeed('rollback');
      expect(await app.values()).toEqual([hex]);
    },
  );

  test('a STRICT table refuses a type by name', async () => {
    const ddl = "create table x (v text not null) strict; insert into x values ('a')";
    const app = await adopted(target, ddl, defined('x', 'v: t.text(), at: t.timestamp().nullable()'));
    await app.refused('in a STRICT table');
    for (const change of [
      (a) => a.addColumn('at', t.timestamp().nullable()),
      (a) => a.setType('v', t.uuid()),
    ])
      await expect(app.db.alterTable('x', change)).rejects.toThrow('in a STRICT table');
    await app.db.alterTable('x', (a) => a.addColumn('n', t.integer().default(1)));
    expect(await app.db.from('x').all()).toEqual([{ v: 'a', n: 1 }]);
  });

  test('a key without a name is dropped with a warning of its collation', async () => {
    const ddl = 'create table x (v text not null, unique (v collate nocase))';
    const app = await adopted(target, ddl, defined('x', 'v: t.text()'));
    expect((await app.succeed('diff', 'next')).stderr).toContain(
      'does not bring this back to x (order of a key): v',
    );
  });

  test('dropTable takes tables that all cascade to each other', async () => {
    const names = ['a', 'b', 'c'];
    const keys = names.map((name) => `${name} integer references ${name} on delete cascade`).join(', ');
    const db = target.connect().use(schema());
    for (const name of names) await db.run(`create table ${name} (id integer primary key, ${keys})`);
    for (const name of names) await db.run(`insert into ${name} (id) values (1)`);
    for (const name of names) await db.run(`update ${name} set a = 1, b = 1, c = 1`);
    await db.dropTable(names);
    expect(await db.tables()).toEqual([]);
    expect(await db.query(sql`select foreign_keys from pragma_foreign_keys`).pluck('foreign_keys')).toEqual([
      1,
    ]);
  });

  test('a module without definitions is named', async () => {
    const app = await adopted(target, 'create table x (v text)', 'export const one = 1;');
    await app.refused('tables.ts exports no table() definition');
    expect((await app.relset('check')).stderr).toContain('tables.ts exports no table() definition');
  });
});

describe('on PostgreSQL', () => {
  const target = postgresTarget();
  const keyed =
    'create table p (id integer primary key); create table x (v integer not null references p match full)';

  test.each([
    ['t.integer()', 'down does not bring this back to x (MATCH FULL): x_v_fkey'],
    [
      "t.integer().references(() => p.id, { onDelete: 'cascade' })",
      'x_v_fkey of x again without this: MATCH FULL',
    ],
    ['t.bigint().references(() => p.id)', 'x_v_fkey of x again without this: MATCH FULL'],
  ])('MATCH FULL is warned of where its column becomes %s', async (column, warning) => {
    const app = await adopted(
      target,
      keyed,
      defined('p', 'id: t.integer().primaryKey()'),
      defined('x', `v: ${column}`),
    );
    expect((await app.succeed('diff', 'next')).stderr).toContain(warning);
  });

  test('NULLS NOT DISTINCT is warned of', async () => {
    const ddl = 'create table x (v text unique nulls not distinct)';
    const app = await adopted(target, ddl, defined('x', 'v: t.text().nullable()'));
    expect((await app.succeed('diff', 'next')).stderr).toContain('(NULLS NOT DISTINCT): x_v_key');
  });

  test('a new type for an inherited column is refused, with a way that works', async () => {
    const ddl =
      'create table p (v integer not null); create table x () inherits (p); insert into x values (1)';
    const app = await adopted(target, ddl, defined('p', 'v: t.text()'), defined('x', 'v: t.text()'));
    await app.refused('x.v cannot be changed, since the column is inherited from p');
    await app.db.alterTable('p', (a) => a.setType('v', t.text()));
    await app.succeed('check');
    expect(await app.values()).toEqual(['1']);
  });
});
