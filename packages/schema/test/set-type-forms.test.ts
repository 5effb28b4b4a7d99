import { schema } from '@relset/schema';
import { and, col, now, sql, t, table } from '@relset/sql-ast';
import { eachDatabase, sqliteTarget } from '@relset/testing';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';

const AT = new Date('2031-03-09T10:30:00.250Z');
const ID = '0a1b2c3d-0000-4000-8000-00000000abcd';
const flag = t.boolean().storedAs('t/f');
const millis = t.timestamp().storedAs('epoch-milliseconds');
const seconds = t.timestamp().storedAs('epoch-seconds');
const exact = t.timestamp({ as: 'string' });

eachDatabase('setType with stored forms', (target) => {
  test.each([
    [t.text(), '2031-03-09 10:30:00.123456+00', exact, '2031-03-09T10:30:00.123456Z'],
    [
      t.text(),
      '2031-03-09T12:30:00.123456+02:00',
      exact.storedAs('epoch-seconds'),
      '2031-03-09T10:30:00.123456Z',
    ],
    [t.text(), '10:30:00.123456', t.time(), '10:30:00.123456'],
    [exact, '2031-03-09T10:30:00.123456Z', t.time(), '10:30:00.123456'],
    [t.timestamp({ zone: false }), AT, t.text(), '2031-03-09 10:30:00.25'],
    [t.timestamp(), AT, millis, AT],
    [t.timestamp(), AT, t.timestamp().storedAs('iso'), AT],
    [t.timestamp().storedAs('iso-offset'), AT, t.timestamp(), AT],
    [millis, AT, t.timestamp(), AT],
    [millis, AT, seconds, AT],
    [seconds, AT, millis, AT],
    [seconds, AT, t.date(), '2031-03-09'],
    [millis, AT, t.date().storedAs('epoch-milliseconds'), '2031-03-09'],
    [millis, AT, t.text(), '2031-03-09 10:30:00.25+00'],
    [t.date().storedAs('epoch-seconds'), '2031-03-09', t.text(), '2031-03-09'],
    [t.date().storedAs('epoch-seconds'), '2031-03-09', t.date(), '2031-03-09'],
    [t.time(), '10:30:00.5', t.time().storedAs('dummy-date'), '10:30:00.5'],
    [t.time().storedAs('dummy-date'), '10:30:00', t.time(), '10:30:00'],
    [t.time().storedAs('dummy-date'), '10:30:00', t.text(), '10:30:00'],
    [flag, true, t.boolean(), true],
    [flag, true, t.integer(), 1],
    [flag, false, t.text(), 'false'],
    [t.boolean(), true, flag, true],
    [t.text(), 'no', flag, false],
    [t.uuid(), ID, t.uuid().storedAs('hex'), ID],
    [t.uuid().storedAs('hex'), ID, t.uuid().storedAs('uppercase'), ID],
    [t.uuid().storedAs('hex'), ID, t.text(), ID],
  ])('converts values and defaults (%#)', async (from, value, to, expected) => {
    const db = target.connect().use(schema());
    const before = table('x', { v: from.default(value as never) });
    await db.createTable(before);
    await db.from(before).insertMany([{}]);
    await db.alterTable(before, (a) => a.setType('v', to));
    const after = db.from(table('x', { v: to }));
    await db.run(`insert into x ${target.kind === 'mysql' ? 'values ()' : 'default values'}`);
    expect(await after.where({ v: expected as never }).pluck('v')).toEqual([expected, expected]);
  });

  test('converts what `using` gives', async () => {
    const db = target.connect().use(schema());
    const x = table('x', { v: millis });
    await db.createTable(x);
    await db.from(x).insertMany([{ v: AT }]);
    await db.alterTable(x, (a) => a.setType('v', seconds, { using: x.v.plus({ days: 1 }) }));
    expect(await db.from(table('x', { v: seconds })).pluck('v')).toEqual([new Date(+AT + 86_400_000)]);
  });
});

describe('setType on what other programs stored in SQLite', () => {
  const target = sqliteTarget();

  async function holding(column: string, value: string | number) {
    const db = target.connect().use(schema());
    await db.run(`create table x (v ${column}); insert into x (v) values (${value})`);
    return { db, stored: () => db.query(sql`select +v as v from x`).pluck('v') };
  }

  test.each([
    ['boolean', "'t'", t.boolean(), 1],
    ['boolean', "'f'", t.integer(), 0],
    ['boolean', "'f'", t.text(), 'false'],
    ['datetime', +AT, t.bigint(), +AT],
    ['datetime', +AT, millis, +AT],
    ['integer', +AT, millis, +AT],
    ['datetime', "'2031-03-09T12:30:00.123456+02:00'", t.timestamp(), '2031-03-09 10:30:00.123456'],
    ['datetime', "'2031-03-09 10:30:00.000000'", t.timestamp(), '2031-03-09 10:30:00.000000'],
    ['datetime', "'2031-03-09T01:00:00+02:00'", t.date(), '2031-03-08'],
    ['datetime', "'soon'", t.text(), 'soon'],
  ])('needs no definition for %s %s (%#)', async (column, value, to, expected) => {
    const { db, stored } = await holding(column, value);
    await db.alterTable('x', (a) => a.setType('v', to));
    expect(await stored()).toEqual([expected]);
  });

  test.each([
    [+AT, t.timestamp()],
    [+AT, t.date()],
    [+AT, t.text()],
    [+AT, t.boolean()],
    [+AT, seconds],
    [1_930_818_600, millis],
    [2_462_934.9375, seconds],
    ["'2031-02-30 10:00:00'", millis],
    ["'soon'", millis],
  ])('refuses %s by name where it would have to guess (%#)', async (value, to) => {
    const { db, stored } = await holding('datetime', value);
    const before = await stored();
    await expect(db.alterTable('x', (a) => a.setType('v', to))).rejects.toThrow(/"v" in "x"/);
    expect(await stored()).toEqual(before);
  });

  test('refuses a definition that already has the new unit', async () => {
    const { db } = await holding('datetime', 1_930_818_600);
    const change = db.alterTable(table('x', { v: millis }), (a) => a.setType('v', millis));
    await expect(change).rejects.toThrow("do not look like 'epoch-milliseconds'");
  });

  test('refuses a computed default of an unknown unit, also without rows', async () => {
    const db = target.connect().use(schema());
    await db.run('create table x (v datetime default (unixepoch()))');
    for (const to of [millis, t.timestamp()])
      await expect(db.alterTable('x', (a) => a.setType('v', to))).rejects.toThrow(/"v" in "x"/);
  });

  test.each([
    "create unique index live on x (n) where v = 't'",
    "create view live as select n from x where x.v = 't'",
    "alter table x add column live as (v = 't')",
  ])('refuses to change a form under other SQL: %s', async (statement) => {
    const { db, stored } = await holding('boolean, n integer', "'t'");
    await db.run(statement);
    const change = db.alterTable('x', (a) => a.setType('v', t.boolean()));
    await expect(change).rejects.toThrow(/"live" was written for the old one/);
    expect(await stored()).toEqual(['t']);
  });

  test.each([
    [t.timestamp(), millis],
    [millis, seconds],
    [seconds, t.timestamp()],
    [millis, t.timestamp().storedAs('iso')],
  ])('leaves a default of now() that other programs can compute (%#)', async (from, to) => {
    const db = target.connect().use(schema());
    const x = table('x', { v: from.default(now()) });
    await db.createTable(x);
    await db.alterTable(x, (a) => a.setType('v', to));
    const other = new Sqlite(target.url);
    other.exec('insert into x default values');
    other.close();
    const recent = and(
      col('v').gt(new Date(Date.now() - 60_000)),
      col('v').lt(new Date(Date.now() + 60_000)),
    );
    expect(
      await db
        .from(table('x', { v: to }))
        .where(recent)
        .pluck('v'),
    ).toHaveLength(1);
  });
});
