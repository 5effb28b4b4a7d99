import { CheckViolation, type Database, ForeignKeyViolation, UniqueViolation } from '@relset/dataset';
import { fn, sql } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { accounts, bookings, liveAccounts } from './application/tables.js';
import { openCopy } from './copies.js';

const STORED_AT = new Date('2031-03-09T14:30:00Z');
const DEFAULTS = {
  plan: 'free',
  seats: 1,
  quota: 9007199254740993n,
  ratio: 0.5,
  balance: '7.50',
  motto: "it's new",
  active: true,
  token: '00000000-0000-4000-8000-00000000000a',
  startsOn: '2031-03-09',
  wakesAt: '07:30:00',
  renewsAt: new Date('2032-01-01T00:00:00.250Z'),
  settings: { theme: 'dark' },
  roles: ['reader'],
  salt: Buffer.from([0, 255]),
  deletedAt: null,
  doubleSeats: 2,
} as const;
const CY = { handle: 'cy', email: 'cy@example.com' };

eachDatabase('tables that the release made', (target) => {
  let db: Database;
  beforeEach(async () => {
    db = await openCopy(target);
  });

  test('hold their rows', async () => {
    expect(await db.from(accounts).order('id').all()).toEqual([
      { ...DEFAULTS, id: 1, handle: 'ada', email: 'Ada@example.com', createdAt: STORED_AT },
      {
        ...DEFAULTS,
        id: 2,
        handle: 'bo',
        email: 'bo@example.com',
        createdAt: STORED_AT,
        active: false,
        deletedAt: STORED_AT,
      },
    ]);
    expect(await db.from(bookings).order('id').all()).toEqual([
      { id: 1n, accountId: 1, floor: 1, desk: 1, state: 'open', note: null },
      { id: 2n, accountId: 2, floor: 1, desk: 2, state: 'closed', note: null },
    ]);
  });

  test('give a new row the next key and the defaults, by which it is found', async () => {
    const made = await db.from(accounts).insert(CY);
    expect(made).toEqual({ ...DEFAULTS, ...CY, id: 3, createdAt: expect.any(Date) });
    expect(Math.abs(made.createdAt.getTime() - Date.now())).toBeLessThan(60_000);
    expect(await db.from(accounts).where(made).pluck('id')).toEqual([3]);
    expect(await db.from(accounts).where(DEFAULTS).order('id').pluck('id')).toEqual([1, 3]);
  });

  test('compute the generated column', async () => {
    const ada = db.from(accounts).where({ id: 1 });
    expect(await ada.returning('doubleSeats').update({ seats: 21 })).toEqual([{ doubleSeats: 42 }]);
  });

  test('check new values at the same bounds', async () => {
    const ada = db.from(accounts).where({ id: 1 });
    expect(
      await ada.update({ seats: 1, balance: '-10.50', renewsAt: new Date('2030-01-01T00:00:00Z') }),
    ).toBe(1);
    for (const change of [
      { seats: 0 },
      { balance: '-10.51' },
      { renewsAt: new Date('2029-12-31T23:59:59.999Z') },
      { plan: sql<'free'>`'gold'` },
    ])
      await expect(ada.update(change)).rejects.toThrow(CheckViolation);
    await expect(db.from(bookings).where({ id: 1n }).update({ desk: 100 })).rejects.toThrow(CheckViolation);
  });

  test('keep their foreign key', async () => {
    await expect(db.from(bookings).insert({ accountId: 9, floor: 2, desk: 1 })).rejects.toThrow(
      ForeignKeyViolation,
    );
    await db.from(accounts).where({ id: 1 }).delete();
    expect(await db.from(bookings).pluck('id')).toEqual([2n]);
  });

  test('refuse a duplicate only inside a partial index', async () => {
    const rows = db.from(accounts);
    await expect(rows.insert({ ...CY, handle: 'ada' })).rejects.toThrow(UniqueViolation);
    await expect(rows.insert({ ...CY, email: 'ADA@example.com' })).rejects.toThrow(UniqueViolation);
    expect(await rows.insertMany([{ handle: 'bo', email: 'bo@example.com' }])).toBe(1);
  });

  // The database accepts a conflict target only if today's SQL for it matches the stored index.
  test('upsert on an index of the rows with a null', async () => {
    const upsert = db
      .from(accounts)
      .onConflict({ target: ['handle'], where: { deletedAt: null }, update: ['email'] });
    expect(await upsert.insert({ ...CY, handle: 'ada' })).toMatchObject({ id: 1, email: 'cy@example.com' });
  });

  test('upsert on an index of a function, for the rows with a boolean', async () => {
    const upsert = db
      .from(accounts)
      .onConflict({ target: [fn('lower', accounts.email)], where: { active: true }, update: ['handle'] });
    expect(await upsert.insert({ handle: 'cy', email: 'ADA@example.com' })).toMatchObject({
      id: 1,
      handle: 'cy',
    });
  });

  test('upsert on an index of the rows with a text', async () => {
    const upsert = db
      .from(bookings)
      .onConflict({ target: ['accountId'], where: { state: 'open' }, update: ['desk'] });
    expect(await upsert.insert({ accountId: 1, floor: 1, desk: 7 })).toMatchObject({ id: 1n, desk: 7 });
  });

  test('upsert on an index of arithmetic', async () => {
    const upsert = db
      .from(bookings)
      .onConflict({ target: [bookings.floor.times(100).plus(bookings.desk)], update: ['note'] });
    expect(await upsert.insert({ accountId: 2, floor: 1, desk: 2, note: 'again' })).toMatchObject({
      id: 2n,
      note: 'again',
    });
  });

  test('show old and new rows in the view', async () => {
    await db.from(accounts).insert({ ...CY, balance: '1' });
    expect(await db.from(liveAccounts).order('handle').all()).toEqual([
      { handle: 'ada', balance: '7.50', renewsAt: DEFAULTS.renewsAt },
      { handle: 'cy', balance: '1.00', renewsAt: DEFAULTS.renewsAt },
    ]);
  });
});
