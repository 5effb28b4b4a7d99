import { postgres } from '@relset/adapter-pg';
import { connect, Rollback } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { startPostgres } from '@relset/testing/servers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { notes } from './music.js';

describe('a streaming replica and two shards', () => {
  let primary, replica, db, shardUrls;
  const log = [];
  const recovering = () => db.select({ value: sql`pg_is_in_recovery()` });
  const ids = (server) => db.from(notes).server(server).order('id').pluck('id');

  beforeAll(async () => {
    primary = await startPostgres();
    shardUrls = { eu: await primary.createDatabase(), us: await primary.createDatabase() };
    replica = await primary.startReplica();
    const euReplica = new URL(shardUrls.eu);
    euReplica.port = new URL(replica.url).port;
    db = connect(postgres(primary.url), {
      replicas: [postgres(replica.url)],
      shards: {
        eu: { primary: postgres(shardUrls.eu), replicas: [postgres(euReplica.href)] },
        us: postgres(shardUrls.us),
      },
      log: (event) => log.push(event.server),
    });
    for (const name of ['primary', 'eu', 'us'])
      await db.withServer(name, () => db.run('create table notes (id integer primary key)'));
  });

  afterAll(async () => {
    await db?.close();
    await replica?.stop();
    await primary?.stop();
  });

  test('plain reads go to the replica, and see writes once they arrive', async () => {
    await db.from(notes).insert({ id: 1 });
    expect(await recovering().get()).toBe(true);
    await expect.poll(() => db.from(notes).pluck('id'), { timeout: 15_000 }).toEqual([1]);
    expect(log.at(-1)).toBe('replica');
  });

  test('locking reads, your own SQL and transactions go to the primary', async () => {
    const locked = db.from(notes).forUpdate().select('id');
    expect(
      await db
        .from(notes)
        .where({ id: locked })
        .get(sql`pg_is_in_recovery()`),
    ).toBe(false);
    expect(await db.query(sql`select pg_is_in_recovery()`).get()).toBe(false);
    expect(await db.transaction(() => recovering().server('replica').get())).toBe(false);
  });

  test('server and withServer choose, and the dataset has the last word', async () => {
    expect(await recovering().server('primary').get()).toBe(false);
    expect(
      await db.withServer('primary', () =>
        Promise.all([recovering().get(), recovering().server('replica').get()]),
      ),
    ).toEqual([false, true]);
    await db.withServer('replica', async () => {
      expect(await db.query(sql`select pg_is_in_recovery()`).get()).toBe(true);
      await db.from(notes).insert({ id: 2 });
    });
    expect(await ids('primary')).toEqual([1, 2]);
    expect(() => db.from(notes).server('ue')).toThrow(/no server "ue"/);
  });

  test('each shard has its own rows, transactions and replicas', async () => {
    await db.from(notes).server('eu').insert({ id: 10 });
    await db.withServer('us', () =>
      db.transaction(async () => {
        await db.from(notes).insert({ id: 20 });
        await db.from(notes).server('eu').insert({ id: 11 });
        expect(await ids('us')).toEqual([20]);
        throw new Rollback();
      }),
    );
    expect(await ids('us')).toEqual([]);
    await expect.poll(() => ids('eu'), { timeout: 15_000 }).toEqual([10, 11]);
    expect(log.at(-1)).toBe('eu replica');
    const many = Array.from({ length: 60_001 }, (_, id) => ({ id: id % 60_000 }));
    await expect(db.from(notes).server('us').insertMany(many)).rejects.toThrow();
    expect(await ids('us')).toEqual([]);
  });

  test("a shard's dataset is never read from another server", async () => {
    const [main, us] = [db.from(notes).server('primary'), db.from(notes).server('us')];
    await us.insert({ id: 30 });
    expect(await db.from(us).pluck('id')).toEqual([30]);
    expect(await us.union(us).where({ id: us }).count()).toBe(1);
    expect(await us.fromSelf().server('primary').count()).toBe(2);
    const mixed = [
      main.union(us),
      main.where({ id: us }),
      main.crossJoin(us.as('other')),
      db.from('other').join(us, true),
      db.with('other', us),
    ];
    for (const dataset of mixed) await expect(dataset.all()).rejects.toThrow(/belongs to the server "us"/);
    await expect(main.insertFrom(us)).rejects.toThrow(/belongs to the server "us"/);

    const streamed = [];
    for await (const { id } of db.withServer('us', () => db.from(notes).stream())) streamed.push(id);
    expect(streamed).toEqual([30]);
  });

  test('a dead replica is passed over, and used again when it is back', async () => {
    await replica.shutdown();
    expect([await recovering().get(), await recovering().get()]).toEqual([false, false]);
    expect(log.slice(-3)).toEqual(['replica', 'primary', 'primary']);
    await replica.start();
    await expect.poll(() => recovering().get(), { timeout: 20_000, interval: 200 }).toBe(true);
  });
});
