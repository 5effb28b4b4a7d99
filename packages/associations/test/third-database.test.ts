import { associations, type AssociationsPart, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { t, table, UnsupportedError } from '@relset/sql-ast';
import { list, node, NONE, valueNode } from '@relset/sql-ast/plugin';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { connectAsThird } from './support/key-pairs.js';
import { ids } from './support/music.js';

const target = sqliteTarget();

/** Parents k1, k2... with one child each, which spells the key in upper case. */
async function family(count: number, changes?: Parameters<typeof connectAsThird>[1], childKey = t.text()) {
  const db = connectAsThird(target, changes);
  const numbers = `with recursive s (n) as (select 1 union all select n + 1 from s where n < ${count})`;
  await db.run(`create table parents (k text collate nocase primary key);
    create table children (id integer primary key, k text collate nocase);
    create index children_k on children (k);
    ${numbers} insert into parents select 'k' || n from s;
    ${numbers} insert into children select n, 'K' || n from s`);
  const parents = table('parents', { k: t.text().primaryKey() });
  const children = table('children', { id: t.id(), k: childKey });
  class Parent extends model(db, parents).use(associations()) {
    get associations() {
      return {
        children: oneToMany(Child, { key: 'k' }),
        first: oneToMany(Child, { key: 'k', order: ['id'], limit: 1 }),
      };
    }
  }
  class Child extends model(db, children).use(associations()) {
    get associations() {
      return { parent: manyToOne(Parent, { key: 'k' }) };
    }
  }
  target.log.length = 0;
  return { Parent, Child };
}

const matched = (rows: { k: string; children: { id: number }[] }[]) =>
  rows.filter(({ k, children }) => k === `k${ids(children).join()}`);

test('more text keys than a statement takes are loaded in several', async () => {
  const { Parent } = await family(100, { maxParameters: 90 });
  const rows = await Parent.query().eager({ children: true, first: true }).all();
  expect(matched(rows)).toHaveLength(100);
  expect(rows.map(({ first }) => ids(first))).toEqual(rows.map(({ children }) => ids(children)));
  expect(target.log).toHaveLength(1 + 4 + 4);
});

test('a part that lists any number of keys makes that one statement', async () => {
  const part: AssociationsPart = {
    for: 'associations',
    keyRows: (keys) =>
      node({
        kind: 'raw',
        parts: list(['select value ->> 0, key from json_each(', ')']),
        items: list([valueNode(JSON.stringify(keys))]),
        tables: NONE,
      }),
  };
  const { Parent } = await family(100, { maxParameters: 90, parts: [part] });
  expect(matched(await Parent.query().eager({ children: true }).all())).toHaveLength(100);
  expect(target.log).toHaveLength(2);
});

test('a nested create needs no RETURNING', async () => {
  const { Parent, Child } = await family(1);
  const parent = await Parent.create({ k: 'new', children: [{}, {}] });
  expect(ids(await parent.load('children'))).toEqual([2, 3]);
  await (await Child.findOrThrow(1)).related('parent').set(parent);
  expect(await Child.query().order('id').pluck('k')).toEqual(['new', 'new', 'new']);
});

test('keys that are declared with different collations are refused by name', async () => {
  const { Parent } = await family(1, {}, t.text().collate('nocase'));
  const load = async () => await Parent.query().eager({ children: true }).all();
  await expect(load()).rejects.toThrow(UnsupportedError);
  await expect(load()).rejects.toThrow(/different collations.*"k" of "children"/s);
});

test('a query that must tell spellings apart is refused where the dialect cannot', async () => {
  const { Parent } = await family(1, { binaryCollation: undefined as never });
  const load = async () => await Parent.query().eagerGraph({ first: true }).all();
  await expect(load()).rejects.toThrow(/Third.*binaryCollation/s);
});
