import { existsSync } from 'node:fs';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import type { DatabaseUrl } from '@relset/dataset/adapter';
import { afterEach, expect, test, vi } from 'vitest';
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
  ['C:\\app.db', 'or sqlite:PATH.\n'],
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
