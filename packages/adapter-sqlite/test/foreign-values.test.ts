import { gt, lt, t, table, ValueError } from '@relset/sql-ast';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = sqliteTarget();

async function holding(declared, type, ...literals) {
  const db = target.connect();
  await db.run(
    `create table things (id integer primary key, v ${declared}); insert into things (v) values ${literals.map((literal) => `(${literal})`)}`,
  );
  const rows = db.from(table('things', { id: t.id(), v: type })).order('id');
  return { db, rows, stored: () => db.from(table('things', { v: t.custom('text') })).pluck('v') };
}

const AT = new Date('2031-03-09T10:30:00.250Z');
const KEY = 'abcdef00-0000-4000-8000-000000000001';

test.each([
  [t.timestamp().storedAs('epoch-milliseconds'), AT, 1930818600250],
  [t.timestamp().storedAs('epoch-seconds'), AT, 1930818600.25],
  [t.timestamp().storedAs('iso'), AT, '2031-03-09T10:30:00.250Z'],
  [t.timestamp().storedAs('iso-offset'), AT, '2031-03-09T10:30:00.250+00:00'],
  [t.date().storedAs('epoch-seconds'), '1970-01-02', 86400],
  [t.time().storedAs('dummy-date'), '10:30:00', '2000-01-01 10:30:00'],
  [t.boolean().storedAs('t/f'), false, 'f'],
  [t.uuid().storedAs('uppercase'), KEY, KEY.toUpperCase()],
  [t.uuid().storedAs('hex'), KEY, KEY.replaceAll('-', '')],
])('a value is written in the form of its column (%#)', async (type, v, expected) => {
  const { rows, stored } = await holding('', type, 'null');
  await rows.everyRow().update({ v });
  expect(await stored()).toEqual([expected]);
  expect(await rows.where({ v }).get('v')).toEqual(v);
});

test('deleting expired rows refuses an epoch that the definition does not name', async () => {
  const { db, rows } = await holding('datetime', t.timestamp(), Date.UTC(2040, 0, 1));
  for (const all of [rows, db.from('things')])
    await expect(all.where({ v: lt(AT) }).delete()).rejects.toThrow(/storedAs/);
  expect(await rows.count()).toBe(1);
});

test('ISO text that the definition does not name finds its row, and goes back as it was', async () => {
  const texts = ['2031-03-09T08:00:00Z', '2031-03-10 01:00:00.5+14:00', '2031-03-09 12:00:00'];
  const { rows, stored } = await holding('datetime', t.timestamp(), ...texts.map((text) => `'${text}'`));
  for (const { id, v } of await rows.all()) {
    expect(await rows.where({ v }).pluck('id')).toEqual([id]);
    expect([
      ...(await rows.where({ v: gt(v) }).pluck('id')),
      ...(await rows.where({ v: lt(v) }).pluck('id')),
    ]).not.toContain(id);
    await rows.where({ id }).update({ v });
  }
  expect(await stored()).toEqual(texts);
  expect(await rows.where({ v: lt(AT) }).pluck('id')).toEqual([1]);
});

test('a uuid in upper case is found, and refused when it is read', async () => {
  const { rows } = await holding('uuid', t.uuid(), `'${KEY.toUpperCase()}'`);
  expect(await rows.where({ v: KEY }).count()).toBe(1);
  const error = await rows.all().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ValueError);
  expect(error.message).toMatch(/^"v" holds.*storedAs/);
});

test('a decimal with more digits than its scale is found by the value that was read', async () => {
  const { rows } = await holding(
    'numeric(10,2)',
    t.decimal({ precision: 10, scale: 2 }),
    '0.1 + 0.2',
    2.675,
    -1.005,
    2.6749,
    0,
  );
  const read = await rows.pluck('v');
  expect(read).toEqual(['0.30', '2.68', '-1.01', '2.67', '0.00']);
  for (const [index, v] of read.entries()) {
    expect(await rows.where({ v }).pluck('id')).toEqual([index + 1]);
    expect(await rows.where({ v: [v, '9'] }).pluck('id')).toEqual([index + 1]);
    expect(await rows.where({ v: gt(v) }).pluck('v')).toEqual(
      read.filter((other) => Number(other) > Number(v)),
    );
    expect(await rows.where({ v: lt(v) }).pluck('v')).toEqual(
      read.filter((other) => Number(other) < Number(v)),
    );
  }
});
