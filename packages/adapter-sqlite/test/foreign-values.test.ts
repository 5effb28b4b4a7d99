import { col, count, gt, lt, not, now, primaryKey, sql, t, table, ValueError } from '@relset/sql-ast';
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

test.each([
  [t.timestamp(), "'2031-03-09 10:30:00.000000'", new Date('2031-03-09T10:30:00Z')],
  [t.timestamp({ as: 'string' }), "'2031-03-09 10:30'", '2031-03-09T10:30:00Z'],
  [t.timestamp().storedAs('iso'), "'2031-03-09T10:30:00Z'", new Date('2031-03-09T10:30:00Z')],
  [t.date(), "'2031-03-09 00:00:00'", '2031-03-09'],
  [t.time(), "'10:30'", '10:30:00'],
])('an upsert meets a key in another spelling (%#)', async (type, literal, k) => {
  const db = target.connect();
  await db.run(
    `create table days (a integer, k, n integer, primary key (a, k)); insert into days values (1, ${literal}, 0)`,
  );
  const days = db.from(
    table(
      'days',
      { a: t.integer(), k: type, n: t.integer() },
      { constraints: (c) => [primaryKey([c.a, c.k])] },
    ),
  );
  await days.onConflict({ update: ['n'] }).insert({ a: 1, k, n: 1 });
  expect(await days.pluck('n')).toEqual([1]);
  await days
    .onConflict({ target: ['a', 'k'], update: ['n'] })
    .insertMany([1, 2].map((a) => ({ a, k, n: 2 })));
  await days.onConflict().insert({ a: 1, k, n: 3 });
  expect(await days.order('a').pluck('a', 'n')).toEqual([
    [1, 2],
    [2, 2],
  ]);
});

test.each(['epoch-milliseconds', 'epoch-seconds', 'iso'])(
  'an operand of unknown type meets a column stored as %s',
  async (form) => {
    const { db, rows } = await holding('', t.timestamp().storedAs(form), 'null');
    await rows.everyRow().update({ v: sql`'2031-03-09 10:30:00.25'` });
    await db.run(`create table others (v); insert into others values ('2031-03-09 10:30:00.25')`);
    await rows.unordered().insertFrom(db.from('others').select('v'));
    await rows.unordered().insertFrom(db.from('things').select('v').where({ id: 1 }));
    expect(await rows.pluck('v')).toEqual([AT, AT, AT]);
    expect(await rows.where(col('v').lt(sql`datetime('2031-03-09')`)).count()).toBe(0);
    expect(await rows.where(sql`datetime('2031-03-09')`.lt(col('v'))).count()).toBe(3);
    await expect(rows.unordered().insert({ v: sql`'soon'` })).rejects.toThrow(ValueError);
  },
);

test("a test of a boolean refuses 't' and 'f' that the definition does not name", async () => {
  const { db, rows } = await holding('boolean', t.boolean(), "'t'", "'f'");
  for (const all of [rows.unordered(), db.from('things')])
    for (const filter of [{ v: false }, { v: true }, col('v'), not(col('v')), col('v').ne(true)])
      await expect(all.where(filter).delete()).rejects.toThrow(/storedAs\('t\/f'\)/);
  expect(await rows.count()).toBe(2);
});

test('text that is no number is not stored as 0', async () => {
  const { db } = await holding('text', t.text(), `'{"n":"many"}'`);
  const [text, json] = [t.text(), t.json()].map((v) => table('things', { id: t.id(), v }));
  await expect(db.from(text).everyRow().update({ id: text.v })).rejects.toThrow(ValueError);
  await expect(db.from(json).get(json.v.at('n').plus(1))).rejects.toThrow(ValueError);
  expect(await db.from(json).where(json.v.like('%"n":"many"%')).pluck('id')).toEqual([1]);
});

test('indexes serve a date beside the present, a boolean, and a join to grouped dates', async () => {
  const db = target.connect();
  await db.run(`create table loans (due date, open boolean, day date);
    create index by_due on loans (due); create index still_open on loans (day) where open is true`);
  const loans = table('loans', { due: t.date(), open: t.boolean(), day: t.date() });
  const rows = db.from(loans);
  expect(await rows.where(loans.due.lt(now().minus({ days: 1 }))).explain()).toMatch(/SEARCH.*by_due/);
  expect(await rows.where({ open: true, day: '2031-03-09' }).explain()).toMatch(/SEARCH.*still_open/);
  const totals = rows.group('day').select('day', { n: count() }).as('totals');
  expect(await rows.join(totals, { day: loans.day }).explain()).toMatch(/AUTOMATIC COVERING INDEX/);
});
