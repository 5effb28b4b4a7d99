import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ cwd: fileURLToPath(new URL('..', import.meta.url)) });

async function errors(rule, path, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `packages/${path}` });
  return messages
    .filter(({ ruleId, fatal }) => fatal || ruleId === `relset/${rule}`)
    .map(({ messageId }) => messageId);
}

test.each([
  ['foreign', 'schema/src/a.ts', "if (db.dialect === 'sqlite') drop();"],
  ['foreign', 'schema/src/a.ts', 'const types = { postgres: 1 + 1 };'],
  ['foreign', 'schema/src/a.ts', "import { steps } from './postgres/steps.js';"],
  ['foreign', 'model/src/a.ts', 'quote(sqliteDialect);'],
  ['foreign', 'model/src/a.ts', 'run(`select 1 from pg_catalog.pg_proc`);'],
  ['foreign', 'cli/src/a.ts', '/^mysql:/.test(url);'],
  ['foreign', 'schema/src/sqlite/a.ts', 'quote(postgresDialect);'],
  ['foreign', 'adapter-pg/src/a.ts', 'quote(sqliteDialect);'],
  ['branch', 'schema/src/a.ts', 'if (c.dialect.name !== other) drop();'],
  ['branch', 'schema/src/databases.ts', "if (dialectOf(db).name === 'sqlite') drop();"],
  ['branch', 'schema/src/a.ts', 'switch (dialect.title) {}'],
])('the linter fails with %s in %s on %s', async (id, path, code) => {
  expect(await errors('database-names', path, code)).toEqual([id]);
});

test.each([
  ['schema/src/sqlite/forms/a.ts', 'quote(sqliteDialect);'],
  ['schema/src/databases.ts', 'const parts = { postgres, sqlite };'],
  ['plugin-pg-comment/src/a.ts', 'quote(postgresDialect);'],
  ['dataset/src/a.ts', "throw new Error('Pass an adapter, such as sqlite(path).');"],
  ['dataset/src/a.ts', 'if (a.dialect.name !== b.dialect.name) refuse();'],
])('the linter allows the name of a database in %s: %s', async (path, code) => {
  expect(await errors('database-names', path, code)).toEqual([]);
});

test('the linter finds a circle of imports, also one of types, and allows the other direction', async () => {
  const circles = (path, code) => errors('import-circles', `dataset/src/${path}`, code);
  expect(await circles('adapter/contract.ts', "import { connect } from '../database/connect.js';")).toEqual([
    'circle',
  ]);
  expect(await circles('database/core.ts', "import type { Host } from '../plugins/host.js';")).toEqual([
    'circle',
  ]);
  expect(await circles('plugins/host.ts', "import type { Core } from '../database/core.js';")).toEqual([]);
});

test.each([
  [['missing'], 'export interface Options { readonly max?: number }'],
  [['missing'], 'export function run(options?: { signal?: AbortSignal | null }): void {}'],
  [['missing'], 'export type Values<Row> = { [K in keyof Row]?: Row[K] };'],
  [[], 'export interface Options { max?: number | undefined; data?: unknown; name: string }'],
  [[], "export interface Table<Row> { '~row'?: Row }"],
  [[], 'export interface TableInfo { comment?: string }'],
  [[], 'export type Key<O> = O extends { key?: infer K } ? K : never;'],
])('the linter gives %j for the optional properties of: %s', async (ids, code) => {
  expect(await errors('optional-undefined', 'dataset/src/a.ts', code)).toEqual(ids);
});
