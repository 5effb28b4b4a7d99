import { LockTimeout, Rollback, SerializationFailure } from '@relset/dataset';
import { sql, t, table, UnsupportedError } from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { plainRows } from './support.js';

const target = mysqlTarget();
const counters = table('counters', { id: t.integer().primaryKey(), n: t.integer() });
const stored = async () => (await plainRows(target, 'select n from counters order by id')).flat();

beforeEach(() =>
  plainMysql(
    target.url,
    'create table counters (id int primary key, n int); insert into counters values (1, 0), (2, 0)',
  ),
);

/** Two transactions that each add to one row, wait for each other, and then go for the other row through `second`. */
function crossing(db, options, second = (work) => work()) {
  const add = (id) =>
    db
      .from(counters)
      .where({ id })
      .update({ n: counters.n.plus(1) });
  const arrivals = [];
  const both = [0, 1].map(() => new Promise((resolve) => arrivals.push(resolve)));
  return Promise.allSettled(
    [1, 2].map((id) =>
      db.transaction(async () => {
        await add(id);
        arrivals[id - 1]();
        await Promise.all(both);
        await second(() => add(3 - id));
      }, options),
    ),
  );
}

test('a deadlock fails one transaction, and `retry` runs it again', async () => {
  const db = target.connect();
  expect((await crossing(db, {})).flatMap(({ reason }) => reason ?? [])).toEqual([
    expect.any(SerializationFailure),
  ]);
  expect(await stored()).toEqual([1, 1]);
  await crossing(db, { retry: 3 });
  expect(await stored()).toEqual([3, 3]);
});

test('a deadlock that is caught around a savepoint still ends the whole transaction', async () => {
  const db = target.connect();
  const surviving = async (work) => {
    await db.transaction(work).catch(() => {});
    await db
      .from(counters)
      .where({ id: 1 })
      .update({ n: counters.n.plus(10) });
  };
  expect((await crossing(db, {}, surviving)).flatMap(({ reason }) => reason?.name ?? [])).toEqual([
    'TransactionAborted',
  ]);
  expect(await stored()).toEqual([11, 1]);
  await crossing(db, { retry: 3 }, surviving);
  expect(await stored()).toEqual([33, 3]);
});

test('an isolation level holds for its transaction alone', async () => {
  const db = target.connect({}, { max: 1 });
  const seesOthers = (isolation?) =>
    db.transaction(
      async () => {
        const before = await db.from(counters).sum('n');
        await plainMysql(target.url, 'update counters set n = n + 1');
        return (await db.from(counters).sum('n')) !== before;
      },
      { isolation },
    );
  expect([
    await seesOthers('read committed'),
    await seesOthers(),
    await seesOthers('repeatable read'),
  ]).toEqual([true, false, false]);
});

test('a lock that does not come in time is a LockTimeout', async () => {
  const [db, other] = [target.connect(), target.connect()];
  await db.transaction(async () => {
    await db.from(counters).where({ id: 1 }).forUpdate().all();
    await expect(other.from(counters).forUpdate({ nowait: true }).all()).rejects.toThrow(LockTimeout);
    expect(await other.from(counters).forUpdate({ skipLocked: true }).pluck('id')).toEqual([2]);
  });
});

test('nothing that would commit is sent inside a transaction', async () => {
  const db = target.connect();
  const statements = [
    'create table more (n int)',
    '/* first */ ALTER TABLE counters ADD x int',
    '/*!50001 drop table counters */',
    'select 1; truncate counters',
    'rename table counters to other',
    'lock tables counters write',
    'analyze table counters',
    'set autocommit = 1',
    'flush tables',
    "# it's a comment\ncreate index i on counters (n)",
    "prepare s from 'drop table counters'",
  ];
  await db.transaction(async () => {
    await db.from(counters).everyRow().update({ n: 5 });
    for (const text of statements) await expect(db.run(text), text).rejects.toThrow(UnsupportedError);
    await expect(db.query(sql`optimize table counters`).all()).rejects.toThrow(UnsupportedError);
    await expect(db.from(counters).truncate({ restartIdentity: true })).rejects.toThrow(UnsupportedError);
    await db.run('create temporary table scratch (n int); select 1 into @one; drop temporary table scratch');
    await db.from(counters).truncate();
    throw new Rollback();
  });
  expect(await stored()).toEqual([0, 0]);
});

test('a procedure that commits is noticed', async () => {
  const db = target.connect();
  await db.run(`create procedure done() begin
      if (select case when true then 1 end) then update counters set n = 1; end if; commit;
    end;
    create trigger capped before update on counters for each row if new.n > 9 then set new.n = 9; end if; do 1`);
  await expect(db.transaction(() => db.run('call done()'))).rejects.toThrow(/ended the transaction/);
});

test('a rollback that a MyISAM table ignores does not pass in silence', async () => {
  await plainMysql(target.url, 'alter table counters engine MyISAM');
  const db = target.connect();
  const warned = new Promise((resolve) => process.once('warning', resolve));
  await db.transaction(() =>
    db
      .from(counters)
      .everyRow()
      .update({ n: 5 })
      .then(() => Promise.reject(new Rollback())),
  );
  expect((await warned).message).toMatch(/could not be rolled back/);
  expect(await stored()).toEqual([5, 5]);
});

test('a lock reaches the rows of a subquery, or is refused', async () => {
  const db = target.connect();
  const rows = db.from(counters);
  await db.transaction(async () => {
    await rows.where({ id: 1 }).fromSelf().fromSelf().forUpdate().all();
    expect(await db.outsideTransaction(() => rows.forUpdate({ skipLocked: true }).pluck('id'))).toEqual([2]);
  });
  await expect(rows.union(rows).forUpdate().all()).rejects.toThrow(UnsupportedError);
});
