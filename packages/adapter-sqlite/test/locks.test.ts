import { setTimeout as sleep } from 'node:timers/promises';
import { LockTimeout, StatementTimeout } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { runScript, spawnScript, sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = sqliteTarget();
const script = (text, more) => ({ text, values: [], shape: null, script: true, ...more });
const HEAD = `
  import { sqlite } from '@relset/adapter-sqlite';
  import { connect } from '@relset/dataset';
  import { sql } from '@relset/sql-ast';`;

async function marks(options) {
  const db = target.connect({}, options);
  await db.run('create table marks (n integer)');
  return [db, db.from('marks')];
}

/** Another adapter on the file, which holds a lock until the returned function is called. */
async function lock(begin = 'begin immediate') {
  const adapter = target.adapter();
  const connection = await adapter.acquire();
  await connection.query(script(begin));
  return () => (connection.release(), adapter.close());
}

test('statements and transactions from outside wait for an open transaction', async () => {
  const [db, rows] = await marks();
  const failing = db.transaction(async () => {
    await rows.insert({ n: 1 });
    await sleep(30);
    throw new Error('undo');
  });
  const [a, , read] = await Promise.allSettled([
    failing,
    rows.insert({ n: 2 }),
    rows.pluck('n'),
    db.transaction(() => rows.insert({ n: 3 })),
  ]);
  expect(a.reason.message).toBe('undo');
  expect(read.value).not.toContain(1);
  expect(await rows.order('n').pluck('n')).toEqual([2, 3]);
});

test('a transaction that waits for work outside itself ends with an explanation', async () => {
  const [db, rows] = await marks({ waitTimeout: 30 });
  const error = await db.transaction(() => db.outsideTransaction(() => rows.count())).catch((error) => error);
  expect(error).toBeInstanceOf(LockTimeout);
  expect(error.message).toMatch(/outsideTransaction.*waitTimeout/);
  expect(await rows.count()).toBe(0);
});

test('a wait for the turn ends with the timeout or the signal of the statement', async () => {
  const adapter = target.adapter();
  const connection = await adapter.acquire();
  const signal = AbortSignal.timeout(5);
  await expect(adapter.query(script('create table a (n)', { signal }))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  await expect(adapter.query(script('create table a (n)', { timeout: 5 }))).rejects.toThrow(StatementTimeout);
  connection.release();
  await expect(connection.query(script('create table a (n)'))).rejects.toThrow('released');
  expect((await adapter.query(script('create table a (n); insert into a values (1)'))).count).toBe(1);
  await adapter.close();
});

test('a wait for the lock of another connection ends with busyTimeout, the timeout or the signal', async () => {
  const [, rows] = await marks({ busyTimeout: 20 });
  const unlock = await lock();
  await expect(rows.insert({ n: 1 })).rejects.toThrow(LockTimeout);
  const patient = target.adapter({ busyTimeout: 600_000 });
  const write = (more) => patient.query(script('insert into marks values (1)', more));
  await expect(write({ timeout: 20 })).rejects.toThrow(StatementTimeout);
  await expect(write({ signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ name: 'TimeoutError' });
  await Promise.all([unlock(), patient.close()]);
  expect(await rows.count()).toBe(0);
});

test.each(['begin immediate', 'begin exclusive', 'begin; select * from marks'])(
  'while writes wait behind "%s", timers run, and then each write happens once',
  async (begin) => {
    const [db, rows] = await marks({ busyTimeout: 600_000 });
    await db.run('create temp table steps (n integer)');
    const unlock = await lock(begin);
    const writes = Promise.all([
      db.run('insert into steps values (1); insert into marks values (1); insert into steps values (2)'),
      target.connect().from('marks').insert({ n: 2 }),
      ((other) => other.transaction(() => other.from('marks').insert({ n: 3 })))(target.connect()),
    ]);
    await sleep(60).then(unlock);
    await writes;
    expect(await rows.order('n').pluck('n')).toEqual([1, 2, 3]);
    expect(await db.from('steps').pluck('n')).toEqual([1, 2]);
  },
);

test('a stream does not lock out another adapter of this process', async () => {
  const [db, rows] = await marks();
  await db.run(
    'with recursive s(n) as (select 1 union all select n + 1 from s limit 5000) insert into marks select n from s',
  );
  const other = target.connect().from('marks');
  let seen = 0;
  for await (const { n } of rows.stream()) if (++seen === n && n === 1) await other.everyRow().delete();
  expect([seen, await rows.count()]).toEqual([5000, 0]);
});

test.each(['delete', 'wal'])(
  'two processes that read and then write both finish (journal: %s)',
  async (mode) => {
    const [db, rows] = await marks({ pragmas: { journal_mode: mode } });
    await db.run('insert into marks values (0)');
    const source = `${HEAD}
    const db = connect(sqlite(${JSON.stringify(target.url)}, { busyTimeout: 20_000, pragmas: { synchronous: 'off' } }));
    console.log('ready');
    await new Promise((resolve) => process.stdin.on('end', resolve).resume());
    for (let i = 0; i < 25; i++) {
      await db.transaction(async () => {
        const [n] = await db.from('marks').pluck('n');
        await new Promise((resolve) => setTimeout(resolve, 1));
        await db.from('marks').everyRow().update({ n: n + 1 });
      });
    }`;
    const both = [spawnScript(source), spawnScript(source)];
    await Promise.all(both.map((one) => one.waitFor('ready')));
    for (const one of both) one.child.stdin.end();
    for (const one of both) expect(await one.exited).toMatchObject({ code: 0, stderr: '' });
    expect(await rows.pluck('n')).toEqual([50]);
  },
);

test('closing rolls back a transaction that never ends, and fails an open stream', async () => {
  await marks();
  const adapter = target.adapter({ waitTimeout: 20 });
  const cursor = await adapter.openCursor({
    text: 'values (1), (2)',
    values: [],
    shape: { columns: [], open: true },
  });
  const connection = await adapter.acquire();
  await connection.query(script('begin; insert into marks values (1)'));
  await adapter.close();
  await expect(connection.query(script('commit'))).rejects.toThrow('closed');
  await expect(cursor.read(5)).rejects.toThrow('closed');
  connection.release();
  expect(
    await target
      .connect()
      .query(sql`select * from marks`)
      .all(),
  ).toEqual([]);
});

test('a stream of more than the heap can hold survives a write in its loop', async () => {
  const { stdout, stderr } = await runScript(
    `${HEAD}
    const db = connect(sqlite());
    const wide = sql\`with recursive s(n) as (select 1 union all select n + 1 from s limit 150000)
      select n, printf('%1000d', n) as padding from s\`;
    let total = 0;
    for await (const { n, padding } of db.query(wide).stream()) {
      if (n === 10) await db.run('create table a (n)');
      total += n + padding.length;
    }
    console.log(total);`,
    { nodeArgs: ['--max-old-space-size=64'] },
  );
  expect([stdout.trim(), stderr]).toEqual([String((150_000 * 150_001) / 2 + 150_000_000), '']);
});
