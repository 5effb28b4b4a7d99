import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect as dial, createServer, type Socket } from 'node:net';
import { postgres } from '@relset/adapter-pg';
import { connect, ConnectionError, LockTimeout, Rollback, UsageError } from '@relset/dataset';
import { pgExtensions } from '@relset/pg-extensions';
import { sql } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { column, type Db, open, rows, until } from './support.js';

const target = postgresTarget();
let db: Db;
beforeEach(() => void (db = open(target)));

test('the server tells its version, types and features', async () => {
  const version = await db.serverVersion();
  expect([String(version)]).toEqual(await column(db, 'show server_version_num'));
  expect(await db.supports('json table')).toBe(version >= 170000);
  expect(await db.supports('prepared transactions')).toBe(true);
  await expect(db.supports('magic' as any)).rejects.toThrow(/must be one of/);
  await db.transaction(async () => {
    const answers = [];
    for (const type of ['no such thing', '', 'hstore', 'int[]', 'varchar(3)'])
      answers.push(await db.typeSupported(type));
    expect(answers).toEqual([false, false, false, true, true]);
  });
});

test('locks shows who holds and who waits, as a dataset', async () => {
  await db.run('create table a (n int)');
  const onA = db.locks().where({ relation: 'a' });
  let read: unknown;
  await db.transaction(async () => {
    await db.run('lock table a');
    read = db.outsideTransaction(() => db.from('a').all());
    await until(async () => (await onA.count()) === 2);
    const [waiter, holder] = await onA.order('granted').all();
    expect(holder).toMatchObject({
      type: 'relation',
      schema: 'public',
      mode: 'AccessExclusiveLock',
      blockedBy: [],
    });
    expect(waiter).toMatchObject({ granted: false, blockedBy: [holder!.pid] });
  });
  await read;
});

describe('advisory locks', () => {
  const held = () => db.locks().where({ type: 'advisory', granted: true }).count();

  test.each([[7], [-(2n ** 63n)], ['report'], [[1, -2] as const]])(
    'the key %s excludes others until the work ends',
    async (key) => {
      const other = open(target);
      const result = await db.withAdvisoryLock(key, async () => {
        await expect(other.withAdvisoryLock(key, () => {}, { nowait: true })).rejects.toThrow(LockTimeout);
        await expect(other.withAdvisoryLock(key, () => {}, { timeout: 20 })).rejects.toThrow(LockTimeout);
        expect(await other.transaction(() => other.tryAdvisoryLock(key))).toBe(false);
        expect(await other.transaction(() => other.tryAdvisoryLock('another'))).toBe(true);
        return await held();
      });
      expect([result, await held()]).toEqual([1, 0]);
    },
  );

  test('holders take turns, unless they share', async () => {
    await db.run('create table counter as select 0 as n');
    const add = async () =>
      db
        .from('counter')
        .everyRow()
        .update({ n: Number(await db.from('counter').get('n')) + 1 });
    await Promise.all([1, 2, 3, 4].map(() => db.withAdvisoryLock(1, add)));
    expect(await db.from('counter').get('n')).toBe(4);
    const shared = { shared: true };
    expect(await db.withAdvisoryLock(1, () => open(target).withAdvisoryLock(1, held, shared), shared)).toBe(
      2,
    );
  });

  test('no lock outlives failed work or a failed transaction', async () => {
    const failing = () => db.withAdvisoryLock(1, () => db.run('select 1 / 0'));
    await expect(failing()).rejects.toThrow(/division/);
    await expect(db.transaction(failing)).rejects.toThrow(/division/);
    expect(await db.transaction(() => db.advisoryLock(2).then(held))).toBe(1);
    expect(await held()).toBe(0);
  });

  test('a lock that would end at once, a lost one and a bad key are errors', async () => {
    await expect(db.advisoryLock(1)).rejects.toThrow(/none is open/);
    await expect(db.withAdvisoryLock(1, () => db.run('select pg_advisory_unlock_all()'))).rejects.toThrow(
      /was lost/,
    );
    for (const key of [1.5, 2n ** 63n, [1, 2 ** 31], undefined]) {
      await expect(db.withAdvisoryLock(key as any, () => {})).rejects.toThrow(/advisory key/);
    }
  });
});

test('settings drive row-level security, nest, and never outlive their scope', async () => {
  db = open(target, { max: 1 });
  await db.run(`create table notes as select * from (values ('1'), ('2'), ('x''')) v (tenant); grant all on notes to pg_monitor;
    alter table notes enable row level security; create policy own on notes using (tenant = current_setting('app.tenant'))`);
  const visible = () => db.from('notes').pluck('tenant');
  await db.withSettings({ role: 'pg_monitor', 'app.tenant': 1 }, async () => {
    expect(await db.withSettings({ 'app.tenant': "x'" }, visible)).toEqual(["x'"]);
    await db.withSettings({ 'app.tenant': 2 }, () => Promise.reject(new Rollback()));
    expect(await visible()).toEqual(['1']);
  });
  expect(await visible()).toHaveLength(3);
  await db.transaction(async () => {
    expect(await db.withSettings({ role: 'pg_monitor', 'app.tenant': 2, 'app.new': true }, visible)).toEqual([
      '2',
    ]);
    expect(await rows(db, "select count(*), current_setting('app.new') as new from notes")).toEqual([
      { count: 3, new: '' },
    ]);
  });
  await expect(db.withSettings({ 'app.tenant': undefined as any }, visible)).rejects.toThrow(
    /"app.tenant".*undefined/,
  );
});

describe('two-phase commit', () => {
  beforeEach(async () => void (await db.run('create table a (n int)')));
  const insert = (n: number) => db.from('a').insert({ n });

  test('prepared work is listed, and appears only when another connection commits it', async () => {
    const [first, second] = [`'\\${randomUUID()}`, randomUUID()];
    expect(await db.prepareTransaction(first, () => insert(1))).toEqual({ n: 1 });
    await db.prepareTransaction(second, () => insert(2), { isolation: 'repeatable read' });
    const other = open(target);
    expect(await other.preparedTransactions()).toEqual(
      [first, second].map((id) => ({ id, owner: 'postgres', preparedAt: expect.any(Date) })),
    );
    expect(await db.from('a').count()).toBe(0);
    await other.commitPrepared(first);
    await other.rollbackPrepared(second);
    expect([await db.from('a').pluck('n'), await db.preparedTransactions()]).toEqual([[1], []]);
  });

  test('hooks, nesting and a swallowed error leave nothing prepared', async () => {
    const id = randomUUID();
    await expect(
      db.prepareTransaction(id, () => insert(1).then(() => db.afterCommit(() => {}))),
    ).rejects.toThrow(/afterCommit/);
    await expect(db.prepareTransaction(id, () => db.run('select 1 / 0').catch(() => {}))).rejects.toThrow(
      /cannot go on/,
    );
    await expect(db.transaction(() => db.prepareTransaction(id, () => {}))).rejects.toThrow(UsageError);
    await expect(db.transaction(() => db.commitPrepared(id))).rejects.toThrow(UsageError);
    await expect(db.prepareTransaction('x'.repeat(200), () => {})).rejects.toThrow(/199 bytes/);
    expect([await db.from('a').count(), await db.preparedTransactions()]).toEqual([0, []]);
  });
});

describe('decoders', () => {
  test("a decoder by name or OID serves one database, with each shard's own OID", async () => {
    const shard = await target.another();
    await db.createEnum('mood', ['sad']);
    await open(shard).createEnum('mood', ['sad']);
    const own = target.connect({ shards: { east: shard.adapter() } }).use(pgExtensions());
    await own.setDecoder('mood', (text) => text.toUpperCase());
    await own.setDecoder(1700, Number);
    const query = sql`select 'sad'::mood as one, '{sad,null}'::mood[] as many, null::mood as none, 1.50 as n`;
    const decoded = { one: 'SAD', many: ['SAD', null], none: null, n: 1.5 };
    expect([await own.query(query).first(), await own.query(query).server('east').first()]).toEqual([
      decoded,
      decoded,
    ]);
    expect(await db.query(query).first()).toMatchObject({ one: 'sad', n: '1.50' });
  });

  test('a missing type and a domain are refused', async () => {
    await db.run('create domain age as int');
    await expect(db.setDecoder('nothing', String)).rejects.toThrow(/no type nothing/);
    await expect(db.setDecoder('age', String)).rejects.toThrow(/is a domain/);
  });
});

describe('notifications', () => {
  const LISTENERS = "from pg_stat_activity where datname = current_database() and application_name = 'ear'";
  const ear = () => open(target, { applicationName: 'ear' });
  const listeners = async () => (await column(db, `select pid ${LISTENERS}`)).length;

  test('they arrive on their channels when their transaction commits', async () => {
    const heard: string[][] = [];
    const odd = 'Odd "channel"; --';
    await db.listen([odd, 'end'], ({ channel, payload }) => heard.push([channel, payload]));
    await db.transaction(() => db.notify(odd, 'never').then(() => Promise.reject(new Rollback())));
    await db.notify('other', 'unheard');
    await db.transaction(() => db.notify(odd, "it's \\ 日本"));
    await db.notify('end');
    await until(() => heard.length >= 2);
    expect(heard).toEqual([
      [odd, "it's \\ 日本"],
      ['end', ''],
    ]);
  });

  test('a handler runs outside the transaction that began to listen, and its error is reported', async () => {
    const errors: any[] = [];
    const handler = async () => Promise.reject(await db.query(sql`select 1`).get());
    await db.transaction(() => db.listen('c', handler, { onError: (error) => errors.push(error) }));
    await db.notify('c');
    await db.notify('c');
    await until(() => errors.length === 2);
    expect(errors).toEqual([1, 1]);
  });

  test('after a lost connection it listens again, and then says that it may have missed something', async () => {
    const events: unknown[] = [];
    await ear().listen('c', ({ payload }) => events.push(payload), {
      onError: (error) => events.push(error instanceof ConnectionError),
      onMissed: () => db.notify('c', 'back'),
    });
    for (const length of [2, 4]) {
      await rows(db, `select pg_terminate_backend(pid) ${LISTENERS}`);
      await until(() => events.length === length);
    }
    expect(events).toEqual([true, 'back', true, 'back']);
  });

  test('a silent network is noticed, and refused connections are tried again', async () => {
    const url = new URL(target.url);
    const [host, port] = [url.hostname, Number(url.port)];
    const sockets: Socket[] = [];
    let refusals = 0;
    const proxy = createServer((client) => {
      if (refusals-- > 0) return void client.destroy();
      const server = dial(port, host);
      for (const socket of [client, server]) sockets.push(socket.on('error', () => {}));
      client.pipe(server).pipe(client);
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void [proxy.close(), sockets.forEach((socket) => socket.destroy())]);
    await once(proxy, 'listening');
    url.port = String((proxy.address() as any).port);
    await using through = connect(postgres(url.href)).use(pgExtensions());
    let [errors, missed] = [0, 0];
    await through.listen('c', () => {}, {
      heartbeat: 100,
      onError: () => errors++,
      onMissed: () => missed++,
    });
    refusals = 2;
    for (const socket of sockets) socket.unpipe();
    await until(() => missed > 0);
    expect(errors).toBeGreaterThanOrEqual(3);
  });

  test('close, a signal and closing the database each end the connection', async () => {
    const [own, controller] = [ear(), new AbortController()];
    const listener = await own.listen('c', () => {});
    await own.listen('c', () => {}, { signal: controller.signal });
    await own.listen('c', () => {});
    for (const [left, end] of [() => own.close(), () => controller.abort(), () => listener.close()]
      .map((end, left) => [left, end] as const)
      .reverse()) {
      expect(await listeners()).toBe(left + 1);
      await end();
      await until(async () => (await listeners()) === left);
    }
    await expect(own.listen('c', () => {})).rejects.toThrow(ConnectionError);
  });

  test('what PostgreSQL would cut short or refuse is an error', async () => {
    await expect(db.listen('c'.repeat(64), () => {})).rejects.toThrow(/63 bytes/);
    await expect(db.notify('c', 'é'.repeat(4000))).rejects.toThrow(/7999 bytes/);
    await expect(db.notify('c', {} as any)).rejects.toThrow(/must be text/);
  });
});
