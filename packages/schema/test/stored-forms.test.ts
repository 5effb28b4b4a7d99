import { schema } from '@relset/schema';
import { and, check, col, index, not, now, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, type Target } from '@relset/testing';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';

const DAY = 86_400_000;
const AT = new Date('2031-03-09T10:30:00.250Z');
const ID = '0a1b2c3d-0000-4000-8000-00000000abcd';
const flag = t.boolean().storedAs('t/f');
const millis = t.timestamp().storedAs('epoch-milliseconds');

/** Runs SQL as another program would: on SQLite, without the functions that the adapter defines. */
async function runElsewhere(target: Target, text: string) {
  if (target.kind !== 'sqlite') return void (await target.connect().run(text));
  const handle = new Sqlite(target.url);
  try {
    handle.exec(text);
  } finally {
    handle.close();
  }
}

eachDatabase('DDL with stored forms', (target) => {
  const connect = () => target.connect().use(schema());

  const types = {
    day: t.date(),
    epochDay: t.date().storedAs('epoch-milliseconds'),
    seconds: t.timestamp().storedAs('epoch-seconds'),
    iso: t.timestamp().storedAs('iso'),
    later: t.timestamp(),
    laterMillis: millis,
    opens: t.time().storedAs('dummy-date'),
    active: flag,
    key: t.uuid().storedAs('hex'),
  };
  const defaults = {
    day: now(),
    epochDay: now(),
    seconds: now(),
    iso: now(),
    later: now().plus({ days: 30 }),
    laterMillis: now().plus({ days: 30 }),
    opens: '10:30:00',
    active: false,
    key: ID,
  };
  const names = Object.keys(types) as (keyof typeof types)[];
  const plain = table('x', { n: t.integer(), ...types });
  const defaulted = (name: keyof typeof types) => types[name].default(defaults[name] as never);

  test.each(['createTable', 'addColumn', 'setDefault', 'setDefault by name'])(
    '%s gives defaults that another program can use',
    async (way) => {
      const db = connect();
      if (way === 'createTable') {
        const columns = Object.fromEntries(names.map((name) => [name, defaulted(name)]));
        await db.createTable(table('x', { n: t.integer(), ...columns }));
      } else if (way === 'addColumn') {
        await db.run('create table x (n integer); insert into x values (0)');
        await db.alterTable('x', (a) => names.forEach((name) => a.addColumn(name, defaulted(name))));
      } else {
        await db.createTable(plain);
        const moments = { seconds: AT, iso: AT, later: AT, laterMillis: AT };
        const days = { day: '2031-03-09', epochDay: '2031-03-09' };
        await db
          .from(plain)
          .insertMany([{ n: 0, ...days, ...moments, opens: '09:00:00', active: true, key: ID }]);
        // Only a definition shows that char(32) holds a uuid.
        await db.alterTable(plain, (a) => a.setDefault('key', ID));
        await db.alterTable(way === 'setDefault' ? plain : 'x', (a) =>
          names.slice(0, -1).forEach((name) => a.setDefault(name, defaults[name])),
        );
      }
      const start = Date.now();
      await runElsewhere(target, 'insert into x (n) values (1)');
      const row = await db.from(plain).where({ n: 1, active: false }).firstOrThrow();
      const today = [start, Date.now()].map((time) => new Date(time).toISOString().slice(0, 10));
      expect(today).toContain(row.day);
      expect(row).toMatchObject({ epochDay: row.day, opens: '10:30:00', key: ID });
      for (const time of [+row.seconds, +row.iso, +row.later - 30 * DAY, +row.laterMillis - 30 * DAY])
        expect(Math.abs(time - start)).toBeLessThan(60_000);
    },
  );

  test('a generated column has the type and form of its column', async () => {
    const db = connect();
    const x = table('x', {
      at: t.timestamp(),
      n: t.integer(),
      day: t.date().generated(col('at')),
      epoch: millis.generated(col('at')),
      big: flag.generated(col('n').gt(1)),
    });
    await db.createTable(x);
    await db.from(x).insertMany([{ at: AT, n: 2 }]);
    expect(await db.from(x).first()).toMatchObject({
      day: '2031-03-09',
      epoch: AT,
      big: true,
    });
  });

  test.each([
    ['alone', col('active'), true],
    ['negated', not(col('active')), false],
    ['among others', and(col('active'), col('n').gt(0)), true],
  ])("a 't/f' column is a condition %s", async (_, condition, passes) => {
    const db = connect();
    const columns = { n: t.integer(), active: flag };
    const x = table('x', columns, { constraints: () => [check(condition)] });
    const y = table('y', columns, { constraints: () => [index(['n'], { unique: true, where: condition })] });
    await db.createTable(x);
    await db.createTable(y);
    const [yes, no] = passes ? ["'t'", "'f'"] : ["'f'", "'t'"];
    await runElsewhere(target, `insert into x values (1, ${yes})`);
    await expect(runElsewhere(target, `insert into x values (1, ${no})`)).rejects.toThrow(/check/i);
    await runElsewhere(target, `insert into y values (1, ${yes}), (1, ${no}), (1, ${no})`);
    await expect(runElsewhere(target, `insert into y values (1, ${yes})`)).rejects.toThrow(/unique/i);
    await db.alterTable(x, (a) => a.dropConstraint(check(condition)));
    await db.from(x).insert({ n: 1, active: !passes });
    expect(await db.from(x).count()).toBe(2);
  });

  test('a join table stores keys as their tables do', async () => {
    const db = connect();
    const a = table('a', { id: t.uuid().storedAs('hex').primaryKey() });
    const b = table('b', { id: t.id() });
    await db.createTable(a);
    await db.createTable(b);
    await db.createJoinTable({ aId: a, bId: b });
    expect((await db.columns('a_b'))[0]!.type).toBe((await db.columns(a))[0]!.type);
  });

  const row = { at: AT, active: false, key: ID, opens: '10:30:00' };
  const usual = { at: t.timestamp(), active: t.boolean(), key: t.uuid(), opens: t.time() };
  const formed = { at: millis, active: flag, key: types.key, opens: types.opens };
  const others = { ...usual, at: types.seconds, key: t.uuid().storedAs('uppercase') };

  async function holding(columns: typeof usual) {
    const db = connect();
    const source = table('source', columns);
    await db.createTable(source);
    await db.from(source).insertMany([row]);
    return { db, rows: db.from(source) };
  }

  test('a table from a query, without a definition, has the usual forms', async () => {
    const { db, rows } = await holding(formed);
    await db.createTable('copy', { as: rows });
    expect(await db.from('copy').where({ at: AT, active: false }).all()).toEqual([row]);
  });

  test.each([
    [formed, usual],
    [usual, formed],
    [formed, formed],
    [formed, others],
  ])('a table or view from a query has the forms of its definition (%#)', async (from, to) => {
    const { db, rows } = await holding(from);
    await db.createTable(table('copy', to), { as: rows });
    await db.createView(table('seen', to), rows);
    for (const name of ['copy', 'seen'])
      expect(await db.from(table(name, to)).where(row).all()).toEqual([row]);
  });

  test('so has one from hand-written SQL', async () => {
    const { db } = await holding(usual);
    await db.createTable(table('copy', formed), { as: sql`select * from source` });
    await db.createView(table('seen', formed), sql`select * from source`);
    for (const name of ['copy', 'seen'])
      expect(await db.from(table(name, formed)).where(row).all()).toEqual([row]);
  });

  test('a view filters columns in their forms, for other programs too', async () => {
    const { db, rows } = await holding(formed);
    await db.createView('seen', rows.where({ active: false, key: ID }).where(col('at').gte(AT)));
    await runElsewhere(target, 'select * from seen');
    expect(await db.from(table('seen', formed)).all()).toEqual([row]);
  });
});
