import { associations, manyToOne, oneToMany } from '@relset/associations';
import { defaultScope, model } from '@relset/model';
import { combine, many, one } from '@relset/plugin-combine';
import { tenants } from '@relset/plugin-tenant';
import { schema } from '@relset/schema';
import {
  and,
  count,
  delay,
  exists,
  gt,
  like,
  not,
  optional,
  or,
  placeholder,
  range,
  sql,
  t,
  table,
} from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const shops = table('shops', { id: t.id(), tenantId: t.integer(), name: t.text() });
const items = table('items', {
  id: t.id(),
  tenantId: t.integer(),
  shopId: t.integer().nullable(),
  name: t.text(),
  size: t.integer().nullable(),
  open: t.boolean(),
  at: t.timestamp(),
});

const moment = (n) => new Date(Date.UTC(2031, 0, 1, 0, 0, n % 3, n % 2 ? 500 : 0));
const number = fc.constantFrom(0, 1, 2, 3, 4, 1.5, 2 ** 40);
const whole = fc.integer({ min: 0, max: 4 });

/** Some values for each column, among them all those that change the SQL, and some that are refused. */
const VALUES = {
  size: fc.oneof(
    number,
    fc.constantFrom(null, 'many', [], [null]),
    fc.array(fc.option(whole), { maxLength: 20, size: 'max' }),
    whole.map(gt),
    fc.tuple(fc.option(whole), fc.option(whole)).map(([from, to]) => range(from, to)),
    fc.option(whole, { nil: undefined, freq: 2 }).map(optional),
  ),
  name: fc.constantFrom('n1', 'n2', '', ['n0', 'n3'], like('n%'), like('%1'), /2$/, /N/i),
  open: fc.constantFrom(true, false, null),
  at: fc.oneof(
    whole.map(moment),
    whole.map((n) => gt(moment(n))),
    fc.array(whole.map(moment), { maxLength: 3 }),
  ),
};
const values = fc.record({
  ...VALUES,
  number,
  floor: whole,
  limit: fc.integer({ min: 1, max: 3 }),
  tenant: fc.constantFrom(1, 2, null),
});

/** How a value reaches the query. `v` is the values of the present call. */
const WAYS = {
  plain: (v, name) => v()[name],
  placeholder: (_, name) => placeholder(name),
  delayed: (v, name) => delay(() => v()[name]),
};

const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(
      fc.constant('pair'),
      fc.constantFrom(...Object.keys(VALUES)),
      fc.constantFrom(...Object.keys(WAYS)),
    ),
    fc.tuple(fc.constantFrom('text', 'sum', 'subquery', 'whole'), fc.constantFrom(...Object.keys(WAYS))),
    fc.tuple(fc.constantFrom('and', 'or', 'not', 'twice'), tie('filter'), tie('filter')),
  ),
}));

function conditionOf([kind, a, b], v, db) {
  const inner = (part) => conditionOf(part, v, db);
  if (kind === 'pair') return { [a]: WAYS[b](v, a) };
  if (kind === 'text') return sql`${items.id} > ${WAYS[a](v, 'number')}`;
  if (kind === 'sum') return items.id.plus(WAYS[a](v, 'number')).gt(5);
  if (kind === 'subquery') return exists(db.from(shops).where({ id: WAYS[a](v, 'number') }));
  if (kind === 'whole')
    return delay(() => (v().open ? { size: v().size } : exists(db.from(shops).where({ id: v().floor }))));
  if (kind === 'not') return not(inner(a));
  if (kind !== 'twice') return (kind === 'and' ? and : or)(inner(a), inner(b));
  // One node in two places, or two of one shape.
  const first = items.id.gt(v().floor);
  return or(first, not(v().open ? first : items.id.gt(v().limit)));
}

const READS = {
  rows: ({ db }, where) => db.from(items).where(where()).order('id'),
  limited: ({ db }, where, v, way) =>
    db.from(items).where(where()).order('id').limit(way(v, 'limit')).offset(v().floor),
  selected: ({ db }, where, v) =>
    db
      .from(items)
      .where(where())
      .select('id', { more: items.id.plus(v().floor) })
      .order('more'),
  selectedTest({ db }, _, v) {
    const test = items.id.gt(2);
    return db
      .from(items)
      .where(v().open ? test : items.id.gt(v().floor))
      .select('id', { test })
      .order('id');
  },
  delayedTwin({ db }, _, v) {
    const test = items.size.is(null);
    return db
      .from(items)
      .where(or(test, not(delay(() => (v().open ? test : items.id.gt(v().floor))))))
      .order('id');
  },
  grouped: ({ db }, where, v) =>
    db
      .from(items)
      .where(where())
      .select({ big: items.id.gt(v().floor), n: count() })
      .group(items.id.gt(v().floor))
      .having({ n: gt(v().limit - 1) })
      .order('big'),
  united: ({ db }, where) =>
    db.from(items).where(where()).union(db.from(items).exclude(where()).limit(0)).order('id'),
  joined: ({ db }, where) =>
    db
      .from(shops)
      .leftJoin(db.from(items).where(where()).as('some'), { shopId: shops.id })
      .select('id')
      .order('id'),
  combined: ({ db }, where, v) =>
    db
      .from(shops)
      .where({ id: gt(v().floor) })
      .order('id')
      .combine({
        items: many(
          db
            .from(items)
            .where(where())
            .order('id')
            .combine({ shop: one(db.from(shops), { shopId: 'id' }) }),
          { id: 'shopId' },
        ),
      }),
  combinedModels: ({ db, Item }, where) =>
    db
      .from(shops)
      .order('id')
      .combine({
        items: many(Item.query().where(where()).order('id').eager({ shop: true }), { id: 'shopId' }),
      }),
  eager: ({ Item }, where) =>
    Item.query()
      .where(where())
      .order('id')
      .eager({ shop: { items: true, large: true } }),
  graph: ({ Item }, where) =>
    Item.query()
      .where(where())
      .order('id')
      .eagerGraph({ shop: { items: true } }),
  limitedGraph: ({ Item }, where) =>
    Item.query()
      .where(where())
      .order('id')
      .limit(2)
      .eagerGraph({ shop: { first: true } }),
  scopedGraph: ({ Shop }) => Shop.query().order('id').eagerGraph({ large: true }),
  graphWithCallback: ({ Shop }, where) =>
    Shop.query()
      .order('id')
      .eagerGraph({ items: (each) => each.where(where()) }),
  defaultScope: ({ Shop, Sized }, where, v) =>
    v().open
      ? Shop.query().order('id').eagerGraph({ sized: true })
      : Sized.query().where(where()).order('id'),
};

eachDatabase('the plan cache', (target) => {
  let now;
  function application(options, scoped) {
    const sent = [];
    const plain = target
      .connect({ ...options, log: ({ text, values }) => sent.push([text, values]) })
      .use(combine());
    const db = scoped ? plain.use(tenants({ column: 'tenantId' })) : plain;
    class Item extends model(db, items).use(associations()) {
      get associations() {
        return { shop: manyToOne(Shop, { key: 'shopId' }) };
      }
    }
    const Sized = model(db, items).use(defaultScope({ size: delay(() => gt(now.floor)) }));
    class Shop extends model(db, shops).use(associations()) {
      get associations() {
        const key = 'shopId';
        return {
          items: oneToMany(Item, { key, order: ['id'] }),
          first: oneToMany(Item, { key, order: ['id'], limit: 1 }),
          large: oneToMany(Item, {
            key,
            order: ['id'],
            scope: (each) => each.where({ size: gt(now.floor) }),
          }),
          sized: oneToMany(Sized, { key, order: ['id'] }),
        };
      }
    }
    return { db, Item, Shop, Sized, sent };
  }

  test.each([false, true])(
    'changes no SQL and no row (tenants: %s)',
    async (scoped) => {
      const setUp = target.connect().use(schema());
      for (const each of [shops, items]) await setUp.createTable(each);
      await setUp.from(shops).insertMany([1, 2, 3, 4].map((n) => ({ tenantId: 1 + (n % 2), name: `s${n}` })));
      await setUp.from(items).insertMany(
        Array.from({ length: 16 }, (_, n) => ({
          tenantId: 1 + (n % 2),
          shopId: n % 5 || null,
          name: `n${n % 4}`,
          size: n % 6 === 5 ? null : n % 6,
          open: n % 3 === 0,
          at: moment(n),
        })),
      );
      const [cached, uncached] = [application({}, scoped), application({ planCache: false }, scoped)];
      let answered = 0;
      const calls = fc.array(values, { minLength: 5, maxLength: 5 });
      const property = fc.asyncProperty(
        fc.constantFrom(...Object.keys(READS)),
        filter,
        fc.constantFrom(...Object.keys(WAYS)),
        calls,
        fc.boolean(),
        async (read, part, way, list, once) => {
          const prepared = new Map();
          for (now of [...list, list[0]]) {
            const outcomes = [];
            for (const app of [cached, uncached]) {
              const prepare = () =>
                READS[read](
                  app,
                  () => conditionOf(part, () => now, app.db),
                  () => now,
                  WAYS[way],
                ).prepare();
              const run = async () => {
                if (!once || !prepared.has(app)) prepared.set(app, prepare());
                return prepared.get(app)(now);
              };
              const { db } = app;
              const rows = await (
                !scoped ? run() : now.tenant ? db.withTenant(now.tenant, run) : db.acrossTenants(run)
              ).then(JSON.stringify, (error) => ({ failed: error.message }));
              outcomes.push({ rows, sent: app.sent.splice(0).sort(([a], [b]) => a.localeCompare(b)) });
            }
            expect(outcomes[0]).toEqual(outcomes[1]);
            if (outcomes[0].rows.length > 2) answered++;
          }
        },
      );
      const numRuns = 80;
      await fc.assert(property, { seed: 18 + Number(scoped), numRuns });
      expect(answered).toBeGreaterThan(2 * numRuns);
    },
    120_000,
  );

  async function stocked() {
    const app = application({}, false);
    await app.db.use(schema()).createTable(items);
    const row = (size) => ({ tenantId: 1, name: 'n', size, open: size > 2, at: moment(0) });
    await app.db.from(items).insertMany([1, 2, 3, 4].map(row));
    return app.db.from(items).order('id');
  }

  test('tells conditions apart that differ only in the type of a cast', async () => {
    const all = await stocked();
    const half = sql`${items.size} * 0.5`.typed(t.decimal({ precision: 6, scale: 1 }));
    for (const scale of [0, 0, 0, 1, 0]) {
      const exact = all.where(half.cast(t.decimal({ precision: 6, scale })).eq(half));
      expect(await exact.pluck('size')).toEqual(scale ? [1, 2, 3, 4] : [2, 4]);
    }
  });

  test('binds a condition once more where a binding holds it too', async () => {
    const all = await stocked();
    for (const floor of [0, 1, 2, 3]) {
      const large = items.size.gt(floor);
      const read = all.where(large).where({ open: placeholder('open') });
      const rows = await read.prepare()({ open: large });
      expect(rows.map(({ size }) => size)).toEqual(floor < 3 ? [3, 4] : [4]);
    }
  });

  test('a column that is bound in a graph means the table of its own level', async () => {
    const { db } = application({}, false);
    await stocked();
    class Item extends model(db, items).use(associations()) {
      get associations() {
        return { mates: oneToMany(Item, { key: 'tenantId', order: ['id'] }) };
      }
    }
    const graph = Item.query()
      .where({ id: 1 })
      .eagerGraph({ mates: (each) => each.where({ size: placeholder('size') }) });
    const [{ mates }] = await graph.prepare()({ size: items.id });
    expect(mates.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    const bySize = Item.query()
      .where({ size: placeholder('size') })
      .eagerGraph({ mates: true })
      .prepare();
    expect(await bySize({ size: 2 })).toHaveLength(1);
    expect(await bySize({ size: sql`id` })).toHaveLength(4);
  });
});
