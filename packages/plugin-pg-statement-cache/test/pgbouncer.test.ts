import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { postgresTarget, startPgBouncer } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { ITEMS, items, onServer, shape, times } from './support.js';

const target = postgresTarget();

/** Gives a function that connects a client of a new PgBouncer in transaction mode. */
async function pooler(poolSize: number) {
  await target.connect().run(ITEMS);
  const { url, stop } = await startPgBouncer(target.url, { poolSize });
  onTestFinished(stop);
  return (max = 1) => {
    const db = connect(postgres({ url, max }));
    onTestFinished(() => db.close());
    return db;
  };
}

test.each(['without the plugin', 'switched off', 'with the plugin'])(
  'many clients on few sessions get their own results, %s',
  async (mode) => {
    const plain = (await pooler(3))(8);
    const db =
      mode === 'without the plugin'
        ? plain
        : plain.use(statementCache({ enabled: mode !== 'switched off', maxSize: 5 }));
    await Promise.all(
      Array.from({ length: 8 }, (_, worker) =>
        times(25, async (round) => {
          expect(await shape(db, (worker + round) % 4)).toBe((worker + round) % 4);
          await db.from(items).insert({ name: 'out' });
          await db.transaction(async () =>
            expect((await db.from(items).insert({ name: `w${worker}` })).name).toBe(`w${worker}`),
          );
        }),
      ),
    );
    expect(await plain.from(items).count()).toBe(403);
    expect((await onServer(plain)).length > 0).toBe(mode === 'with the plugin');
  },
);

test('two clients of one session never use one name for two texts', async () => {
  const client = await pooler(1);
  const [a, b] = [client().use(statementCache()), client().use(statementCache())];
  await times(4, async () => {
    expect([await shape(a, 1), await shape(b, 2), await shape(a, 3), await shape(b, 3)]).toEqual([
      1, 2, 3, 3,
    ]);
  });
  expect((await onServer(client())).map(({ text }) => text)).toEqual(
    [1, 2, 3].map((n) => `select ${n} as n`),
  );
  await a.statementCache.clear();
  expect(await onServer(client())).toMatchObject([{ text: 'select 2 as n' }]);
  expect([await b.transaction(() => shape(b, 3)), await shape(b, 3)]).toEqual([3, 3]);
});

test('a statement that another client prepared again after a migration is read with its new columns', async () => {
  const client = await pooler(1);
  const [a, b] = [client().use(statementCache()), client().use(statementCache())];
  const read = (db: typeof a) => db.from('items').where({ id: 1 }).first();
  await times(3, () => Promise.all([read(a), read(b)]));
  await target.connect().run('alter table items rename column name to title');
  expect([await read(a), await read(b)]).toEqual([
    { id: 1, title: 'a' },
    { id: 1, title: 'a' },
  ]);
});
