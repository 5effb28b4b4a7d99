import { existsSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { project } from './support.js';

afterEach(() => void vi.unstubAllEnvs());

const TEXT =
  '# The database\n  \nstray\nNOTE="one\nDATABASE_URL=no"\n\texport  DATABASE_URL = "sqlite:größe #1.db" # here\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', TEXT],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['a byte-order mark', "\ufeffDATABASE_URL='sqlite:größe #1.db'"],
  ['UTF-16', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE without a mark', utf16(TEXT).swap16()],
  ['a comment in Latin-1', Buffer.concat([Buffer.from('# für\n', 'latin1'), Buffer.from(TEXT)])],
])('DATABASE_URL is read from .env: %s', async (_, content) => {
  const { relset, write, path } = project();
  write('.env', content);
  expect((await relset('diagram')).stderr).toContain(`no SQLite database at ${path('größe #1.db')}.`);
});

test('the config and migrations see .env, which overrides nothing and is gone afterwards', async () => {
  vi.stubEnv('RELSET_KEPT', 'kept');
  const { relset, path } = project(
    {
      '.env': 'DATABASE_URL=wrong.db\nRELSET_DIR=steps\nRELSET_NAME=made\nRELSET_KEPT=lost',
      'relset.config.ts': 'export default { dir: process.env.RELSET_DIR };',
      'steps/1_a.ts':
        'export const up = (db) => db.run(`create table ${process.env.RELSET_NAME}_${process.env.RELSET_KEPT} (n int)`);',
    },
    { DATABASE_URL: 'right.db' },
  );
  expect(await relset('migrate')).toMatchObject({ code: 0, stderr: '' });
  expect((await relset('diagram', '--url', 'right.db')).stdout).toContain('made_kept');
  expect(existsSync(path('wrong.db'))).toBe(false);
  expect([process.env.RELSET_NAME, process.env.RELSET_KEPT]).toEqual([undefined, 'kept']);
});

test.each([
  ['.env', 'DATABASE_URL=sqlite:${NAME}.db', 'refers to another variable'],
  ['.env', Buffer.from('DATABASE_URL=größe.db', 'latin1'), 'DATABASE_URL in .env is left out'],
  ['.env', 'DATABASE_URL=shop', 'DATABASE_URL in .env must have the form'],
  ['.env/pyvenv.cfg', '', /^relset: No database is named/],
])('%s with %s names no database', async (name, content, message) => {
  const { relset, write } = project();
  write(name, content);
  expect(await relset('diagram')).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
