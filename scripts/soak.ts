// Runs callers through a proxy that cuts, stalls, silences and splits their connections: pnpm soak [MINUTES] [borrowed|pipeline]
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { postgres } from '@relset/adapter-pg';
import { connect, DatabaseError } from '@relset/dataset';
import { pgExtensions } from '@relset/pg-extensions';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { sql, t, table } from '@relset/sql-ast';
import pg from 'pg';
import { startPostgres, startProxy } from '@relset/testing/servers';

const MINUTES = Number(process.argv[2] ?? 10);
const [CALLERS, MAX] = [32, 10];
/** Longer than all the limits that one operation can meet in a row. */
const HANG = 60_000;
const MOST_GROWTH = 2 * 2 ** 20;

const server = await startPostgres();
const proxy = await startProxy(server.url);
const admin = connect(postgres(server.url));
const limits = { statementTimeout: 1500, acquireTimeout: 5000 };
const pool =
  process.argv[3] === 'borrowed'
    ? new pg.Pool({
        connectionString: proxy.url,
        max: MAX,
        application_name: 'soak',
        connectionTimeoutMillis: 2000,
      }).on('error', () => {})
    : undefined;
const pipeline = process.argv[3] === 'pipeline';
const own = { url: proxy.url, max: MAX, applicationName: 'soak', connectTimeout: 2000, pipeline };
const db = connect(postgres({ ...limits, ...(pool ? { pool } : own) }))
  .use(pgExtensions())
  .use(statementCache());
const accounts = table('accounts', { id: t.id(), balance: t.integer() });
const events = table('events', { number: t.integer() });
await admin.run(`create table accounts (id integer primary key, balance integer not null);
  insert into accounts select n, 0 from generate_series(0, 199) n; create table events (number integer)`);

const below = (limit: number): number => Math.floor(Math.random() * limit);
const signal = (): AbortSignal => AbortSignal.timeout(1 + below(100));
function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`Wrong result: ${what}`);
}

async function read(): Promise<void> {
  const id = below(200);
  check((await db.from(accounts).where({ id }).get('id')) === id, 'the answer to another statement');
}

const OPERATIONS: Record<string, () => Promise<unknown>> = {
  read,
  async burst() {
    const failing = db.query(sql`select 1 / ${0}::integer`).get();
    const slow = db.query(sql`select pg_sleep(${below(50) === 0 ? 0.3 : 0})`).get();
    const [failed, ...others] = await Promise.allSettled([
      failing,
      slow,
      ...Array.from({ length: 20 }, read),
    ]);
    check(failed.status === 'rejected', 'a division by zero that succeeded');
    for (const other of others) {
      if (other.status === 'fulfilled') continue;
      check(other.reason.code !== '22012', 'the error of another statement');
      throw other.reason;
    }
  },
  transfer: () =>
    db.transaction(async () => {
      const id = below(100);
      await db
        .from(accounts)
        .where({ id })
        .update({ balance: accounts.balance.minus(1) });
      await db.transaction(() =>
        db
          .from(accounts)
          .where({ id: id + 100 })
          .update({ balance: accounts.balance.plus(1) }),
      );
    }),
  async stream() {
    let [count, sum] = [0, 0];
    for await (const { balance } of db.from(accounts).stream({ batchSize: 60 }))
      [count, sum] = [count + 1, sum + balance];
    check(count === 200 && sum === 0, 'a stream with other rows than a snapshot has');
  },
  copyOut: async () =>
    check((await text(db.copyTo(accounts))).split('\n').length === 201, 'a COPY that was cut short'),
  copyIn: () => db.copyRows(events, [{ number: 1 }, { number: -1 }], { signal: signal() }),
  lock: () => db.withAdvisoryLock(below(20), () => db.run('select 1'), { timeout: 1 + below(50) }),
  abort: () =>
    db
      .query(sql`select pg_sleep(0.01)`)
      .signal(signal())
      .all(),
  notify: () => db.notify('soak', 'x'),
};

const outcomes = new Map<string, number>();
const problems: string[] = [];
const running = new Map<number, [name: string, since: number]>();
const end = performance.now() + MINUTES * 60_000;
let slowest = 0;
const count = (what: string): unknown => outcomes.set(what, (outcomes.get(what) ?? 0) + 1);
process.on('unhandledRejection', (error) => problems.push(`Unhandled: ${String(error)}`));

async function caller(id: number): Promise<void> {
  const all = Object.entries(OPERATIONS);
  while (performance.now() < end) {
    const [name, run] = all[below(all.length)]!;
    const since = performance.now();
    running.set(id, [name, since]);
    await run().then(
      () => count('succeeded'),
      (error: Error) =>
        error instanceof DatabaseError || error.name === 'TimeoutError'
          ? count(error.name)
          : problems.push(`${name}: ${error.stack}`),
    );
    slowest = Math.max(slowest, performance.now() - since);
  }
  running.delete(id);
}

function disturb(): void {
  const link = [...proxy.links][below(proxy.links.size)];
  const kind = (['cut', 'cut', 'stall', 'stall', 'split', 'split', 'split', 'silence'] as const)[below(8)]!;
  if (!link) return;
  count(`proxy: ${kind}`);
  if (kind === 'split') link.pieces = 1 + below(200);
  else if (kind === 'stall') link.stall(below(2500));
  else link[kind]();
}

const heap: number[] = [];
function measure(): void {
  gc!();
  heap.push(process.memoryUsage().heapUsed);
}

let heard = 0;
const listener = await db.listen('soak', () => heard++, {
  heartbeat: 500,
  onError() {},
  onMissed: () => count('listener: gap'),
});
const timers = [setInterval(disturb, 200), setInterval(measure, (MINUTES * 60_000) / 20)];
const callers = Promise.all(Array.from({ length: CALLERS }, (_, id) => caller(id)));
await Promise.race([callers, sleep(MINUTES * 60_000 + HANG, undefined, { ref: false })]);
timers.forEach(clearInterval);
for (const [name] of running.values()) problems.push(`${name} hangs`);
if (slowest > HANG) problems.push(`An operation took ${slowest} ms`);

// The server needs a moment to notice the connections that were given up.
await listener.close();
await sleep(8000);
const number = async (query: string): Promise<number> => Number(await admin.query(sql.raw(query)).get());
const sessions = (where = 'true'): Promise<number> =>
  number(`select count(*) from pg_stat_activity where application_name = 'soak' and ${where}`);
const state = {
  locks: await number(`select count(*) from pg_locks where locktype = 'advisory'`),
  busySessions: await sessions(`state <> 'idle'`),
  surplusSessions: Math.max(0, (await sessions()) - MAX),
  balance: await number('select sum(balance) from accounts'),
  halfCopies: await number('select sum(number) from events'),
  borrowedClients: pool ? pool.totalCount - pool.idleCount : 0,
};
// Every place in the pool must still be usable. A connection that is silent fails once, and is replaced.
const fill = (): Promise<unknown[]> =>
  Promise.all(
    Array.from({ length: MAX }, () =>
      db
        .query(sql`select pg_backend_pid(), pg_sleep(0.5)`)
        .first()
        .then(
          (row) => row!.pg_backend_pid,
          () => 0,
        ),
    ),
  );
await fill();
const places = new Set((await fill()).filter(Boolean)).size;
await db.close();
await pool?.end();
await sleep(3000);
const leaks = { ...state, lostPlaces: MAX - places, sessionsAfterClose: await sessions() };
for (const [name, value] of Object.entries(leaks)) if (value !== 0) problems.push(`${name}: ${value}`);
const mean = (samples: number[]): number => samples.reduce((sum, each) => sum + each) / samples.length;
const growth = mean(heap.slice(-5)) - mean(heap.slice(5, 10));
if (growth > MOST_GROWTH) problems.push(`The heap grew by ${growth} bytes`);

console.log(Object.fromEntries([...outcomes].sort()), { heard, slowest: Math.round(slowest) }, leaks);
console.log(`Heap in MiB: ${heap.map((bytes) => (bytes / 2 ** 20).toFixed(1)).join(' ')}`);
console.log(problems.length === 0 ? 'No problem.' : [...new Set(problems)].slice(0, 20).join('\n'));
await admin.close();
proxy.stop();
await server.stop();
process.exit(problems.length === 0 ? 0 : 1);
