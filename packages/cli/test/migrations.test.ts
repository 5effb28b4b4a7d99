import { existsSync, readdirSync } from 'node:fs';
import { schema } from '@relset/schema';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { creating, project, urlOf } from './support.js';

const files = { 'migrations/1_a.ts': creating('a'), 'migrations/2_b.js': creating('b') };

eachDatabase('the commands for migrations', (target) => {
  const tables = () => target.connect().use(schema()).tables();

  test('migrate, status and rollback print each step, and change the database', async () => {
    const { relset } = project(files, { DATABASE_URL: urlOf(target) });
    expect(await relset('migrate', '--to', '1')).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^Applying 1_a\nApplied {2}1_a \([\d.]+ m?s\)\n$/),
      stderr: '',
    });
    expect(await relset('status', '--check')).toEqual({
      code: 1,
      stdout: expect.stringMatching(
        /^applied {2}1_a {2}\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC\npending {2}2_b\n$/,
      ),
      stderr: 'relset: The database does not match the migrations: 2_b is pending.\n',
    });
    await relset('migrate');
    expect(await tables()).toEqual(['a', 'b', 'relset_migrations']);
    expect((await relset('migrate')).stdout).toBe('Nothing to migrate.\n');
    expect((await relset('status', '--check')).code).toBe(0);
    expect((await relset('rollback', '--steps=2')).stdout).toMatch(/Reverted {2}2_b .*Reverted {2}1_a /s);
    expect(await tables()).toEqual(['relset_migrations']);
  });

  test('a dry run prints a script that does the same, and changes nothing', async () => {
    const db = target.connect();
    await db.run('create table seen (n integer)');
    const seed = `export const up = (db) => db.run('insert into seen values (1) -- one');`;
    const { relset } = project({ ...files, 'migrations/0_seed.ts': seed });
    const { stdout } = await relset('migrate', '--url', urlOf(target), '--', '--dry-run');
    expect(await tables()).toEqual(['seen']);
    await db.run(stdout);
    expect(await tables()).toEqual(['a', 'b', 'seen']);
    expect(await db.from('seen').count()).toBe(1);
  });

  test('a failure names the migration, its line and its statement, without a stack trace', async () => {
    const bad = `export async function up(db: any) {\n\n  await db.run('select * from absent');\n}`;
    const { relset } = project({ ...files, 'migrations/3_bad.ts': bad }, { DATABASE_URL: urlOf(target) });
    const { code, stdout, stderr } = await relset('migrate');
    expect(code).toBe(1);
    expect(stdout).toContain('Applied  2_b');
    expect(stderr).toMatch(/^relset: The migration 3_bad failed: .*select \* from absent/s);
    expect(stderr).toContain('3_bad.ts:3\n');
    expect(stderr).not.toMatch(/\n\s+at /);
    expect((await relset('migrate', '--debug')).stderr).toMatch(/\n\s+at .*3_bad\.ts/);
  });

  test('late and missing migrations are refused until a flag allows them', async () => {
    const env = { DATABASE_URL: urlOf(target) };
    await project({ 'migrations/5_e.ts': creating('e') }, env).relset('migrate');
    const { relset } = project(files, env);
    expect((await relset('migrate')).stderr).toContain('without a file: 5_e');
    expect((await relset('migrate', '--allow-missing')).stderr).toContain('Out of order: 1_a, 2_b');
    expect((await relset('migrate', '--allow-missing', '--allow-out-of-order')).code).toBe(0);
    expect(await tables()).toEqual(['a', 'b', 'e', 'relset_migrations']);
  });

  test('an existing database takes its own dump as applied, and goes on from there', async () => {
    await target.connect().run('create table old (n integer)');
    const { relset } = project({ 'migrations/2_b.ts': creating('b') }, { DATABASE_URL: urlOf(target) });
    await relset('dump', '--out', 'migrations/1_schema.ts');
    expect((await relset('migrate', '--mark-applied')).stderr).toContain('name the last of them with --to');
    expect((await relset('migrate', '--mark-applied', '--to', '1')).stdout).toBe(
      'Marked 1_schema as applied\n',
    );
    expect((await relset('migrate')).stdout).toMatch(/^Applying 2_b\n/);
    expect(await tables()).toEqual(['b', 'old', 'relset_migrations']);
  });

  test('dump, then migrate, makes the same tables elsewhere, and the history is no part of it', async () => {
    const { relset, read } = project(files, { DATABASE_URL: urlOf(target) });
    await relset('migrate');
    expect((await relset('dump', '--out', 'base/1_schema.ts')).stdout).toBe('Wrote base/1_schema.ts\n');
    const url = urlOf(await target.another());
    expect((await relset('migrate', '--dir', 'base', '--url', url)).code).toBe(0);
    expect((await relset('dump', '--url', url)).stdout).toBe(read('base/1_schema.ts'));
    expect(read('base/1_schema.ts')).toContain('dropTable([b, aTable])');
  });

  test('dump takes --table more than once, and refuses a name that is not there', async () => {
    await target
      .connect()
      .run('create table one (n integer); create table two (n integer); create table three (n integer)');
    const { relset } = project({}, { DATABASE_URL: urlOf(target) });
    const { stdout } = await relset('dump', '--table', 'one', '--table', 'three');
    expect(stdout.match(/(?<= table\(')\w+/g)).toEqual(['one', 'three']);
    expect(await relset('dump', '--table', 'thre')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Did you mean "three"?'),
    });
  });
});

test('new writes migrations that sort after all others and run, and needs no database', async () => {
  const { relset, path } = project({ 'db/99990101000000_far.ts': creating('far') });
  expect((await relset('new', 'Add', 'albumTitles', '--dir', 'db')).stdout).toBe(
    'Created db/99990101000001_add_album_titles.ts\n',
  );
  await relset('new', '../../up', '--dir', 'db', '--js');
  expect(readdirSync(path('db')).at(-1)).toBe('99990101000002_up.js');
  expect(
    (await relset('migrate', '--dir', 'db', '--url', 'sqlite:app.db')).stdout.match(/Applied/g),
  ).toHaveLength(3);
  expect(existsSync(path('app.db'))).toBe(true);
  expect((await relset('new', 'first')).stdout).toMatch(/^Created migrations\/20\d{12}_first\.ts\n$/);
});
