import { setTimeout as sleep } from 'node:timers/promises';
import {
  AfterCommitError,
  ForeignKeyViolation,
  LockTimeout,
  Rollback,
  SerializationFailure,
  TransactionAborted,
  UniqueViolation,
} from '@relset/dataset';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { withNotes } from './music.js';

const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

eachDatabase('transactions', (target) => {
  const single = target.kind === 'postgres' ? { max: 1 } : {};

  test('commit on return, and roll back on a throw or on Rollback', async () => {
    const { db, add, ids } = await withNotes(target);
    expect(await db.transaction(async () => [await add(1), db.inTransaction])).toEqual([{ id: 1 }, true]);
    const boom = new Error('boom');
    expect(await failure(db.transaction(() => add(2).then(() => Promise.reject(boom))))).toBe(boom);
    expect(await db.transaction(() => add(3).then(() => Promise.reject(new Rollback())))).toBeUndefined();
    expect([await ids(), db.inTransaction]).toEqual([[1], false]);
  });

  test('statements from outside an open transaction neither see it nor join it', async () => {
    const { db, add, ids } = await withNotes(target);
    let started;
    const inside = new Promise((resolve) => (started = resolve));
    const a = failure(
      db.transaction(async () => {
        await add(1);
        started();
        await sleep(30);
        throw new Error('A');
      }),
    );
    await inside;
    const [, seen] = await Promise.all([add(2), ids(), db.transaction(() => add(3)), a]);
    expect(seen).not.toContain(1);
    expect(await ids()).toEqual([2, 3]);
  });

  test('a branch of Promise.all cannot write after the rollback', async () => {
    const { db, add, ids } = await withNotes(target);
    let late;
    const error = await failure(
      db.transaction(() => {
        late = [
          failure(sleep(20).then(() => add(1))),
          failure(
            db.transaction(() =>
              add(2)
                .then(() => sleep(20))
                .then(() => add(3)),
            ),
          ),
        ];
        return Promise.all([sleep(5).then(() => Promise.reject(new Error('A'))), ...late]);
      }),
    );
    expect(error.message).toBe('A');
    for (const each of await Promise.all(late)) expect(each.message).toMatch(/transaction finished/);
    expect(await ids()).toEqual([]);
  });

  test('work that outlives its transaction is rejected, unless it asked to be outside', async () => {
    const { db, add, ids } = await withNotes(target);
    const other = await withNotes(await target.another());
    let late, outside;
    let commit;
    const committed = new Promise((resolve) => (commit = resolve));
    await db.transaction(async () => {
      late = failure(committed.then(() => add(1)));
      outside = db.outsideTransaction(() => committed.then(() => add(2)));
      expect(other.db.inTransaction).toBe(false);
    });
    commit();
    expect((await late).message).toContain('outsideTransaction');
    await outside;
    await db.transaction(() => other.add(3).then(() => Promise.reject(new Rollback())));
    expect([await ids(), await other.ids()]).toEqual([[2], [3]]);
  });

  test('work that was started and not awaited is part of the commit', async () => {
    const { db, add, ids } = await withNotes(target);
    await db.transaction(() => void [add(1), db.transaction(() => sleep(10).then(() => add(2)))]);
    expect(await ids()).toEqual([1, 2]);
  });

  test('a caught error dooms the transaction, but not past a savepoint', async () => {
    const { db, add, ids } = await withNotes(target);
    let hooks = 0;
    const error = await failure(
      db.transaction(async () => {
        db.afterCommit(() => hooks++);
        await add(1);
        await add(1).catch(() => {});
        await expect(add(2)).rejects.toThrow(TransactionAborted);
        return 'ok';
      }),
    );
    expect(error).toBeInstanceOf(TransactionAborted);
    expect(error.cause).toBeInstanceOf(UniqueViolation);
    expect([hooks, await ids()]).toEqual([0, []]);
    await db.transaction(async () => {
      await add(1);
      await expect(db.transaction(() => add(1))).rejects.toThrow(UniqueViolation);
    });
    expect(await ids()).toEqual([1]);
  });

  test('concurrent savepoints and the outer statements never undo one another', async () => {
    const { db, add, ids } = await withNotes(target);
    const nested = (id, keep) =>
      db.transaction(async () => {
        await add(id);
        await sleep(5);
        await db.transaction(() => add(id + 10));
        if (!keep) throw new Rollback();
      });
    await db.transaction(() =>
      Promise.all([nested(1, false), add(2), nested(3, true), sleep(2).then(() => add(4)), nested(5, false)]),
    );
    expect(await ids()).toEqual([2, 3, 4, 13]);
  });

  test('a savepoint that awaits its parent fails with an explanation', async () => {
    const { db, add, ids } = await withNotes(target, { waitTimeout: 50 });
    const error = await failure(
      db.transaction(() => {
        const outer = sleep(1).then(() => add(1));
        return db.transaction(() => outer);
      }),
    );
    expect(error).toBeInstanceOf(LockTimeout);
    expect(error.message).toMatch(/nested transaction/);
    expect(await ids()).toEqual([]);
  });

  test('one connection serves ten transactions that use the global handle', async () => {
    const { db, add, ids } = await withNotes(target, {}, single);
    await Promise.all(Array.from({ length: 10 }, (_, id) => db.transaction(() => add(id).then(ids))));
    expect(await ids()).toHaveLength(10);
  });

  test('a deliberate second connection fails after a finite wait, with an explanation', async () => {
    const db = target.connect(
      {},
      target.kind !== 'sqlite' ? { max: 1, acquireTimeout: 400 } : { waitTimeout: 400 },
    );
    const error = await failure(db.transaction(() => db.outsideTransaction(() => db.run('select 1'))));
    expect(error.message).toMatch(/^(?=.*400 ms)(?=.*transaction)/s);
  });

  test('callbacks follow the fate of their savepoint', async () => {
    const { db, ids, add } = await withNotes(target);
    const calls = [];
    const hooks = (name) => {
      db.afterCommit(async () => calls.push(`commit ${name} ${await ids()}`));
      db.afterRollback(() => calls.push(`rollback ${name}`));
    };
    await db.transaction(async () => {
      hooks('outer');
      await db.transaction(() => (hooks('undone'), Promise.reject(new Rollback())));
      await db.transaction(() => hooks('kept'));
      await add(1);
      expect(calls).toEqual(['rollback undone']);
    });
    expect(calls.splice(0)).toEqual(['rollback undone', 'commit outer 1', 'commit kept 1']);
    await db.transaction(() =>
      db.transaction(() => hooks('kept')).then(() => Promise.reject(new Rollback())),
    );
    expect(calls).toEqual(['rollback kept']);
  });

  test('a deferred constraint that fails at COMMIT runs no commit callback', async () => {
    const { db, add, ids } = await withNotes(target, {}, single);
    await db.run('create table pins (note integer references notes (id) deferrable initially deferred)');
    const calls = [];
    const error = await failure(
      db.transaction(async () => {
        db.afterCommit(() => calls.push('commit'));
        db.afterRollback(() => calls.push('rollback'));
        await add(1);
        await db.from('pins').insert({ note: 9 });
      }),
    );
    expect(error).toBeInstanceOf(ForeignKeyViolation);
    expect([calls, await ids()]).toEqual([['rollback'], []]);
  });

  test('a commit callback that throws cannot be mistaken for a failed commit', async () => {
    const { db, add, ids } = await withNotes(target);
    let later = false;
    const error = await failure(
      db.transaction(
        async () => {
          db.afterCommit(() => Promise.reject(new SerializationFailure('mail is down')));
          db.afterCommit(() => (later = true));
          return add(1);
        },
        { retry: 3 },
      ),
    );
    expect(error).toBeInstanceOf(AfterCommitError);
    expect([error.result, later, await ids()]).toEqual([{ id: 1 }, true, [1]]);
    expect(target.log.some((event) => /rollback/.test(event.text))).toBe(false);
  });

  test('read-only refuses writes, and leaves the connection writable', async () => {
    const { db, add, ids } = await withNotes(target, {}, single);
    await expect(db.transaction(() => add(1), { readOnly: true })).rejects.toThrow(/read.?only/i);
    await add(2);
    expect(await db.transaction(ids, { readOnly: true, isolation: 'serializable' })).toEqual([2]);
  });

  test('a savepoint refuses options that it cannot have', async () => {
    const { db } = await withNotes(target);
    const nested = (outer, inner) => db.transaction(() => db.transaction(() => 'ran', inner), outer);
    await expect(nested({}, { isolation: 'serializable' })).rejects.toThrow(/its own isolation/);
    await expect(nested({}, { retry: 2 })).rejects.toThrow(/its own retry/);
    expect(await nested({ isolation: 'serializable' }, { isolation: 'serializable' })).toBe('ran');
    await expect(db.transaction(() => {}, { retries: 1 })).rejects.toThrow(/no option "retries"/);
  });

  test('retry runs the function again, a bounded number of times', async () => {
    const { db, add, ids } = await withNotes(target);
    let runs = 0;
    const flaky = () => add(++runs).then(() => runs < 3 && Promise.reject(new SerializationFailure('lost')));
    await expect(db.transaction(flaky, { retry: 1 })).rejects.toThrow('lost');
    runs = 0;
    await db.transaction(flaky, { retry: 2 });
    expect(await ids()).toEqual([3]);
  });

  test('concurrent serializable transactions each see the other, with retry', async () => {
    const { db, add, ids } = await withNotes(target);
    await db.run('create table tally (n integer)');
    const next = () =>
      db.transaction(
        async () => {
          const n = await db.from('tally').count();
          await sleep(5);
          await db.from('tally').insert({ n });
          return n;
        },
        { isolation: 'serializable', retry: 20 },
      );
    for (const n of await Promise.all([next(), next(), next()])) await add(n);
    expect(await ids()).toEqual([0, 1, 2]);
  });

  test('a COMMIT by hand is an error, inside a transaction and outside', async () => {
    const { db, add, ids } = await withNotes(target, {}, single);
    await expect(db.transaction(() => db.run('rollback').catch(() => add(1)))).rejects.toThrow(
      /ended the transaction/,
    );
    await expect(db.run('begin; insert into notes values (2)')).rejects.toThrow(/transaction/);
    expect(await ids()).toEqual([]);
  });

  test('withRollback undoes a test, which cannot feel it', async () => {
    const { db, add, ids } = await withNotes(target);
    const seen = await db.withRollback(async () => {
      await add(1);
      await expect(add(1)).rejects.toThrow(UniqueViolation);
      let announced = false;
      await db.transaction(() => add(2).then(() => db.afterCommit(() => (announced = true))), {
        isolation: 'serializable',
        retry: 1,
      });
      return [announced, await ids()];
    });
    expect([seen, await ids()]).toEqual([[true, [1, 2]], []]);
  });

  test('withConnection keeps session state, with transactions inside', async () => {
    const { db } = await withNotes(target);
    const count = await db.withConnection(async () => {
      await db.run('create temporary table scratch (n integer)');
      await Promise.all([1, 2, 3].map((n) => db.transaction(() => db.from('scratch').insert({ n }))));
      expect(db.inTransaction).toBe(false);
      return db.from('scratch').count();
    });
    expect(count).toBe(3);
  });
});
