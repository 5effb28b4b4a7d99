import { existsSync, mkdtempSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PGlite } from '@electric-sql/pglite';
import { pglite } from '@relset/adapter-pglite';
import { connect, ConnectionError, OutcomeUnknown } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { runScript } from '@relset/testing';
import { expect, inject, test } from 'vitest';

const newFolder = () => mkdtempSync(join(inject('scratchFolder'), 'pglite-'));

/** Opens the folder with every package that a user of PGlite may import, where pg cannot be found. */
const WITHOUT_PG = `
  import { register } from 'node:module';
  register('data:text/javascript,' + encodeURIComponent(
    'export const resolve = (name, context, next) => next(name === "pg" ? "missing:pg" : name, context)'));
  await Promise.all([import('@relset/pg-extensions'), import('@relset/plugin-pg-statement-cache')]);
  const [{ pglite }, { connect }] = await Promise.all([import('@relset/adapter-pglite'), import('@relset/dataset')]);
  console.log(await import('@relset/adapter-pg').then(() => 'pg loads', () => 'no pg'));
  await connect(pglite(process.env.FOLDER)).run('select 1').catch((error) => console.log(error.message));`;

test('a folder keeps what every adapter on it committed, and has one instance at a time', async () => {
  const parent = newFolder();
  const [folder, link] = [join(parent, 'new', 'data'), join(newFolder(), 'link')];
  symlinkSync(parent, link);
  const adapters = [pglite(folder), pglite(pathToFileURL(join(link, 'new', 'data')))] as const;
  expect(adapters[0].identity).toBe(adapters[1].identity);
  expect(existsSync(folder)).toBe(false);

  // Starting takes longer than this, and is not standing still.
  const hasty = connect(pglite(folder, { waitTimeout: 200 }));
  await Promise.all([hasty.run('create table marks (n integer)'), hasty.run('insert into marks values (1)')]);
  const [one, two] = [connect(adapters[0]), connect(adapters[1])];
  await Promise.all([one.run('insert into marks values (2)'), two.run('insert into marks values (3)')]);
  await Promise.all([hasty.close(), one.close()]);

  const { stdout, stderr } = await runScript(WITHOUT_PG, { env: { FOLDER: folder }, timeout: 60_000 });
  expect(stdout, stderr).toMatch(new RegExp(`^no pg\nThe process ${process.pid} has .* open`));

  await two.run('create function deep() returns integer language plpgsql as $$ begin return deep(); end $$');
  await expect(two.run('insert into marks values (4); select deep()')).rejects.toThrow(OutcomeUnknown);
  await expect(two.run('select 1')).rejects.toThrow('PGlite crashed during an earlier statement');
  await two.close();

  // What an earlier process with this id would have left.
  writeFileSync(join(folder, 'relset.lock'), `${process.pid} 1\n`);
  const again = connect(pglite(folder));
  expect(await again.from('marks').order('n').all()).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  await again.close();

  const own = new PGlite(folder);
  const given = connect(pglite(own));
  await expect(connect(pglite(folder)).run('select 1')).rejects.toThrow('Pass that to pglite()');
  expect(await given.from('marks').count()).toBe(3);
  await own.close();
  await expect(given.run('select 1')).rejects.toThrow(ConnectionError);
  await given.close();
}, 120_000);

test('each database in memory is a new one', async () => {
  const adapter = pglite();
  expect(adapter.identity).not.toBe(pglite().identity);
  const db = connect(adapter);
  await db.run('create table marks (n integer); insert into marks values (1)');
  expect(await db.from('marks').all()).toEqual([{ n: 1 }]);
  await db.close();
});

test('a folder with other files is left alone', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'notes.txt'), '');
  await expect(connect(pglite(folder)).run('select 1')).rejects.toThrow('holds other files');
  await expect(connect(pglite(join(folder, 'notes.txt'))).run('select 1')).rejects.toThrow(ConnectionError);
  expect(readdirSync(folder)).toEqual(['notes.txt']);
});

test.each([[''], [':memory:'], ['postgres://app:secret@localhost/shop'], [null], [{}], [Promise.resolve()]])(
  'pglite(%j) is refused',
  (target) => {
    expect(() => pglite(target as never)).toThrow(UsageError);
    expect(() => pglite(target as never)).not.toThrow('secret');
  },
);

test('a wrong option is refused', () => {
  expect(() => pglite(undefined, { max: 1 } as never)).toThrow(UsageError);
  expect(() => pglite(undefined, { waitTimeout: 0 })).toThrow('waitTimeout');
});

test.each(['file:data', 'file:./data', 'file://./data'])('the relative URL %s is refused', (url) => {
  expect(() => pglite(url)).toThrow('cannot be relative');
});
