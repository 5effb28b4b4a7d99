import { join } from 'node:path';
import { spawnScript, sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { creating, project, ROOT, urlOf } from './support.js';

const target = sqliteTarget();

/** Runs the command's entry point in a process of its own. */
function spawnRelset(cwd: string, args: string[], { input = '', prelude = '' } = {}) {
  const script = spawnScript(
    `${prelude}
    process.chdir(${JSON.stringify(cwd)});
    process.argv.splice(2, Infinity, ...${JSON.stringify(args)});
    await import(${JSON.stringify(join(ROOT, 'packages/cli/src/bin.ts'))});`,
    { timeout: 50_000 },
  );
  script.child.stdin.end(input);
  return script.exited;
}

test('the process ends with its exit code, although the config has left a timer running', async () => {
  const { cwd } = project({
    'relset.config.ts': 'setInterval(() => {}, 1000); export default {};',
    'migrations/1_a.ts': creating('a'),
    'migrations/2_b.ts': `export function up() { throw new Error('No.'); }`,
  });
  expect(await spawnRelset(cwd, ['migrate', '--url', urlOf(target)])).toEqual({
    code: 1,
    stdout: expect.stringContaining('Applied  1_a'),
    stderr: 'relset: The migration 2_b failed: No.\nThe place: 2_b.ts:1\n',
  });
}, 60_000);

test('the console awaits each line, goes on after an error, and has db and the builders', async () => {
  const db = target.connect();
  await db.run('create table notes (n integer)');
  const input = [
    'await new Promise((done) => setTimeout(done, 20)); const notes = table("notes", { n: t.integer() })',
    'await db.run("select * from absent")',
    'await db.from(notes).insertMany([',
    '  { n: 1 }, { n: 2 }])',
    'await db.from(notes).where({ n: gt(1) }).all()',
  ].join('\n');
  const { code, stdout } = await spawnRelset(project().cwd, ['console', '--url', urlOf(target)], { input });
  expect(stdout).toMatch(/no such table: absent.*\[ \{ n: 2 \} \]\n$/s);
  expect(code).toBe(0);
  expect(await db.from('notes').count()).toBe(2);
}, 60_000);

/** Makes packages look as if they were not installed. */
function hiding(...packages: string[]) {
  const hook = `export const resolve = (name, context, next) =>
    next(${JSON.stringify(packages)}.some((hidden) => name.includes(hidden)) ? 'not-installed' : name, context);`;
  return `(await import('node:module')).register('data:text/javascript,' + ${JSON.stringify(encodeURIComponent(hook))});`;
}

test('a missing driver names the packages to install', async () => {
  const prelude = hiding('better-sqlite3', 'adapter-node-sqlite');
  expect(await spawnRelset(project().cwd, ['status', '--url', urlOf(target)], { prelude })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install @relset/adapter-sqlite better-sqlite3\n'),
  });
}, 60_000);

test('without better-sqlite3, sqlite: takes node:sqlite where that runs', async () => {
  const { cwd } = project({ 'migrations/1_a.ts': creating('a') });
  const { stdout, stderr } = await spawnRelset(cwd, ['migrate', '--url', urlOf(target)], {
    prelude: hiding('better-sqlite3'),
  });
  if (parseInt(process.versions.node, 10) >= 24) expect(stdout).toMatch(/Applied +1_a/);
  else expect(stderr).toContain('npm install @relset/adapter-sqlite better-sqlite3\n');
}, 60_000);
