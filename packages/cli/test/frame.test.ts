import { readdirSync, readFileSync } from 'node:fs';
import { postgresTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { creating, project } from './support.js';

test('the help lists every command, and each command its options', async () => {
  const { relset } = project();
  const { code, stdout } = await relset('--help');
  expect(code).toBe(0);
  for (const name of ['new', 'migrate', 'rollback', 'status', 'dump', 'generate', 'diagram', 'console']) {
    expect(stdout).toContain(`\n  ${name} `);
    expect((await relset(name, '-h')).stdout).toContain(`Usage: relset ${name} `);
  }
  expect((await relset('help', 'migrate')).stdout).toContain('--dry-run');
});

test('the version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  expect(await project().relset('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test.each([
  ['', 'A command is needed'],
  ['migarte', 'Did you mean "migrate"?'],
  ['migrate --dryrun', 'Did you mean "--dry-run"?'],
  ['migrate --dry-run=false', 'takes no value'],
  ['migrate --dir --dry-run', '--dir needs a value'],
  ['migrate --url=', '--url needs a value'],
  ['migrate --to 1 --to 2', 'given twice'],
  ['migrate --models', 'migrate has no option --models'],
  ['rollback 3', 'takes only options'],
  ['rollback --steps two', 'takes a whole number'],
  ['rollback --steps 1 --to 2', 'not both'],
  ['new', 'needs a name'],
  ['generate --check', '--check needs --out'],
  ['status', 'No database is named'],
  ['status --url shop', 'or sqlite:PATH'],
])('the arguments "%s" are refused with the exit code 2', async (line, message) => {
  const result = await project().relset(...line.split(' ').filter(Boolean));
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test.each(['status', 'rollback', 'migrate --dry-run', 'dump', 'generate', 'diagram', 'console'])(
  '%s refuses a mistyped SQLite path, and creates no file',
  async (line) => {
    const { relset, cwd, path } = project({ 'migrations/1_a.ts': creating('a') });
    const { code, stderr } = await relset(...line.split(' '), '--url', 'sqlite:typo.db');
    expect([code, stderr]).toEqual([1, expect.stringContaining(`no SQLite database at ${path('typo.db')}`)]);
    expect(readdirSync(cwd)).toEqual(['migrations']);
  },
);

test('the usual spellings of a SQLite URL name one file', async () => {
  const { relset, path } = project({ 'migrations/1_a.ts': creating('a') });
  await relset('migrate', '--url', 'sqlite:my app.db');
  for (const url of ['sqlite://my app.db', 'sqlite:./my app.db\r', `sqlite://${path('my app.db')}`])
    expect((await relset('status', '--url', url)).stdout).toMatch(/^applied/);
});

describe('passwords', () => {
  const target = postgresTarget();

  test('stay out of every message', async () => {
    const absent = Object.assign(new URL(target.url), { password: 'hunter2', pathname: '/absent' }).href;
    const role = `export const up = (db) => db.run("create role 1 password 'hunter2'");`;
    const { relset } = project({ 'migrations/1_a.ts': role });
    const runs = [
      ['status', '--url', absent],
      ['status', '--url', absent, '--debug'],
      ['status', absent],
      ['status', `${target.url}?password=hunter2`],
      [absent],
      ['status', '--url', absent.replace('postgres:', 'mysql:')],
      ['migrate', '--url', target.url],
    ];
    for (const args of runs) {
      const { code, stderr } = await relset(...args);
      expect(code).toBeGreaterThan(0);
      expect(stderr).not.toContain('hunter2');
    }
  });
});
