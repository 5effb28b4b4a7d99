import { setTimeout as sleep } from 'node:timers/promises';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget, startPostgres } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { fate, open, POOLS, proxyTo } from './support.js';

const accounts = table('accounts', { id: t.id(), balance: t.integer() });
const transfers = table('transfers', { number: t.integer(), attempt: t.integer() });

async function cluster() {
  const primary = await startPostgres();
  onTestFinished(() => primary.stop());
  const standby = await primary.startReplica();
  onTestFinished(() => standby.stop());
  const [old, next] = [primary, standby].map(({ url }) => open(POOLS[0], url));
  const configure = async (setting) => (
    await old.run(`alter system set ${setting}`),
    old.run('select pg_reload_conf()')
  );
  await configure(`synchronous_standby_names = '*'`);
  await expect
    .poll(() => old.from('pg_stat_replication').pluck('sync_state'), { timeout: 15_000 })
    .toEqual(['sync']);
  await old.run(`create table accounts (id integer primary key, balance integer not null);
    insert into accounts select n, 1000 from generate_series(0, 15) n; create table transfers (number integer, attempt integer)`);
  const proxy = await proxyTo(primary.url);
  /** The old primary keeps its connections. Its commits first wait for a standby that is gone, and then it turns read-only. */
  async function failOver() {
    await expect
      .poll(() => old.from('pg_stat_activity').where({ wait_event: 'SyncRep' }).count(), {
        timeout: 15_000,
        interval: 20,
      })
      .toBeGreaterThan(0);
    await configure('default_transaction_read_only = on');
    proxy.port = standby.port;
  }
  return { next, proxy, failOver, promote: () => next.run('select pg_promote()') };
}

test.each(POOLS)(
  'on %s, transfers go on through a failover, and each that committed is there once',
  { timeout: 120_000 },
  async (kind) => {
    const { next, proxy, failOver, promote } = await cluster();
    const db = open(kind, proxy.url, { max: 8, statementTimeout: 1500 });
    const heard = [];
    await db.listen('news', ({ payload }) => heard.push(payload), {
      heartbeat: 1000,
      onMissed: () => heard.push('gap'),
      onError() {},
    });

    const [committed, failures] = [[], new Set()];
    let [taken, promoted, failing] = [0];
    const transfer = (number, attempt, worker) =>
      db.transaction(async () => {
        for (const [id, amount] of [
          [2 * worker, -1],
          [2 * worker + 1, 1],
        ])
          await db
            .from(accounts)
            .where({ id })
            .update({ balance: accounts.balance.plus(amount) });
        await db.from(transfers).insert({ number, attempt });
      });
    const work = async (_, worker) => {
      for (let number; (number = taken++) < 200; await sleep(10)) {
        if (number === 60) failing = (promoted = promote()).then(failOver);
        // Transfers run during the promotion, but some are kept for after it.
        if (number >= 100) await promoted;
        for (let attempt = 0; ; attempt++) {
          const outcome = await fate(transfer(number, attempt, worker));
          if (outcome === 'resolved') committed.push(`${number}.${attempt}`);
          else failures.add(outcome);
          // One whose outcome is unknown is not sent again.
          if (outcome === 'resolved' || outcome === 'OutcomeUnknown') break;
          await sleep(50);
        }
      }
    };
    await Promise.all(Array.from({ length: 8 }, work));
    await failing;

    const stored = (await next.from(transfers).all()).map(({ number, attempt }) => `${number}.${attempt}`);
    expect(committed.filter((each) => !stored.includes(each))).toEqual([]);
    expect(new Set(stored.map((each) => each.split('.')[0])).size).toBe(stored.length);
    expect(committed.length).toBeGreaterThan(150);
    expect(failures).toContain('OutcomeUnknown');
    expect(await next.from(accounts).where(accounts.id.mod(2).eq(1)).sum('balance')).toBe(
      8000 + stored.length,
    );
    expect(await next.from(accounts).sum('balance')).toBe(16_000);

    await expect.poll(() => heard, { timeout: 15_000 }).toContain('gap');
    await db.notify('news', 'moved');
    await expect.poll(() => heard.at(-1)).toBe('moved');
  },
);

const target = postgresTarget();

test.each(POOLS)(
  'on %s, one refused write replaces all demoted connections, and a read-only transaction none',
  async (kind) => {
    const db = open(kind, target.url, { max: 4 });
    await db.run('create table b (id integer)');
    const write = () => fate(db.run('insert into b values (1)'));
    const everywhere = (text) =>
      Promise.all([1, 2, 3, 4].map(() => db.query(sql.raw(`${text}, pg_sleep(0.2)`)).all()));
    const pids = async () =>
      (await everywhere('select pg_backend_pid() as pid')).map(([{ pid }]) => pid).sort();
    const before = await pids();
    await expect(
      db.transaction(() => db.run('insert into b values (1)'), { readOnly: true }),
    ).rejects.toMatchObject({ code: '25006' });
    expect(await pids()).toEqual(before);
    await everywhere(`select set_config('default_transaction_read_only', 'on', false)`);
    expect([await write(), await write(), await write(), await write()]).toEqual([
      'DatabaseError',
      'resolved',
      'resolved',
      'resolved',
    ]);
  },
);
