import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrate, rollback } from '@relset/schema';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { folderOf, names, tablesOf } from './support.js';

const target = sqliteTarget();
const up = (name: string) => `export const up = (db) => db.run('create table ${name} (n integer)');\n`;

test('every form of file that the first release took still runs, forwards and back', async () => {
  const dir = folderOf({
    '001_named.ts': `import { t, table } from '@relset/sql-ast';
      import type { MigrationDatabase } from '@relset/schema';
      import { name } from './_names.js';
      export async function change(db: MigrationDatabase): Promise<void> {
        await db.createTable(table(name, { id: t.id() }));
      }`,
    '002-default.mjs': `export default { up: (db) => db.run('create table b (n)'), down: (db) => db.run('drop table b') };`,
    '003_common.cjs': `module.exports = { up: (db) => db.run('create table c (n)'), down: (db) => db.run('drop table c') };`,
    '004_exports.js': `exports.transaction = false; exports.up = (db) => db.run('vacuum'); exports.down = () => {};`,
    '20310309100000.mts': `const name: string = await Promise.resolve('e');
      export const up = (db) => db.run(\`create table \${name} (n)\`);
      export const down = (db) => db.run('drop table e');`,
    '_names.ts': `export const name: string = 'a';`,
    '001_named.d.ts': '',
    '001_named.test.ts': '',
    '.001_named.ts.swp': '',
    'README.md': '',
  });
  const db = target.connect();
  const all = ['001_named', '002-default', '003_common', '004_exports', '20310309100000'];
  expect(names(await migrate(db, { dir }))).toEqual(all);
  expect(await tablesOf(db)).toEqual(['a', 'b', 'c', 'e', 'relset_migrations']);
  expect(names(await rollback(db, { dir, to: 0 }))).toEqual(all.toReversed());
  expect(await tablesOf(db)).toEqual(['relset_migrations']);
});

test('a byte-order mark, CRLF and UTF-16 give the same values', async () => {
  const source = `\ufeffexport const up = (db) =>\r\n  db.run(\`insert into notes values ('é\r\nb')\`);\r\n`;
  const dir = folderOf({
    '1_a.ts': source,
    '2_b.js': source,
    '3_c.ts': Buffer.from(source, 'utf16le'),
    '4_d.ts': Buffer.from(source, 'utf16le').swap16(),
  });
  const db = target.connect();
  await db.run('create table notes (body text)');
  await migrate(db, { dir });
  expect(await db.from('notes').pluck('body')).toEqual(Array(4).fill('é\nb'));
});

test('the paths of a tsconfig.json apply, and one that cannot be read is no obstacle', async () => {
  const db = target.connect();
  const dir = folderOf({
    'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@/*': ['./*'] } } }),
    '_steps.ts': up('a'),
    '1_a.ts': `export { up } from '@/_steps.js';`,
  });
  await migrate(db, { dir });
  await migrate(db, {
    dir: folderOf({ 'tsconfig.json': '{ "extends": "absent" }', '1_a.ts': '', '2_b.ts': up('b') }),
  });
  expect(await tablesOf(db)).toEqual(['a', 'b', 'relset_migrations']);
});

test('a file that is corrected after a failure is read again', async () => {
  const dir = folderOf({ '1_a.mjs': up('select') });
  const db = target.connect();
  await expect(migrate(db, { dir })).rejects.toThrow('1_a failed');
  writeFileSync(join(dir, '1_a.mjs'), up('a'));
  await migrate(db, { dir });
  expect(await tablesOf(db)).toContain('a');
});

test.each<[string, Record<string, string | Buffer>, string | RegExp]>([
  ['a name without a number', { 'create_b.ts': up('b') }, '"create_b" must start with a number'],
  ['two files of one number', { '01_b.ts': up('b') }, '01_b and 1_a have the same number'],
  ['a file beside its compiled copy', { '1_a.js': up('a') }, 'two files for the migration 1_a'],
  ['an SQL file', { '2_b.sql': 'select 1' }, '2_b.sql would never run'],
  ['a syntax error', { '2_b.ts': 'export const up = (' }, /2_b cannot be loaded.*2_b\.ts:1/s],
  ['a legacy code page', { '2_b.ts': Buffer.from(up('é'), 'latin1') }, 'Save it as UTF-8'],
  ['no step', { '2_b.ts': 'export const upp = () => {};' }, 'must export a function'],
  ['both forms', { '2_b.ts': `${up('b')} export const change = up;` }, 'Keep one of the two forms'],
  [
    'a mistyped opt-out',
    { '2_b.ts': `${up('b')} export const transactional = false;` },
    'Did you mean "transaction"?',
  ],
  [
    'an opt-out as text',
    { '2_b.ts': `${up('b')} export const transaction = 'false';` },
    'must be true or false',
  ],
])('%s is named, and no migration runs', async (_, files, message) => {
  const db = target.connect();
  await expect(migrate(db, { dir: folderOf({ '1_a.ts': up('a'), ...files }) })).rejects.toThrow(message);
  expect(await tablesOf(db)).toEqual([]);
});

test('a mistyped folder is an error, not an empty list', async () => {
  await expect(migrate(target.connect(), { dir: join(folderOf({}), 'migratoins') })).rejects.toThrow(
    /no folder of migrations at .*migratoins/,
  );
});

test.each(['001_a.TS', '001_a.Mjs', '1.tsx', '001_a.ts.txt', '1.SQL'])(
  '%s is refused, since it would never run',
  async (name) => {
    await expect(migrate(target.connect(), { dir: folderOf({ [name]: '' }) })).rejects.toThrow(
      `${name} would never run`,
    );
  },
);

test('a folder in place of each file is refused', async () => {
  const dir = folderOf({});
  mkdirSync(join(dir, '001_a'));
  writeFileSync(join(dir, '001_a', 'migration.sql'), '');
  await expect(migrate(target.connect(), { dir })).rejects.toThrow('is one file, and no folder');
});
