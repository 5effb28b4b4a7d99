import { once } from 'node:events';
import { inspect } from 'node:util';
import { mysql } from '@relset/adapter-mysql';
import { connect, ConnectionError, OutcomeUnknown, StatementTimeout } from '@relset/dataset';
import { sql, UnsupportedError, UsageError } from '@relset/sql-ast';
import { mysqlTarget, plainMysql, runScript } from '@relset/testing';
import { createServer } from 'mysql2';
import { createPool } from 'mysql2/promise';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, numbers, plainRows, running } from './support.js';

const target = mysqlTarget();
const run = (text: string) => plainMysql(target.url, text);
const PATIENT = { timeout: 15_000, interval: 10 };
const started = (text: string) => expect.poll(() => running(target, text), PATIENT).toHaveLength(1);
const fill = (count: number) =>
  run(`create table notes (id int primary key, body text, content blob); set cte_max_recursion_depth = ${count};
    insert into notes with recursive n (i) as (select 1 union all select i + 1 from n where i < ${count}) select i, repeat('x', 200), x'00ff' from n`);

function connected(options) {
  const db = connect(mysql(options));
  onTestFinished(() => db.close());
  return db;
}

describe('options', () => {
  test.each([
    [undefined, /environment variable/],
    [{ url: undefined }, /environment variable/],
    ['postgres://app:hunter2@127.0.0.1/shop', /must look like mysql:/],
    ['mysql://app:hunter2#x@127.0.0.1/shop', /must look like mysql:/],
    ['mariadb://app:hunter2@127.0.0.1/shop', /MariaDB/],
    ['mysql://app:hunter2@127.0.0.1/shop?sslmode=required', /Did you mean "ssl-mode"/],
    [{ host: '127.0.0.1', connectionLimit: 3 }, /"connectionLimit"/],
    [{ host: '127.0.0.1', max: 0 }, /"max"/],
    [{ host: '127.0.0.1', port: '3306' }, /"port"/],
    [{ pool: {} }, /pool of mysql2/],
  ])('%j is refused', (options, message) => {
    expect(() => mysql(options)).toThrow(UsageError);
    expect(() => mysql(options)).toThrow(message);
    expect(() => mysql(options)).not.toThrow(/hunter2/);
  });

  test('a password may come from a function, and shows nowhere', async () => {
    const url = new URL(target.url);
    await run(`create user lee identified by 'hunter2@/'; grant all on ${url.pathname.slice(1)}.* to lee`);
    onTestFinished(() => run('drop user lee'));
    Object.assign(url, { username: 'lee', password: 'hunter2%40%2F' });
    const db = connected(url.href);
    expect(await db.query(sql`select current_user()`).get()).toBe('lee@%');
    expect(
      await connected({ url: target.url, user: 'lee', password: async () => 'hunter2@/' })
        .query(sql`select 1`)
        .get(),
    ).toBe(1);
    const error = await failureOf(connected({ url: url.href, password: 'hunter2' }).run('do 1'));
    expect(error).toMatchObject({ name: 'ConnectionError', code: 'ER_ACCESS_DENIED_ERROR' });
    expect(inspect([db, error, mysql(url.href)], { depth: 9 })).not.toContain('hunter2');
  });

  test.each([
    ['11.8.2-MariaDB', /MariaDB/],
    ['8.0.43', /MySQL 8\.0\.43/],
  ])('a server of version %s is refused by name', async (version, name) => {
    const server = createServer((client) => {
      client.on('error', () => {});
      client.serverHandshake({
        protocolVersion: 10,
        serverVersion: version,
        connectionId: 1,
        statusFlags: 2,
        characterSet: 45,
        capabilityFlags: 0xffffff & ~0x820,
        authCallback: (_, accept) => accept(),
      });
      client.on('query', () => {
        const column = {
          catalog: 'def',
          schema: '',
          table: '',
          orgTable: '',
          name: 'v',
          orgName: '',
          characterSet: 45,
          columnLength: 99,
          columnType: 253,
          flags: 0,
          decimals: 0,
        };
        client.sequenceId = 1;
        client.writeTextResult([{ v: version }], [column]);
      });
    });
    await once(server.listen(0, '127.0.0.1')._server, 'listening');
    onTestFinished(() => server.close());
    const error = await failureOf(
      connected({ host: '127.0.0.1', port: server._server.address().port, user: 'app' }).run('do 1'),
    );
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error.message).toMatch(name);
  });

  test('idle connections do not keep a process alive', async () => {
    const { stdout } =
      await runScript(`import { mysql } from '@relset/adapter-mysql'; import { connect } from '@relset/dataset';
      console.log(await connect(mysql('${target.url}')).run('create table one (n int); insert into one values (1)'));`);
    expect(stdout).toBe('1\n');
  });
});

describe("a user's pool", () => {
  function shared(options = {}) {
    const pool = createPool({ uri: target.url, connectionLimit: 1, ...options });
    onTestFinished(() => pool.end());
    return { pool, db: connected({ pool }) };
  }

  test('gives exact values, and keeps its own settings for its other users', async () => {
    await run(
      'create table notes (id bigint primary key, word varchar(3), at timestamp, price decimal(20,2))',
    );
    const { pool, db } = shared({
      charset: 'latin1',
      flags: ['-FOUND_ROWS'],
      decimalNumbers: true,
      nestTables: false,
      namedPlaceholders: true,
      typeCast: (field) => `cast ${field.string()}`,
      queryFormat: (text) => text.replace('WORD', 'word'),
    });
    await pool.query(
      "set sql_mode = 'NO_BACKSLASH_ESCAPES', time_zone = '+09:00', autocommit = 0, group_concat_max_len = 7",
    );
    const settings = async () =>
      (
        await pool.query(
          "select @@sql_mode, @@time_zone, @@autocommit, @@group_concat_max_len, @@collation_connection, 'é WORD', connection_id()",
        )
      )[0];
    const before = await settings();
    const row = {
      id: 2n ** 62n + 1n,
      word: '😀\\',
      at: new Date('2031-03-09T12:00:00Z'),
      price: '123456789012345678.91',
    };
    expect(await db.from('notes').insert(row)).toEqual(row);
    expect(await settings()).toEqual(before);
    expect(await db.from('notes').everyRow().update({ word: row.word })).toBe(1);
    await expect(db.from('notes').everyRow().update({ word: 'WORD' })).rejects.toThrow(/too long/);
    await db.close();
    expect(await settings()).toEqual(before);
    expect(await plainRows(target, 'select hex(word), unix_timestamp(at) from notes')).toEqual([
      ['F09F98805C', row.at.getTime() / 1000],
    ]);
  });

  test('serves its other users while Relset is busy, and can cancel with every connection taken', async () => {
    const { pool, db } = shared();
    let served = false;
    await db.run('do 1');
    void pool.query('do 1').then(() => (served = true));
    while (!served) await db.run('do 1');
    await expect(
      db
        .query(sql`select sleep(20)`)
        .timeout(30)
        .all(),
    ).rejects.toThrow(StatementTimeout);
    expect(await running(target, 'sleep(20)')).toEqual([]);
  });

  test('that has no free connection fails after a finite wait', async () => {
    const { pool } = shared();
    const held = await pool.getConnection();
    await expect(connected({ pool, acquireTimeout: 50 }).run('do 1')).rejects.toThrow(
      /No connection came free/,
    );
    held.release();
    await pool.query('do 1');
  });
});

describe('cancelling', () => {
  test('stops the statement on the server, and keeps the connection', async () => {
    const db = target.connect({}, { max: 1 });
    const id = () => db.query(sql`select connection_id()`).get();
    const before = await id();
    const controller = new AbortController();
    const failure = failureOf(
      db
        .query(sql`select sleep(20)`)
        .signal(controller.signal)
        .all(),
    );
    await started('sleep(20)');
    controller.abort();
    expect(await failure).toBe(controller.signal.reason);
    expect([await running(target, 'sleep(20)'), await id()]).toEqual([[], before]);
  });

  test('stops a write that waits for a lock', async () => {
    await fill(2);
    const [db, other] = [target.connect(), target.connect({}, { statementTimeout: 100 })];
    await db.transaction(async () => {
      await db.from('notes').where({ id: 2 }).forUpdate().all();
      await expect(other.run('delete from notes')).rejects.toThrow(StatementTimeout);
    });
    expect(await plainRows(target, 'select count(*) from notes')).toEqual([[2]]);
  });

  test('close() ends what outlasts its timeout', async () => {
    const db = target.connect({}, { closeTimeout: 10 });
    const failure = failureOf(db.run('do sleep(21)'));
    await started('sleep(21)');
    await db.close();
    expect(await failure).toBeInstanceOf(ConnectionError);
    await expect.poll(() => running(target, 'sleep(21)'), PATIENT).toEqual([]);
  });
});

describe('a lost connection', () => {
  test('is replaced when it was idle, and leaves the outcome of a running statement open', async () => {
    const db = target.connect({}, { max: 1 });
    await run(`kill ${await db.query(sql`select connection_id()`).get()}`);
    await db.transaction(() => db.run('do 1'));
    const failure = failureOf(db.run('do sleep(20)'));
    await started('sleep(20)');
    await run(`kill ${(await running(target, 'sleep(20)'))[0]}`);
    expect(await failure).toBeInstanceOf(OutcomeUnknown);
    expect(await db.query(sql`select 1`).get()).toBe(1);
  });

  test('fails its transaction, whose later statements go nowhere else', async () => {
    await fill(2);
    const db = target.connect();
    const work = db.transaction(async () => {
      await db.from('notes').where({ id: 1 }).delete();
      await run(`kill ${await db.query(sql`select connection_id()`).get()}`);
      await db.from('notes').where({ id: 2 }).delete();
    });
    await expect(work).rejects.toMatchObject({ name: 'ConnectionError' });
    expect(await plainRows(target, 'select count(*) from notes')).toEqual([[2]]);
  });

  test('is never taken for the end of a stream', async () => {
    await fill(1000);
    const reading = async () => {
      for await (const { id } of target
        .connect()
        .query(sql`select a.id, a.body as lengthy from notes a, notes b`)
        .stream())
        if (id === 7)
          for (const each of await running(target, 'lengthy')) await run(`kill ${each}`).catch(() => {});
    };
    await expect(reading()).rejects.toThrow(ConnectionError);
  });
});

describe('a stream', () => {
  const COUNT = 40_000;
  async function readAll(rows, inside) {
    const seen = [];
    for await (const { id, content } of rows.order('id').stream()) {
      if (seen.push(content.equals(Buffer.from([0, 255])) && id) === 1) await inside();
    }
    expect(seen).toEqual(numbers(COUNT));
  }

  test('lets its loop use the only connection, in a transaction too, and wait for its own locks', async () => {
    await fill(COUNT);
    const [single, db] = [target.connect({}, { max: 1 }), target.connect()];
    const change = (on) => () => on.run('update notes set body = null where id = 2');
    await readAll(single.from('notes'), change(single));
    await single.transaction(() => readAll(single.from('notes'), change(single)));
    await readAll(db.from('notes'), () => db.run('alter table notes add more int'));
  });

  test('that is left early stops on the server, and spares its transaction', async () => {
    await fill(1000);
    const db = target.connect();
    await db.transaction(async () => {
      await db.from('notes').where({ id: 1 }).delete();
      for await (const row of db.query(sql`select a.id as endless from notes a, notes b, notes c`).stream())
        if (row) break;
      expect(await running(target, 'endless')).toEqual([]);
    });
    expect(await plainRows(target, 'select count(*) from notes')).toEqual([[999]]);
  });
});
