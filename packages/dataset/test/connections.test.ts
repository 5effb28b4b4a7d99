import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, ConnectionError, OutcomeUnknown, StatementTimeout, UniqueViolation } from '@relset/dataset';
import { sql, t, table } from '@relset/sql-ast';
import { eachDatabase, postgresTarget } from '@relset/testing';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { notes, withNotes } from './music.js';

eachDatabase('connections', (target) => {
  test('log events carry text, duration and row count, also on the diagnostics channel', async () => {
    const { db, add } = await withNotes(target);
    const published = [];
    const listen = (event) => published.push(event);
    subscribe('relset:query', listen);
    await db.transaction(() => db.from(notes).insertMany([{ id: 1 }, { id: 2 }]));
    const error = await add(1).catch((thrown) => thrown);
    unsubscribe('relset:query', listen);
    // Without RETURNING, an insert that gives its row has a transaction.
    const verbs =
      target.kind === 'mysql' ? 'start insert commit start insert rollback' : 'begin insert commit insert';
    expect(target.log.map((event) => [event.text.split(' ')[0], event.server])).toEqual(
      verbs.split(' ').map((word) => [word, 'primary']),
    );
    expect(target.log[1].rowCount).toBe(2);
    expect(target.log[1].duration).toBeGreaterThan(0);
    expect(target.log.findLast(({ text }) => text.startsWith('insert')).error).toBe(error);
    expect(published).toEqual(target.log);
  });

  test('a log function that throws does not fail the statement', async () => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const { add } = await withNotes(target, { log: () => expect.unreachable('broken log') });
    expect(await add(1)).toEqual({ id: 1 });
    expect(warning.mock.calls[0][0]).toContain('broken log');
    warning.mockRestore();
  });

  test("an error carries the SQL, the driver's error and the caller's stack", async () => {
    const { db, add } = await withNotes(target);
    await add(1);
    async function myOwnFunction() {
      await db.from(notes).insert({ id: 1 });
    }
    for (const run of [myOwnFunction, () => db.transaction(myOwnFunction)]) {
      const error = await run().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(UniqueViolation);
      expect(error.sql).toMatch(/^insert into ["`]notes["`]/);
      expect(error.cause.code).toBe(error.code);
      expect(error.stack).toContain('myOwnFunction');
    }
  });

  test('close lets a transaction finish, and then refuses work', async () => {
    const { db, add, ids } = await withNotes(target);
    let begun;
    const running = db.transaction(() =>
      add(1)
        .then(begun)
        .then(() => sleep(20))
        .then(() => add(2)),
    );
    await new Promise((resolve) => (begun = resolve));
    await Promise.all([db.close(), running, db.close()]);
    await expect(ids()).rejects.toThrow(ConnectionError);
    expect(await target.connect().from(notes).count()).toBe(2);
  });

  test('await using closes', async () => {
    let kept;
    {
      await using db = connect(target.adapter());
      await db.run('select 1');
      kept = db;
    }
    await expect(kept.run('select 1')).rejects.toThrow(/closed/);
  });

  test('an aborted signal sends nothing', async () => {
    const { db } = await withNotes(target);
    const reason = new Error('gone');
    await expect(db.from(notes).signal(AbortSignal.abort(reason)).insert({ id: 1 })).rejects.toBe(reason);
    expect(target.log).toEqual([]);
  });
});

describe('connections to PostgreSQL', () => {
  const target = postgresTarget();
  const others = sql`from pg_stat_activity where datname = current_database() and application_name = 'under test'`;

  test('a signal and a timeout cancel on the server, and the connection serves on', async () => {
    const { db, add, ids } = await withNotes(target, {}, { max: 1, applicationName: 'under test' });
    const active = target.connect().query(sql`select 1 ${others} and state = 'active'`);
    const slow = db.query(sql`select pg_sleep(60)`);
    const controller = new AbortController();
    const running = slow
      .signal(controller.signal)
      .all()
      .catch((error) => error.name);
    await expect.poll(() => active.count(), { timeout: 10_000 }).toBe(1);
    controller.abort();
    expect(await running).toBe('AbortError');
    await expect(db.transaction(() => add(1).then(() => slow.timeout(30).all()))).rejects.toThrow(
      StatementTimeout,
    );
    expect([await active.count(), await ids()]).toEqual([0, []]);
  });

  test('a transaction whose backend ends rejects with its own error, and the next query works', async () => {
    const { db, add, ids } = await withNotes(target, {}, { max: 1, applicationName: 'under test' });
    const admin = target.connect();
    const kill = () => admin.run(sql`select pg_terminate_backend(pid, 5000) ${others}`);
    const calls = [];
    const dropped = db.transaction(async () => {
      db.afterRollback(() => calls.push('rollback'));
      await add(1).then(kill);
      await add(2);
    });
    await expect(dropped).rejects.toMatchObject({ name: 'ConnectionError' });
    await expect(
      db.transaction(() =>
        add(3)
          .then(kill)
          .then(() => Promise.reject(new Error('mine'))),
      ),
    ).rejects.toThrow('mine');
    expect([calls, await ids()]).toEqual([['rollback'], []]);
  });

  test('a failed BEGIN leaks no connection', async () => {
    const adapter = target.adapter({ max: 1 });
    const begin = vi.spyOn(adapter, 'begin').mockReturnValueOnce('begin; select 1 / 0');
    await using db = connect(adapter);
    await expect(db.transaction(() => expect.unreachable())).rejects.toMatchObject({ code: '22012' });
    expect(await db.transaction(() => db.select({ one: sql`1` }).get())).toBe(1);
    expect(begin).toHaveBeenCalledTimes(2);
  });

  test('a deadlock is retried', async () => {
    const { db, add, ids } = await withNotes(target);
    await Promise.all([add(1), add(2)]);
    const lock = (id) => db.from(notes).where({ id }).forUpdate().all();
    let runs = 0;
    const cross = (first, second) =>
      db.transaction(
        async () => {
          await db.run(`set local deadlock_timeout = '20ms'`);
          await lock(first);
          runs++;
          await expect.poll(() => runs).toBeGreaterThan(1);
          await lock(second);
          await add(first + 10);
        },
        { retry: 5 },
      );
    await Promise.all([cross(1, 2), cross(2, 1)]);
    expect(runs).toBeGreaterThan(2);
    expect(await ids()).toEqual([1, 2, 11, 12]);
  });

  test('200 transfers on a pool of 4 survive backends that end at random', { timeout: 90_000 }, async () => {
    const accounts = table('accounts', { id: t.integer().primaryKey(), balance: t.integer() });
    const ledger = table('ledger', {
      transfer: t.integer(),
      source: t.integer(),
      sink: t.integer(),
      amount: t.integer(),
    });
    const admin = target.connect();
    await admin.run(`create table accounts as select id, 1000 as balance from generate_series(0, 9) id;
      create table ledger (transfer integer, source integer, sink integer, amount integer)`);
    const db = target.connect({}, { max: 4, applicationName: 'under test', acquireTimeout: 80_000 });
    const account = fc.integer({ min: 0, max: 9 });
    const plan = fc.sample(
      fc.record({
        source: account,
        sink: account,
        amount: fc.integer({ min: 1, max: 50 }),
        kill: fc.integer({ min: 0, max: 7 }),
      }),
      { seed: 11, numRuns: 200, unbiased: true },
    );
    const kills = [];
    const outcomes = await Promise.all(
      plan.map(({ kill, ...move }, transfer) =>
        db
          .transaction(
            async () => {
              await db
                .from(accounts)
                .where({ id: [move.source, move.sink] })
                .order('id')
                .forUpdate()
                .all();
              await db
                .from(accounts)
                .where({ id: move.source })
                .update({ balance: accounts.balance.minus(move.amount) });
              // Not awaited, so that it strikes any of the four at any point, their COMMITs included.
              if (kill === 0)
                kills.push(
                  admin.run(
                    sql`select pg_terminate_backend(pid) from (select pid ${others} order by random() limit 1) victim`,
                  ),
                );
              await db
                .from(accounts)
                .where({ id: move.sink })
                .update({ balance: accounts.balance.plus(move.amount) });
              await db.from(ledger).insert({ transfer, ...move });
            },
            { retry: 5 },
          )
          .then(
            () => 'committed',
            (error) =>
              error instanceof OutcomeUnknown
                ? 'unknown'
                : error instanceof ConnectionError
                  ? 'failed'
                  : Promise.reject(error),
          ),
      ),
    );
    await Promise.all(kills);
    const applied = await admin.from(ledger).groupMap('transfer');
    outcomes.forEach((outcome, transfer) => {
      expect({ committed: [1], failed: [0], unknown: [0, 1] }[outcome]).toContain(
        applied.get(transfer)?.length ?? 0,
      );
    });
    const balances = Array(10).fill(1000);
    for (const [{ source, sink, amount }] of applied.values()) {
      balances[source] -= amount;
      balances[sink] += amount;
    }
    expect(await admin.from(accounts).order('id').pluck('balance')).toEqual(balances);
    expect(await admin.from(accounts).sum('balance')).toBe(10_000);
    expect(outcomes).toContain('failed');
    expect(outcomes.filter((outcome) => outcome === 'committed').length).toBeGreaterThan(100);

    // All four connections can be held at once, so none has leaked, and there is no fifth.
    await expect
      .poll(
        async () => {
          let [held, release] = [0, undefined];
          const all = new Promise((resolve) => (release = resolve));
          const rounds = await Promise.allSettled(
            [1, 2, 3, 4].map(() =>
              db.withConnection(async () => {
                if (++held === 4) release();
                await all;
                await db.run('select 1');
              }),
            ),
          );
          return (
            rounds.every(({ status }) => status === 'fulfilled') &&
            (await admin.query(sql`select state ${others}`).pluck())
          );
        },
        { timeout: 10_000 },
      )
      .toEqual(['idle', 'idle', 'idle', 'idle']);
  });
});
