import { withIdentityMap } from '@relset/plugin-identity-map';
import { KINDS, mysqlTarget, postgresTarget, sqliteTarget, startPgBouncer } from '@relset/testing';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { operationsOf } from './operations.js';
import { openShop, PROJECTS, TENANTS } from './shop.js';

const OPERATIONS = 5000;
const [pg, lite, my] = [
  postgresTarget(),
  sqliteTarget(),
  KINDS.includes('mysql') ? mysqlTarget() : undefined,
];

/** Each tenant draws from its own seeded numbers, so its work is the same however the tenants interleave. */
function picker(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 10_000 });
  let at = 0;
  return (items) => items[numbers[at++ % numbers.length] % items.length];
}

async function work(shop, count) {
  const { db, projects, tasks, Kind, stored } = shop;
  // All tenants share these instances, and one identity map.
  const kinds = await Kind.query().all();
  const runs = TENANTS.map(async (owner) => {
    const [rows, pick] = [new Map(), picker(owner)];
    await db.withTenant(owner, () => db.from(projects).insertMany(PROJECTS.map((id) => ({ id, owner }))));
    for (const id of [1, 2]) rows.set(id, { id, owner, projectId: id, kindId: id, note: 'first' });
    await db.withTenant(owner, () => db.from(tasks).insertMany([...rows.values()]));
    const operations = operationsOf(shop, { owner, rows, kinds, pick });
    for (let step = 0; step < count / TENANTS.length && !failure; step++) {
      const [name, run] = pick(operations);
      await run().catch(
        (cause) =>
          (failure ??= new Error(`Step ${step} of tenant ${owner}, ${name}: ${cause.message}`, { cause })),
      );
    }
    return rows;
  });
  let failure;
  const expected = await Promise.all(runs);
  if (failure) throw failure;
  for (const [index, owner] of TENANTS.entries()) {
    const rows = (await stored(owner)).map((row) => [row.id, row.owner, row.note, row.deletedAt !== null]);
    expect(rows).toEqual(
      [...expected[index].values()].map((row) => [row.id, owner, row.note, row.deleted === true]),
    );
  }
  expect(db.cacheStats().hits).toBeGreaterThan(count / 100);
}

test.each([
  ['column', 'PostgreSQL', pg],
  ['schema', 'PostgreSQL', pg],
  ['setting', 'PostgreSQL', pg],
  ['column', 'SQLite', lite],
  ...(my ? ['column', 'schema'].map((way) => [way, 'MySQL', my]) : []),
])("by %s on %s, no tenant sees or changes another's row", { timeout: 180_000 }, async (way, _, target) => {
  const shop = await openShop(target, way);
  await withIdentityMap(() => work(shop, OPERATIONS));
  if (target === pg && way !== 'column') expect(shop.db.statementCache.hits).toBeGreaterThan(1000);
});

test.each(['schema', 'setting'])(
  'by %s, the same holds behind PgBouncer',
  { timeout: 180_000 },
  async (way) => {
    const bouncer = await startPgBouncer(pg.url, { poolSize: 2 });
    onTestFinished(() => bouncer.stop());
    const shop = await openShop(pg, way, bouncer.url);
    await withIdentityMap(() => work(shop, OPERATIONS / 5));
  },
);
