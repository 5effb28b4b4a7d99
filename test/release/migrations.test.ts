import { cp, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CheckViolation, UniqueViolation } from '@relset/dataset';
import { migrate, migrationStatus, rollback, schema } from '@relset/schema';
import { eachDatabase } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { asRead, WRITTEN } from './application/samples.js';
import { accounts, bookings, liveAccounts, samples } from './application/tables.js';
import { fixture, openCopy } from './copies.js';

const dir = fixture('migrations');
const APPLIED = [
  '001_create_tables',
  '002_constrain_bookings',
  '003-create-view',
  '20310309100000_index_notes',
];

// On SQLite the second step rebuilds the table, from the text that the release wrote.
const FURTHER = `
import { check, col, t } from '@relset/sql-ast';

export async function change(db) {
  await db.alterTable('accounts', (a) =>
    a.addColumn('stars', t.integer().default(3)).addConstraint(check(col('stars').lte(5))),
  );
}
`;

const names = (steps: readonly { name: string }[]) => steps.map((step) => step.name);

eachDatabase('migrations that the release applied', (target) => {
  test('are all applied, and leave nothing to do', async () => {
    const db = await openCopy(target);
    expect(await migrationStatus(db, { dir })).toMatchObject(
      APPLIED.map((name) => ({ name, state: 'applied', appliedAt: expect.any(Date) })),
    );
    expect(await migrate(db, { dir })).toEqual([]);
  });

  test('are followed by a further one, which rolls back', async () => {
    const db = await openCopy(target);
    const longer = await mkdtemp(join(tmpdir(), 'relset-migrations-'));
    onTestFinished(() => rm(longer, { recursive: true }));
    await cp(dir, longer, { recursive: true });
    await writeFile(join(longer, '20320101000000_add_stars.ts'), FURTHER);
    const before = await db.from('accounts').order('id').all();

    expect(names(await migrate(db, { dir: longer }))).toEqual(['20320101000000_add_stars']);
    expect(await db.from('relset_migrations').order('position').pluck('position', 'name')).toEqual(
      [...APPLIED, '20320101000000_add_stars'].map((name, index) => [index + 1, name]),
    );
    expect(await db.from('accounts').order('id').all()).toEqual(before.map((row) => ({ ...row, stars: 3 })));
    await expect(db.from(accounts).where({ id: 1 }).update({ seats: 0 })).rejects.toThrow(CheckViolation);
    await expect(db.from(accounts).insert({ handle: 'ada', email: '' })).rejects.toThrow(UniqueViolation);

    expect(names(await rollback(db, { dir: longer }))).toEqual(['20320101000000_add_stars']);
    expect(await db.from('accounts').order('id').all()).toEqual(before);
    expect(await db.from(bookings).count()).toBe(2);
    expect(await db.from(liveAccounts).pluck('handle')).toEqual(['ada']);
  });

  test('roll back, with the indexes and checks that have no name of their own', async () => {
    const db = (await openCopy(target)).use(schema());
    expect(names(await rollback(db, { dir, to: '001_create_tables' }))).toEqual(
      APPLIED.slice(1).toReversed(),
    );
    expect(await db.views()).toEqual([]);
    expect(await db.indexes(bookings, { partial: true })).toEqual([]);
    expect(await db.from(bookings).everyRow().update({ desk: 100 })).toBe(2);

    expect(names(await rollback(db, { dir }))).toEqual(['001_create_tables']);
    expect(await db.tables()).not.toContain('samples');
    expect(names(await migrate(db, { dir }))).toEqual(APPLIED);
  });

  test.each([
    ['the files', dir],
    ["the release's dump of the schema", fixture(`${target.kind}/dumped`)],
  ])('make a new database from %s', async (_, folder) => {
    const db = target.connect();
    await migrate(db, { dir: folder });
    await db.from(samples).insertMany(WRITTEN[target.kind]);
    expect(await db.from(samples).order('id').all()).toEqual(WRITTEN[target.kind].map(asRead));
    await db.from(accounts).insert({ handle: 'ada', email: 'ada@example.com' });
    expect(await db.from(liveAccounts).all()).toEqual([
      { handle: 'ada', balance: '7.50', renewsAt: new Date('2032-01-01T00:00:00.250Z') },
    ]);
  });
});
