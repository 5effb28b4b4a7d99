import { schema } from '@relset/schema';
import { eachDatabase } from '@relset/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { creating, project, urlOf } from './support.js';

afterEach(() => void vi.unstubAllGlobals());

const PLUGIN = `{ name: 'seed', setup: () => ({ database: { seed() { return this.run('create table seeded (n integer)'); } } }) }`;
const SEED = 'export const up = (db) => db.seed();';

eachDatabase('a config file', (target) => {
  const tables = (of = target) => of.connect().use(schema()).tables();

  test('supplies the database with its plugins, the folder and the history, before DATABASE_URL', async () => {
    vi.stubGlobal('adapter', target.adapter());
    const config = `\ufeffimport { connect } from '@relset/dataset';\r
      const dir: string = 'steps';\r
      export default { db: connect(adapter).use(${PLUGIN}), dir, table: 'history' };\r\n`;
    const { relset } = project(
      { 'db/config.ts': config, 'db/steps/1_seed.ts': SEED },
      { DATABASE_URL: 'sqlite:other.db' },
    );
    expect(await relset('migrate', '--config', 'db/config.ts')).toMatchObject({ code: 0, stderr: '' });
    expect(await tables()).toEqual(['history', 'seeded']);
  });

  test('gives way to --url, to which its list of plugins still applies', async () => {
    const config = `module.exports = { db() { throw new Error('not needed'); }, plugins: [${PLUGIN}] };`;
    const { relset } = project({ 'relset.config.cjs': config, 'migrations/1_seed.ts': SEED });
    const result = await relset('migrate', '--url', urlOf(target));
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('--url takes the place') });
    expect(await tables()).toEqual(['relset_migrations', 'seeded']);
  });

  test('may export the database itself', async () => {
    vi.stubGlobal('database', target.connect().use(schema()));
    await project({
      'relset.config.ts': 'export default globalThis.database;',
      'migrations/1_a.ts': creating('a'),
    }).relset('migrate');
    expect(await tables()).toEqual(['a', 'relset_migrations']);
  });
});

test.each([
  [{ 'relset.config.ts': `export default { dirr: 'x' };` }, 'Did you mean "dir"?'],
  [
    { 'relset.config.ts': 'export default { db: undefined };' },
    '"db" in relset.config.ts must be a database',
  ],
  [{ 'relset.config.ts': 'export default { db: () => 1 };' }, 'must give a database'],
  [{ 'relset.config.ts': `import './absent.js';` }, 'relset.config.ts cannot be loaded'],
  [{ 'relset.config.ts': '', 'relset.config.js': '' }, 'two config files'],
])('a faulty config is named, and DATABASE_URL does not stand in for it: %j', async (files, message) => {
  const { relset } = project(
    { ...files, 'migrations/1_a.ts': creating('a') },
    { DATABASE_URL: 'sqlite::memory:' },
  );
  expect(await relset('migrate')).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
});
