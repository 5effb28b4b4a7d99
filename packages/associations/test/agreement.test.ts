import {
  ancestors,
  associations,
  descendants,
  manyThroughMany,
  manyToMany,
  manyToOne,
  oneThroughMany,
  oneThroughOne,
  oneToMany,
  oneToOne,
  polymorphic,
} from '@relset/associations';
import { model } from '@relset/model';
import { col, primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withTables } from './support/music.js';
import { softDelete } from './support/soft-delete.js';

const key = () => t.integer().nullable();
const common = { id: t.integer().primaryKey(), rank: t.integer(), deleted: t.boolean() };
const nodes = table('nodes', {
  ...common,
  parentId: key(),
  a: key(),
  b: key(),
  kind: t.text().nullable(),
  ref: t.text().nullable(),
});
const items = table('items', {
  ...common,
  nodeId: t.bigint().nullable(),
  a: key(),
  b: key(),
  kind: t.text().nullable(),
  ref: t.text().nullable(),
});
// Without a primary key, so that a pair can be linked twice.
const loose = table('loose', { nodeId: key(), itemId: key() });
const links = table(
  'links',
  { a: t.integer(), b: t.integer(), itemId: t.integer(), deleted: t.boolean() },
  { constraints: (c) => [primaryKey([c.a, c.b, c.itemId])] },
);

const small = (max) => fc.option(fc.integer({ min: 0, max }), { freq: 6 });
const rarely = fc.integer({ min: 0, max: 7 }).map((n) => n === 7);
const shared = {
  rank: fc.integer({ min: 0, max: 2 }),
  deleted: rarely,
  a: small(1),
  b: small(1),
  kind: fc.constantFrom('node', 'item', null),
  ref: small(3).map((n) => (n === null ? null : String(n))),
};
const numbered = (fields, minLength, maxLength) =>
  fc
    .array(fc.record(fields), { minLength, maxLength, size: 'max' })
    .map((rows) => rows.map((row, id) => ({ ...row, id })));
const world = fc.record({
  nodes: numbered({ ...shared, parentId: small(4) }, 3, 6),
  items: numbered({ ...shared, nodeId: small(3) }, 4, 10),
  loose: fc.array(fc.record({ nodeId: small(3), itemId: small(5) }), {
    minLength: 3,
    maxLength: 14,
    size: 'max',
  }),
  links: fc.uniqueArray(fc.record({ a: fc.nat(1), b: fc.nat(1), itemId: fc.nat(5), deleted: rarely }), {
    minLength: 3,
    selector: (link) => `${link.a}${link.b}${link.itemId}`,
  }),
});

/** Each kind: its function, its target, its keys, and what it means, said without SQL. */
function kinds(data, { Node, Item, Link }) {
  const live = (rows) => rows.filter((row) => !row.deleted);
  const [liveNodes, liveItems] = [live(data.nodes), live(data.items)];
  const same = (x, y) => x !== null && x === y;
  const pair = (x, y) => same(x.a, y.a) && same(x.b, y.b);
  const children = (node) => liveNodes.filter((each) => same(each.parentId, node.id));
  const parent = (node) => liveNodes.filter((each) => same(node.parentId, each.id));
  const owned = (node) => liveItems.filter((item) => same(item.nodeId, node.id));
  const loosely = (node) =>
    data.loose
      .filter((link) => same(link.nodeId, node.id))
      .flatMap((link) => liveItems.filter((item) => same(link.itemId, item.id)));
  const linked = (node) =>
    live(data.links)
      .filter((link) => pair(link, node))
      .flatMap((link) => liveItems.filter((item) => link.itemId === item.id));
  const closure = (step) => (node) => {
    const found = new Set(step(node));
    for (const each of found) for (const next of step(each)) found.add(next);
    return [...found];
  };
  const ab = ['a', 'b'];
  const viaLoose = { through: loose, leftKey: 'nodeId', rightKey: 'itemId' };
  const viaLinks = { through: Link, leftKey: ab, leftPrimaryKey: ab, rightKey: 'itemId' };
  const path = { through: [{ through: Node, leftKey: 'parentId', rightKey: 'id' }, viaLoose] };
  return {
    parent: [manyToOne, Node, { key: 'parentId' }, parent],
    twin: [
      manyToOne,
      Item,
      { key: ab, primaryKey: ab },
      (node) => liveItems.filter((item) => pair(item, node)),
    ],
    children: [oneToMany, Node, { key: 'parentId' }, children],
    items: [oneToMany, Item, { key: 'nodeId' }, owned],
    twins: [
      oneToMany,
      Item,
      { key: ab, primaryKey: ab },
      (node) => liveItems.filter((item) => pair(item, node)),
    ],
    item: [oneToOne, Item, { key: 'nodeId' }, owned],
    loosely: [manyToMany, Item, viaLoose, loosely],
    distinctly: [manyToMany, Item, { ...viaLoose, distinct: true }, (node) => [...new Set(loosely(node))]],
    linked: [manyToMany, Item, viaLinks, linked],
    grandchildren: [
      manyToMany,
      Node,
      { through: Node, leftKey: 'parentId', rightKey: 'id', rightPrimaryKey: 'parentId' },
      (node) => children(node).flatMap(children),
    ],
    firstLinked: [oneThroughOne, Item, viaLinks, linked],
    far: [manyThroughMany, Item, path, (node) => children(node).flatMap(loosely)],
    firstFar: [oneThroughMany, Item, path, (node) => children(node).flatMap(loosely)],
    subject: [
      polymorphic,
      { node: Node, item: Item },
      { key: 'ref', typeKey: 'kind' },
      (node) =>
        ({ node: liveNodes, item: liveItems })[node.kind]?.filter((each) => String(each.id) === node.ref) ??
        [],
    ],
    remarks: [
      oneToMany,
      Item,
      { as: 'subject' },
      (node) => liveItems.filter((item) => item.kind === 'node' && item.ref === String(node.id)),
    ],
    above: [ancestors, Node, { key: 'parentId' }, closure(parent)],
    below: [descendants, Node, { key: 'parentId' }, closure(children)],
  };
}

const MANY = new Set([oneToMany, manyToMany, manyThroughMany, ancestors, descendants]);
const rowsOf = (value) => [value ?? []].flat();
const labels = (rows) => rows.map((row) => `${row.id}/${row.rank}/${'nodeId' in row ? 'item' : 'node'}`);

/** Adds to `exercised` the associations for which the data had any rows. */
async function check(db, data, exercised, { strategy, limit, offset, ordered, byCallback }) {
  // Without statistics PostgreSQL takes these tiny tables for large ones, and spends seconds compiling.
  if (db.dialect === 'postgres') await db.run('set local jit = off');
  for (const [name, each] of Object.entries({ nodes, items, loose, links })) {
    await db.from(each).everyRow().delete();
    await db.from(each).insertMany(data[name]);
  }
  const shaping = (many) => ({
    order: ordered ? [col('rank').desc()] : undefined,
    offset,
    ...(many && { limit }),
  });
  class Link extends model(db, links).use(softDelete()) {}
  class Item extends model(db, items).use(associations()).use(softDelete()) {
    get associations() {
      return { subject: polymorphic({ node: Node, item: Item }, { key: 'ref', typeKey: 'kind' }) };
    }
  }
  class Node extends model(db, nodes).use(associations()).use(softDelete()) {
    get associations() {
      const declared = Object.entries(all).map(([name, [kind, target, keys]]) => [
        name,
        kind(target, { ...keys, strategy, ...(!byCallback && shaping(MANY.has(kind))) }),
      ]);
      return Object.fromEntries(declared);
    }
  }
  const all = kinds(data, { Node, Item, Link });
  const owners = data.nodes.filter((node) => !node.deleted);
  const query = Node.query().order('id');

  for (const [name, [kind, , , meaning]] of Object.entries(all)) {
    const many = MANY.has(kind);
    const callback = (ds) => {
      const skipped = offset === undefined ? ds : ds.offset(offset);
      const limited = many && limit !== undefined ? skipped.limit(limit) : skipped;
      return ordered ? limited.order(col('rank').desc()) : limited;
    };
    const spec = { [name]: byCallback ? callback : true };
    const sorted = (rows) => rows.toSorted((x, y) => (ordered ? y.rank - x.rank : 0) || x.id - y.id);
    const wanted = owners.map((node) =>
      sorted(meaning(node))
        .slice(offset ?? 0)
        .slice(0, many ? limit : 1),
    );
    const shown = (lists) => ({ [name]: lists.map((rows) => labels(ordered ? rows : sorted(rows))) });

    if (wanted.some((rows) => rows.length > 0)) exercised.add(name);

    const lazily = [];
    for (const node of await query.all())
      lazily.push(rowsOf(await (byCallback ? node.load(name, callback) : node.load(name))));
    expect(shown(lazily), 'load').toEqual(shown(wanted));
    for (const way of ['eager', 'eagerGraph']) {
      const loaded = await query[way](spec).all();
      expect(shown(loaded.map((node) => rowsOf(node[name]))), way).toEqual(shown(wanted));
    }

    const having = (holds) => ({ [name]: owners.filter((_, i) => holds(wanted[i])).map((node) => node.id) });
    const found = async (ds) => ({ [name]: await ds.pluck('id') });
    const top = (row) => row.rank === 2;
    const inner = { [name]: (ds) => (byCallback ? callback(ds) : ds).graphJoin({ type: 'inner' }) };
    expect(await found(query.eagerGraph(inner)), 'inner join').toEqual(having((rows) => rows.length > 0));
    if (byCallback) continue;
    expect(await found(query.excludeRelated(name)), 'excludeRelated').toEqual(
      having((rows) => rows.length === 0),
    );
    expect(await found(query.whereRelated(name, (ds) => ds.where({ rank: 2 }))), 'whereRelated').toEqual(
      having((rows) => rows.some(top)),
    );
    if (kind === polymorphic) continue;
    const counts = wanted.map((rows) => rows.length);
    expect({ [name]: await query.withCount(name).pluck(`${name}Count`) }, 'withCount').toEqual({
      [name]: counts,
    });
    expect(await query.joinRelated(name).count(), `joinRelated ${name}`).toBe(wanted.flat().length);
  }

  // Three levels, with two lists side by side, so that the join is a cartesian product.
  const nested = {
    children: { loosely: true, below: { items: true }, subject: true },
    linked: true,
    parent: { twins: true },
  };
  const json = async (way) => (await query.limit(4)[way](nested).all()).map((node) => node.toJSON());
  if (ordered && !byCallback) expect(await json('eagerGraph')).toEqual(await json('eager'));
}

eachDatabase('load, eager and eagerGraph agree', (target) => {
  const run = async (shapes, numRuns) => {
    const db = await withTables(target, nodes, items, loose, links);
    const exercised = new Set();
    const property = fc.asyncProperty(world, shapes, (data, shape) =>
      db.transaction(() => check(db, data, exercised, shape)),
    );
    await fc.assert(property, { seed: 20_310_309, numRuns, endOnFailure: true });
    expect(exercised.size).toBe(17);
  };

  test('for every kind without a limit', async () => {
    await run(fc.record({ ordered: fc.boolean(), byCallback: rarely }), 6);
  }, 120_000);

  const strategies = [undefined, 'window', 'unionAll', 'correlated', 'memory'];
  if (target.kind === 'postgres') strategies.push('distinctOn');
  if (target.kind !== 'sqlite') strategies.push('lateral');
  test.each(strategies)(
    'for every kind with limits and offsets, by the strategy %s',
    async (strategy) => {
      const shapes = fc.record({
        strategy: fc.constant(strategy),
        ordered: fc.constant(true),
        byCallback: fc.boolean(),
        cut: fc.constantFrom(
          { limit: 1 },
          { limit: 2 },
          { limit: 2, offset: 1 },
          { offset: 1 },
          { limit: 0 },
        ),
      });
      await run(
        shapes.map(({ cut, ...shape }) => ({ ...shape, ...cut })),
        6,
      );
    },
    120_000,
  );
});
