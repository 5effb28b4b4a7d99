import {
  ancestors,
  associations,
  descendants,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  polymorphic,
} from '@relset/associations';
import { model } from '@relset/model';
import { col, count, rowNumber, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { type KeyPair, keyPairs, withKeyTypes } from './support/key-pairs.js';
import { ids, idSet } from './support/music.js';

type Expected = Map<number, number[]>;

eachDatabase('keys match as in a join', (target) => {
  const postgres = target.kind === 'postgres';
  const strategies = [
    'window',
    'correlated',
    'unionAll',
    'memory',
    ...(target.kind === 'sqlite' ? [] : ['lateral']),
  ];

  async function family({ parent, child, childLeads, third }: KeyPair, key: any = ['k']) {
    const db = await withKeyTypes(target, third);
    const rows = (values: string[]) =>
      [...values, 'null'].map((value, i) => `(${i + 1}, 1, ${value})`).join();
    await db.run(
      portableSql(
        target,
        `create table parents (id integer primary key, zone integer, k ${parent[0]});
      create table children (id integer primary key, zone bigint, k ${child[0]}, kind text default 'parent');
      create index children_k on children (k);
      create table toys (id integer primary key);
      insert into parents values ${rows(parent[2])};
      insert into children (id, zone, k) values ${rows(child[2])};
      insert into toys select id from children`,
      ),
    );
    const id = t.integer().primaryKey();
    const parents = table('parents', { id, zone: t.integer(), k: parent[1].nullable() });
    const children = table('children', {
      id,
      zone: t.bigint(),
      k: child[1].nullable().index(),
      kind: t.text(),
    });
    const keys = { key, primaryKey: key };
    const Toy = model(db, table('toys', { id }));
    class Parent extends model(db, parents).use(associations()) {
      get associations(): any {
        const second = { ...keys, order: ['id'], limit: 2, offset: 1 };
        const links = { through: children, leftKey: key, leftPrimaryKey: key, rightKey: 'id' };
        return {
          children: oneToMany(Child, keys),
          ordered: oneToMany(Child, { ...keys, order: ['id'] }),
          first: oneToOne(Child, { ...keys, order: ['id'] }),
          owned: oneToMany(Child, { as: 'holder' }),
          toys: manyToMany(Toy, links as never),
          twoToys: manyToMany(Toy, { ...links, distinct: true, order: ['id'], limit: 2 } as never),
          ...Object.fromEntries(
            strategies.map((strategy) => [strategy, oneToMany(Child, { ...second, strategy } as never)]),
          ),
        };
      }
    }
    class Child extends model(db, children).use(associations({ batch: true })) {
      get associations(): any {
        return {
          parent: manyToOne(Parent, { ...keys, order: ['id'] }),
          holder: polymorphic({ parent: Parent }, { ...keys, typeKey: 'kind', order: ['id'] }),
        };
      }
    }
    const on = childLeads ? 'c.k = p.k' : 'p.k = c.k';
    const pairs: any[] = await db
      .query(sql.raw(`select p.id as p, c.id as c from parents p join children c on ${on} order by 1, 2`))
      .all();
    const grouped = (size: number, own: string, other: string): Expected =>
      new Map(
        Array.from({ length: size + 1 }, (_, i) => [
          i + 1,
          pairs.filter((pair) => pair[own] === i + 1).map((pair) => pair[other]),
        ]),
      );
    return {
      Parent,
      Child,
      down: grouped(parent[2].length, 'p', 'c'),
      up: grouped(child[2].length, 'c', 'p'),
    } as any;
  }

  const cut = (all: Expected, from: number, to: number): Expected =>
    new Map([...all].map(([id, found]) => [id, found.slice(from, to)]));

  async function expectLoads(Model: any, name: string, expected: Expected) {
    const query = Model.query().order('id');
    const held = (rows: any[]) => new Map(rows.map((row) => [row.id, idSet([row[name] ?? []].flat())]));
    const [alone, batched] = [await query.all(), await query.all()];
    for (const row of alone) await row.load(name, { reload: true });
    for (const row of batched) await row.load(name);
    expect(held(alone), `${name}: load`).toEqual(expected);
    expect(held(batched), `${name}: batch`).toEqual(expected);
    for (const row of alone) expect(idSet(await row.related(name).all())).toEqual(expected.get(row.id));
    for (const loader of ['eager', 'eagerGraph']) {
      const rows = await query[loader]({ [name]: true }).all();
      expect([rows.length, held(rows)], `${name}: ${loader}`).toEqual([expected.size, expected]);
    }
    const having = (test: (found: number[]) => boolean) =>
      [...expected].flatMap(([id, found]) => (test(found) ? id : []));
    expect(await query.whereRelated(name).pluck('id'), name).toEqual(having((found) => found.length > 0));
    expect(await query.excludeRelated(name).pluck('id'), name).toEqual(having((found) => found.length === 0));
    const second = query.whereRelated(name, (ds: any) => ds.where({ id: 2 }));
    expect(await second.pluck('id'), name).toEqual(having((found) => found.includes(2)));
  }

  async function expectEveryWay(Model: any, name: string, expected: Expected) {
    await expectLoads(Model, name, expected);
    const query = Model.query().order('id');
    const counts = (await query.withCount(name).all()).map((row: any) => row[`${name}Count`]);
    expect(counts, `${name}: withCount`).toEqual([...expected.values()].map((found) => found.length));
    const joined = query.joinRelated(name, { as: 'other' }).orderAppend(col('other', 'id'));
    expect(await joined.pluck('id', col('other', 'id')), `${name}: joinRelated`).toEqual(
      [...expected].flatMap(([id, found]) => found.map((other) => [id, other])),
    );
  }

  describe.each(keyPairs(target))('%s', { timeout: 30_000 }, (_, pair) => {
    test.each([[['k']], [['zone', 'k']]])('every kind, by every way, over %j', async (key) => {
      const { Parent, Child, down, up } = await family(pair, key);
      for (const name of ['children', 'ordered', 'owned', 'toys']) await expectEveryWay(Parent, name, down);
      for (const name of strategies) await expectEveryWay(Parent, name, cut(down, 1, 3));
      await expectEveryWay(Parent, 'first', cut(down, 0, 1));
      await expectEveryWay(Parent, 'twoToys', cut(down, 0, 2));
      await expectEveryWay(Child, 'parent', cut(up, 0, 1));
      await expectLoads(Child, 'holder', cut(up, 0, 1));
    });

    test('groups, windows, locks and nested graphs are for each owner', async () => {
      const { Parent, down, up } = await family(pair);
      const query = Parent.query().order('id');
      const lists = [...(down as Expected).values()];
      for (const loader of ['eager', 'eagerGraph']) {
        const read = async (children: unknown, pick: (child: any) => unknown) =>
          (await query[loader]({ children }).all()).map((row: any) => row.children.map(pick).sort());
        const counted = (ds: any) => ds.group('zone').select({ n: count() });
        expect(await read(counted, ({ n }) => n)).toEqual(
          lists.map(({ length }) => (length ? [length] : [])),
        );
        const ranked = (ds: any) => ds.selectAppend({ n: rowNumber().over({ order: ['id'] }) });
        expect(await read(ranked, ({ n }) => n)).toEqual(lists.map((found) => found.map((_, i) => i + 1)));
        const nested = (ds: any) => ds.order('id').limit(2).eagerGraph({ parent: true });
        expect(await read(nested, ({ parent }) => parent.id)).toEqual(
          lists.map((found) =>
            found
              .slice(0, 2)
              .map((id) => up.get(id)[0])
              .sort(),
          ),
        );
      }
      if (!postgres) return;
      const locked = await query.eager({ ordered: (ds: any) => ds.forUpdate() }).all();
      expect(locked.map((row: any) => ids(row.ordered))).toEqual(lists);
    });

    /** Parents with a unique key, which are linked to each other by the child's type, and form a tree by it. */
    async function network(values: string[][]) {
      const db = await withKeyTypes(target, pair.third);
      await db.run(
        portableSql(
          target,
          `create table nodes (id integer primary key, k ${pair.parent[0]} unique, up ${pair.child[0]});
        create table links (a ${pair.child[0]}, b ${pair.child[0]});
        insert into nodes values ${values.map(([k, up], i) => `(${i + 1}, ${k}, ${up})`).join()};
        insert into links select x.up, y.up from nodes x, nodes y where x.id + 1 = y.id`,
        ),
      );
      const [own, other] = [pair.parent[1], pair.child[1].nullable()];
      const nodes = table('nodes', { id: t.integer().primaryKey(), k: own.unique(), up: other });
      const links = table('links', { a: other, b: other });
      const keys: any = { key: 'up', primaryKey: 'k' };
      class Node extends model(db, nodes).use(associations()) {
        get associations(): any {
          return {
            parent: manyToOne(Node, keys),
            children: oneToMany(Node, keys),
            above: ancestors(Node, keys),
            below: descendants(Node, keys),
            linked: manyToMany(Node, {
              through: links,
              leftKey: 'a',
              rightKey: 'b',
              leftPrimaryKey: 'k',
              rightPrimaryKey: 'k',
            } as never),
          };
        }
      }
      const equal = (k: string, up: string) => (pair.childLeads ? `${up} = ${k}` : `${k} = ${up}`);
      const judge = async (from: string): Promise<Expected> => {
        const rows: any[] = await db
          .query(sql.raw(`select x.id as x, y.id as y from ${from} order by 2`))
          .all();
        return new Map(values.map((_, i) => [i + 1, rows.filter(({ x }) => x === i + 1).map(({ y }) => y)]));
      };
      return {
        Node: Node as any,
        children: () => judge(`nodes x join nodes y on ${equal('x.k', 'y.up')}`),
        parent: () => judge(`nodes x join nodes y on ${equal('y.k', 'x.up')}`),
        linked: () =>
          judge(`nodes x join links on ${equal('x.k', 'a')} join nodes y on ${equal('y.k', 'b')}`),
      };
    }

    const chain = pair.parent[2][0]!.startsWith("'")
      ? [
          ['a', 'z'],
          ['b', 'a'],
          ['c', 'A'],
          ['d', 'B'],
          ['e', 'd'],
          ['f', 'e '],
        ].map((row) => row.map((text) => `'${text}'`))
      : [
          ['1', '9'],
          ['2', '1.0'],
          ['3', '1'],
          ['4', '2.00'],
          ['5', '4'],
          ['6', '5'],
        ];

    test('trees and both sides of a link', async () => {
      const { Node, children, parent, linked } = await network(chain);
      const closure = (steps: Expected): Expected => {
        const from = (id: number): number[] => steps.get(id)!.flatMap((next) => [next, ...from(next)]);
        return new Map([...steps.keys()].map((id) => [id, from(id).sort()]));
      };
      const direct = await children();
      await expectEveryWay(Node, 'below', closure(direct));
      await expectEveryWay(Node, 'above', closure(await parent()));
      await expectEveryWay(Node, 'linked', await linked());
      for (const node of await Node.query().eager({ below: true }).all())
        expect(idSet(await node.load('children'))).toEqual(direct.get(node.id));
    });

    test('what is added matches, and what is removed no longer does', async () => {
      const { Node, children, parent, linked } = await network(chain);
      const [a, b, , , e, f] = await Node.query().order('id').all();
      const before = await children();
      expect(await a.related('children').removeAll()).toBe(before.get(1)!.length);
      expect(await children()).toEqual(new Map(before).set(1, []));
      await a.related('children').add(f);
      await e.related('parent').set(a);
      expect((await children()).get(1)).toEqual([5, 6]);
      expect((await parent()).get(5)).toEqual([1]);
      const others = await linked();
      await a.related('linked').set([b, f]);
      expect(await linked()).toEqual(new Map(others).set(1, [2, 6]));
      await a.related('linked').removeAll();
      expect(await linked()).toEqual(new Map(others).set(1, []));
    });
  });

  async function plain(parent: string, child: string, rows: string, reference = false) {
    const db = await withKeyTypes(target);
    await db.run(
      portableSql(
        target,
        `create table parents (k ${parent} primary key);
      create table children (id integer primary key, k ${child}); ${rows}`,
      ),
    );
    const parents = table('parents', { k: t.text().primaryKey() });
    const k = reference
      ? t
          .text()
          .collate('nocase')
          .references(() => parents.k)
      : t.text();
    const children = table('children', { id: t.integer().primaryKey(), k });
    class Parent extends model(db, parents).use(associations()) {
      get associations() {
        return { children: oneToMany(Child, { key: 'k' }) };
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
  const twins = `insert into parents values ('Kit'), ('KIT'); insert into children values (1, 'Kit')`;

  test.runIf(target.kind === 'sqlite')(
    'a foreign key goes by the collation of the column that it refers to',
    async () => {
      const { Parent } = await plain('text', 'text collate nocase', twins, true);
      const rows = await Parent.query().order('k').eager({ children: true }).all();
      expect(rows.map((row) => [row.k, ids(row.children)])).toEqual([
        ['KIT', []],
        ['Kit', [1]],
      ]);
    },
  );

  test.runIf(postgres)('a unique key that matches twice is refused by name', async () => {
    const { Child } = await plain('text', 'text collate folded', twins);
    const refusal = /Child.parent holds one row, but the database matches several/;
    await expect((await Child.find(1))!.load('parent')).rejects.toThrow(refusal);
    await expect(Child.query().eager({ parent: true }).all()).rejects.toThrow(refusal);
    await expect(Child.query().eagerGraph({ parent: true }).all()).rejects.toThrow(refusal);
  });

  test('100,000 keys in another case are one query, without an index', async () => {
    const numbers = `with recursive s (n) as (select 1 union all select n + 1 from s where n < 100000)`;
    const [parent, child] = {
      postgres: ['handle', 'handle'],
      sqlite: ['text collate nocase', 'text'],
      mysql: ['text collate nocase', 'text collate nocase'],
    }[target.kind];
    const { Parent, Child } = await plain(
      parent!,
      child!,
      `insert into parents ${numbers} select concat('k', n) from s; insert into children ${numbers} select n, concat('K', n) from s`,
    );
    const parents = await Parent.query().eager({ children: true }).all();
    expect(parents.filter(({ k, children }) => k === `k${ids(children).join()}`)).toHaveLength(100_000);
    const children = await Child.query().eager({ parent: true }).all();
    expect(children.filter(({ id, parent }) => parent?.k === `k${id}`)).toHaveLength(100_000);
    expect(target.log).toHaveLength(4);
  }, 60_000);
});
