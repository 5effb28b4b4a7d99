import { eachDatabase, portableSql, sqliteTarget } from '@relset/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { typeErrors } from './compiler.js';
import { project, urlOf } from './support.js';

afterEach(() => void vi.unstubAllGlobals());

const config = (columnTypes: string) =>
  `import { t } from '@relset/sql-ast'; export default { columnTypes: { ${columnTypes} } };`;

eachDatabase('the types of generate', (target) => {
  test('keys have the type of what they refer to, and overrides have their imports', async () => {
    const db = target.connect();
    const key = target.kind === 'sqlite' ? 'integer primary key' : 'serial primary key';
    // MySQL allows no foreign key of another type than its key.
    const [shop, depot] = target.kind === 'mysql' ? ['integer', 'bigint'] : ['bigint', 'integer'];
    await db.run(
      portableSql(
        target,
        `
      create table shops (id ${key}, home jsonb, notes text, tags text, size bigint, state text);
      create table depots (id bigint not null primary key);
      create table managers (shop_id ${shop} not null primary key references shops);
      create table sales (shop_id ${shop} not null references managers (shop_id), depot_id ${depot} not null references depots)`,
      ),
    );
    vi.stubGlobal('database', db);
    const { relset, path, read } = project(
      {
        'relset.config.ts': config(`'shops.home': { type: 'Record<string, Shop>', from: './types.js' },
          'shops.notes': { type: '{ Long: boolean }', json: true },
          'shops.tags': { codec: 'words', from: './types.js' },
          'shops.size': t.integer(), 'shops.state': t.enum(['open', 'shut'])`),
        'types.ts': `export interface Shop { street: string }
          export const words = { encode: (list: string[]) => list.join(' '), decode: (text: unknown) => String(text).split(' ') };`,
        'db.ts': `import type { Database } from '@relset/dataset';
          export const db: Database = (globalThis as never)['database'];`,
        'usage.ts': `import { Depot, Manager, Sale, Shop } from './schema.js';
          const { id } = await Shop.create({ home: { a: { street: 'High' } }, notes: { Long: true }, tags: ['a', 'b'], size: 3, state: 'open' });
          await Manager.create({ shopId: id });
          await Sale.create({ shopId: id, depotId: (await Depot.create({ id: 7n })).id });
          const sale = await Sale.query().eager({ depot: true }).firstOrThrow();
          const shop = await Shop.findOrThrow(sale.shopId);
          export const seen: [number, bigint, bigint?, string?, boolean?, string[]?, number?, ('open' | 'shut')?] = [sale.shopId,
            sale.depotId, sale.depot!.id, shop.home!.a!.street, shop.notes!.Long, shop.tags!, shop.size!, shop.state!];`,
      },
      { DATABASE_URL: urlOf(target) },
    );
    expect(await relset('generate', '--models', '--out', 'schema.ts')).toMatchObject({ code: 0, stderr: '' });
    expect(typeErrors(path('schema.ts'), path('usage.ts'))).toEqual([]);
    if (shop === 'bigint') expect(read('schema.ts')).toContain("shopId: t.integer().sqlType('bigint')");
    expect((await import(path('usage.ts'))).seen).toEqual([1, 7n, 7n, 'High', true, ['a', 'b'], 3, 'open']);
  }, 60_000);
});

describe('on SQLite', () => {
  const target = sqliteTarget();
  const generate = (overrides = '') =>
    project({ 'relset.config.ts': config(overrides) }).relset('generate', '--url', urlOf(target));

  test('a key takes the type and form of its target, unless it stores numbers as text', async () => {
    await target.connect().run(`create table a (id integer primary key, code uuid unique);
      insert into a values (1, '${'ab'.repeat(16)}');
      create table b (bare references a, code uuid references a (code), word text references a)`);
    const { stdout, stderr } = await generate();
    expect(stdout).toContain("bare: t.integer().sqlType('').nullable()");
    expect(stdout).toContain("code: t.uuid().storedAs('hex').sqlType('uuid').nullable().references(");
    expect(stderr).toMatch(/^Warning: b.word keeps its own type.*\n$/);
  });

  test.each([
    ["'a.dta': 'string'", 'matches no column. Did you mean "a.data"?'],
    ["'a.n': 'string'", 'is for a column of integer, which has no T'],
    ["'a.id': t.text()", 'is for a numbered key'],
    ["'a.n': t.bigint().nullable()", 'Leave out nullable'],
    ["'a.data': { type: 'Data', form: './types.js' }", 'Did you mean "from"?'],
    ["'a.data': t.custom('json')", 'give { type, codec, from }'],
  ])('the override %s is refused', async (override, message) => {
    await target.connect().run('create table a (id integer primary key, n integer, data json)');
    expect(await generate(override)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
