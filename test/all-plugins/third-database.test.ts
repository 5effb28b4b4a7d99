import { connect, UnsupportedError } from '@relset/dataset';
import { model } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { combine, many } from '@relset/plugin-combine';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { tenants } from '@relset/plugin-tenant';
import { t, table } from '@relset/sql-ast';
import { sqliteTarget, thirdDialect } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';

const target = sqliteTarget();
const lists = table('lists', { id: t.id(), name: t.text() });
const items = table('items', { id: t.id(), listId: t.integer(), name: t.text() });

async function third(parts = [], where = target) {
  const db = connect(thirdDialect(where.adapter(), { parts }));
  onTestFinished(() => db.close());
  await db.run(`
    create table lists (id integer primary key, name text not null);
    create table items (id integer primary key, "listId" integer references lists on delete cascade, name text);
    insert into lists values (1, 'a'), (2, 'b');
    insert into items values (1, 1, 'x'), (2, 1, 'y')`);
  return db;
}

test('a plugin that finds no part fails at use, and names itself and the database', async () => {
  const [db, other] = [await third(), (await target.another()).connect()];
  const uses = [
    ['combine', () => db.use(combine())],
    ['queryCache', () => db.use(queryCache({ store: memoryStore() }))],
    ['archive', () => model(db, lists).use(archive({ to: other }))],
    ['archive', () => model(other, lists).use(archive({ to: db }))],
    ['tenants with the option setting', () => db.use(tenants({ setting: 'app.tenant' }))],
  ];
  for (const [name, use] of uses) {
    expect(use).toThrow(UnsupportedError);
    expect(use).toThrow(`Third does not support the plugin ${name}.`);
  }
});

test('combine packs rows with the part that the dialect brings', async () => {
  const part = {
    for: 'combine',
    aggregate: (values) => `json_group_array(json_array(${values.map(({ sql }) => sql)}))`,
    parse: JSON.parse,
  };
  const db = (await third([part])).use(combine());
  const nested = many(db.from(items).order('id').select('name'), { id: 'listId' });
  expect(await db.from(lists).order('id').combine({ items: nested }).all()).toEqual([
    { id: 1, name: 'a', items: [{ name: 'x' }, { name: 'y' }] },
    { id: 2, name: 'b', items: [] },
  ]);
});

test("the cache follows the facts of the dialect's part", async () => {
  const catalogue = async (run) => [
    ...(await run('select name from pragma_table_list')).map(({ name }) => ({ kind: 'relation', name })),
    { kind: 'key', name: 'ITEMS', other: 'Lists', onDelete: 'cascade' },
  ];
  const db = (await third([{ for: 'queryCache', catalogue }])).use(queryCache({ store: memoryStore() }));
  const names = () => db.from(items).order('id').cached().pluck('name');
  expect([await names(), await names(), db.cacheStats().hits]).toEqual([['x', 'y'], ['x', 'y'], 1]);
  expect(await db.from(lists).where({ id: 1 }).returning('name').delete()).toEqual([{ name: 'a' }]);
  expect(await names()).toEqual([]);
});

test("the archive takes its column types from the dialect's part", async () => {
  const part = {
    for: 'archive',
    risingKey: 'integer primary key autoincrement',
    integer: 'int8',
    timestamp: 'timestamp',
    json: 'json_text',
    decimalDigits: 15,
  };
  const [db, to] = [await third([part]), await third([part], await target.another())];
  const List = model(db, lists).use(archive({ to, table: 'old_lists' }));
  await List.createArchiveTable();
  await (await List.find(2)).destroy();
  expect(await to.from('old_lists').pluck('name')).toEqual(['b']);
  await List.restoreArchived(2);
  expect(await db.from(lists).order('id').pluck('name')).toEqual(['a', 'b']);
  expect(await to.from('sqlite_master').where({ name: 'old_lists' }).get('sql')).toContain('"id" int8');
});
