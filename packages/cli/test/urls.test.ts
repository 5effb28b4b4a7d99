import { readdirSync } from 'node:fs';
import { existsSync } from 'node:fs';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import type { DatabaseUrl } from '@relset/dataset/adapter';
import { sql } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { creating, project } from './support.js';

afterEach(() => void vi.unstubAllGlobals());

/** The files of an adapter that only the user's project has. */
function installed(source: string) {
  const manifest = { name: '@relset/adapter-other', type: 'module', exports: { './url': './url.js' } };
  return {
    'node_modules/@relset/adapter-other/package.json': JSON.stringify(manifest),
    'node_modules/@relset/adapter-other/url.js': source,
    'migrations/1_a.ts': creating('a'),
  };
}

test("a scheme picks its adapter from the user's project", async () => {
  vi.stubGlobal('openOther', (url: DatabaseUrl) => sqlite(url.path()));
  const { relset, path } = project(installed('export const fromUrl = (url) => openOther(url);'));
  expect((await relset('status', '--url', 'other:app.db')).stderr).toContain(`database at ${path('app.db')}`);
  expect(await relset('migrate', '--url', 'OTHER:app.db')).toMatchObject({ code: 0, stderr: '' });
  expect((await relset('status', '--url', 'sqlite:app.db')).stdout).toMatch(/^applied +1_a/);
});

test('an adapter without its driver names what to install', async () => {
  const { relset } = project(installed(`import 'other-driver';`));
  expect(await relset('status', '--url', 'other:app.db')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install @relset/adapter-other other-driver'),
  });
});

test.each([
  ['absent://me@localhost/shop', 'needs the package @relset/adapter-absent'],
  ['postgres:shop', 'must have the form postgres://'],
  ['sqlite://', 'must have the form sqlite:PATH'],
  ['C:\\app.data', 'or sqlite:PATH.\n'],
])('the URL %s is refused', async (url, message) => {
  const result = await project().relset('status', '--url', url);
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test("a missing file is not created for a config's own database either", async () => {
  const { relset, path } = project({ 'relset.config.ts': 'export default globalThis.database;' });
  vi.stubGlobal('database', connect(sqlite(path('typo.db'))));
  expect((await relset('dump')).stderr).toContain(`no SQLite database at ${path('typo.db')}`);
});

test('pglite: names a folder, which only migrate creates', async () => {
  const { relset, path } = project({ 'migrations/1_a.ts': creating('a') });
  expect((await relset('status', '--url', 'pglite:data')).stderr).toContain(`database at ${path('data')}`);
  expect(existsSync(path('data'))).toBe(false);
  expect(await relset('migrate', '--url', 'pglite:data')).toMatchObject({ code: 0, stderr: '' });
  expect((await relset('generate', '--url', 'pglite:data')).stdout).toContain("table('a', {");
}, 120_000);

test.each([
  'file:./my app.db',
  'file:my%20app.db?connection_limit=1&cache=shared',
  'file://CWD/my%20app.db?mode=rwc',
  'file://localhostCWD/my app.db',
  './my app.db',
  'CWD/my app.db?_busy_timeout=10',
  'sqlite:my app.db?mode=rwc',
])('%s names a SQLite file', async (url) => {
  const { relset, cwd } = project({ 'migrations/1_a.mjs': 'export const up = () => {};' });
  expect(await relset('migrate', '--url', url.replace('CWD', cwd))).toMatchObject({ code: 0, stderr: '' });
  expect(readdirSync(cwd).filter((name) => !name.includes('migration'))).toEqual(['my app.db']);
});

test.each([
  ['file:app.db?mode=memory', /^$/],
  ['file::memory:?cache=shared', /^$/],
  ['app.db?mode=rw', /exist/],
  ['sqlite:app.db?immutable=1', /exist/],
  ['file:app.db?mode=new', /"mode" of the database URL/],
  ['file:app.db?vfs=memdb', /"vfs" of the database URL/],
  [
    'file:app.db?_pragma=key(secret)',
    /"key" of the database URL is not supported on SQLite. Take it out.\n$/,
  ],
  ['app.sqlite?schema=app', /"schema" of the database URL/],
  ['file://data/app.db', /must have the form file:/],
  ['file:./dev.db', /there is one at .*prisma.dev.db/],
  ['pglite:data?schema=app', /without parameters/],
])('%s creates no file', async (url, message) => {
  const files = {
    'prisma/schema.prisma': '',
    'prisma/dev.db': '',
    'migrations/1_a.mjs': 'export const up = () => {};',
  };
  const { relset, cwd } = project(files);
  expect((await relset('migrate', '--url', url)).stderr).toMatch(message);
  expect(readdirSync(cwd).sort()).toEqual(['migrations', 'prisma']);
});

test('mode=ro reads and does not write', async () => {
  const { relset } = project({ 'migrations/1_a.ts': creating('a') });
  await relset('migrate', '--url', 'app.db');
  expect(await relset('rollback', '--url', 'file:app.db?mode=ro')).toMatchObject({ code: 1 });
  expect((await relset('status', '--url', 'file:app.db?mode=ro')).stdout).toMatch(/^applied +1_a/);
});

describe('on PostgreSQL', () => {
  const target = postgresTarget();

  test('?schema= takes the tables and the history there', async () => {
    const db = target.connect();
    const { relset } = project(
      { 'migrations/1_a.ts': creating('a') },
      { DATABASE_URL: `${target.url}?schema=app` },
    );
    expect(await relset('migrate')).toMatchObject({ code: 1, stderr: expect.stringMatching(/schema/) });
    await db.run('create schema app');
    expect(await relset('migrate')).toMatchObject({ code: 0, stderr: '' });
    const tables = sql`select schemaname || '.' || tablename as name from pg_tables where schemaname in ('app', 'public')`;
    expect((await db.query(tables).pluck('name')).sort()).toEqual(['app.a', 'app.relset_migrations']);
  });
});
