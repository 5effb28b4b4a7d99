import { randomUUID } from 'node:crypto';
import { postgresTarget, spawnScript } from '@relset/testing';
import { type Server, startRedis } from '@relset/testing/servers';
import { afterAll, beforeAll, expect, it } from 'vitest';

// Counters only rise. Once a write has resolved, its process posts the new value on a board in Redis, apart from the
// cache. A reader looks at the board first, so a cached read that then gives less is stale.
const WORKER = `
import { once } from 'node:events';
import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { queryCache } from '@relset/plugin-query-cache';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { col } from '@relset/sql-ast';
import { Redis } from 'ioredis';

const { url, redisUrl, prefix, invalidate, operations, seed } = JSON.parse(process.env.JOB);
const redis = new Redis(redisUrl);
const real = redisStore(redis, { prefix });
const store = invalidate ? real : { ...real, increment: async () => {} };
const db = connect(postgres({ url, max: 4 })).use(queryCache({ store, timeout: 20_000 }));
let state = seed;
const random = (n) => (state = (state * 48271) % 2147483647) % n;
const tally = { reads: 0, writes: 0, stale: 0 };

async function step() {
  const [table, id, kind] = [['a', 'b', 'c'][random(3)], random(2), random(20)];
  if (kind < 3) {
    const write = () => db.from(table).where({ id }).returning('n').update({ n: col('n').plus(1) });
    const [{ n }] = await (kind === 0 ? db.transaction(write) : write());
    await redis.zadd(prefix + 'board', 'GT', n, table + id);
    tally.writes++;
  } else {
    const least = Number(await redis.zscore(prefix + 'board', table + id));
    const n = await db.from(kind < 6 ? table + '_view' : table).where({ id }).cached().get('n');
    if (!(n >= least)) tally.stale++;
    tally.reads++;
  }
}

console.log('ready');
await once(process.stdin.resume(), 'end');
let left = operations;
await Promise.all([1, 2, 3].map(async () => { while (left-- > 0) await step(); }));
console.log(JSON.stringify({ ...tally, ...db.cacheStats() }));
await db.close();
redis.disconnect();
`;

const target = postgresTarget();
let redis: Server;
beforeAll(async () => void (redis = await startRedis()));
afterAll(() => redis.stop());

async function race(invalidate: boolean) {
  const db = target.connect();
  for (const name of ['a', 'b', 'c']) {
    await db.run(`create table ${name} (id int primary key, n int); insert into ${name} values (0, 0), (1, 0);
      create view ${name}_view as select * from ${name}`);
  }
  const job = { url: target.url, redisUrl: redis.url, prefix: randomUUID(), invalidate, operations: 2500 };
  const workers = [11, 222, 3333, 44444].map((seed) =>
    spawnScript(WORKER, { env: { JOB: JSON.stringify({ ...job, seed }) }, timeout: 170_000 }),
  );
  try {
    await Promise.all(workers.map((worker) => worker.waitFor('ready')));
  } finally {
    for (const worker of workers) worker.child.stdin.end();
  }
  const total: Record<string, number> = {};
  for (const { stdout, stderr, code } of await Promise.all(workers.map((worker) => worker.exited))) {
    expect(code, stderr).toBe(0);
    for (const [key, n] of Object.entries<number>(JSON.parse(stdout.split('\n')[1])))
      total[key] = (total[key] ?? 0) + n;
  }
  expect(total.reads + total.writes).toBe(10_000);
  expect(total.writes).toBeGreaterThan(1000);
  expect(total.hits).toBeGreaterThan(1000);
  expect(total.errors).toBe(0);
  return total;
}

it('gives four processes no stale read in 10,000 mixed reads and writes', { timeout: 180_000 }, async () => {
  expect((await race(true)).stale).toBe(0);
});

it('finds stale reads in the same race when invalidation is switched off', { timeout: 180_000 }, async () => {
  expect((await race(false)).stale).toBeGreaterThan(1000);
});
