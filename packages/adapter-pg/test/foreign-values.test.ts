import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { col, now, row, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';

const target = postgresTarget();

test.each([3, 10, 1500])(
  '%i values of a type whose arrays have no commas are inserted and found',
  async (length) => {
    const db = target.connect();
    await db.run('create table shapes (id integer, outline box, pair integer[])');
    const shapes = table('shapes', {
      id: t.integer(),
      outline: t.custom('box'),
      pair: t.custom('integer[]'),
    });
    const rows = Array.from({ length }, (_, id) => ({
      id,
      outline: `(${id + 1},1),(0,0)`,
      pair: `{${id},1}`,
    }));
    expect(await db.from(shapes).insertMany(rows)).toBe(length);
    expect(await db.from('shapes').insertMany(rows.map(({ outline }) => ({ outline })))).toBe(length);
    const others = rows.slice(1);
    const own = db.from(shapes).exclude({ id: null });
    for (const name of ['outline', 'pair'])
      expect(await own.where({ [name]: others.map((each) => each[name]) }).count()).toBe(length - 1);
    expect(
      await own.where(row(shapes.id, shapes.pair).in(others.map(({ id, pair }) => [id, pair]))).count(),
    ).toBe(length - 1);
  },
);

test('an array of enums that was read without a definition can be written back', async () => {
  const db = target.connect();
  await db.run(
    `create type tone as enum ('low', 'high'); create table tunes (tones tone[]); insert into tunes values ('{low,high}')`,
  );
  const tune = await db.from('tunes').first();
  await db.from('tunes').insert(tune);
  await db.from('tunes').insert({ tones: ['low', 'high'] });
  expect(await db.from('tunes').where(tune).count()).toBe(3);
});

test('the mean of intervals is an interval', async () => {
  const db = target.connect();
  await db.run(`create table laps (took interval); insert into laps values ('1 hour'), ('3 hours')`);
  expect(await db.from(table('laps', { took: t.custom('interval') })).avg('took')).toBe('02:00:00');
});

test('dates are computed in UTC in a session of another time zone', async () => {
  const pool = new pg.Pool({ connectionString: target.url, options: '-c TimeZone=America/New_York' });
  onTestFinished(() => pool.end());
  const db = connect(postgres({ pool }));
  // The clocks there go forward in the day after this.
  await db.run(
    `create table visits as select timestamptz '2031-03-09 01:00Z' as at, date '2031-03-09' as day`,
  );
  const visits = table('visits', { at: t.timestamp(), day: t.date() });
  const { at, day } = visits;
  expect(
    await db
      .from(visits)
      .pluck(
        at.plus({ days: 1 }),
        at.startOf('day'),
        at.extract('hour'),
        at.cast(t.date()),
        at.cast(t.text()),
        at.gt(day),
      ),
  ).toEqual([
    [
      new Date('2031-03-10T01:00Z'),
      new Date('2031-03-09T00:00Z'),
      1,
      '2031-03-09',
      '2031-03-09 01:00:00+00',
      true,
    ],
  ]);
});

test('columns without a zone or a definition are at UTC in every session', async () => {
  const db = target.connect();
  await db.run(
    `create table logs (at timestamp, day date); insert into logs values ('2031-03-08 23:30', '2031-01-31')`,
  );
  const later = await db.transaction(async () => {
    await db.run(`set local timezone = 'America/New_York'`);
    return db.from('logs').pluck(col('at').plus({ days: 1 }), col('day').plus({ days: 1 }));
  });
  expect(later).toEqual([[new Date('2031-03-09T23:30Z'), new Date('2031-02-01T00:00Z')]]);
});

test('indexes serve a remainder and a date beside the present, and times subtract to an interval', async () => {
  const db = target.connect();
  await db.run(`create table jobs (n integer, due date, at time); insert into jobs values (1, now(), '00:00');
    create index by_shard on jobs ((n % 10)); create index by_due on jobs (due)`);
  const jobs = table('jobs', { n: t.integer(), due: t.date(), at: t.time() });
  await db.transaction(async () => {
    await db.run('set local enable_seqscan = off');
    expect(await db.from(jobs).where(jobs.n.mod(10).eq(1)).explain()).toMatch(/by_shard/);
    expect(await db.from(jobs).where(jobs.due.lt(now())).explain()).toMatch(/Index Cond: \(due/);
  });
  expect(await db.from(jobs).get(jobs.at.minus('10:00:00'))).toBe('-10:00:00');
});
