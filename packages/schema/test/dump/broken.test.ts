import { defineTables } from '@relset/schema/internal';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { tablesOf } from '../migrations/support.js';
import { copyByDump, roundTrip } from './support.js';

const target = sqliteTarget();

test('a view of a dropped table is named in a warning, and the rest is dumped and defined', async () => {
  const db = target.connect();
  await db.run(`create table kept (a integer); create table gone (a); create view stale as select a from gone;
    create trigger fill instead of insert on stale begin select 1; end; drop table gone`);
  const { warnings, copy } = await copyByDump(target, db);
  expect(warnings).toEqual(['Left out (broken view): stale.']);
  expect(await tablesOf(copy)).toEqual(['kept', 'relset_migrations']);
  const definitions = await defineTables(db);
  expect(definitions.tables.map(({ variable }) => variable)).toEqual(['kept']);
  expect(definitions.warnings).toEqual(warnings);
});

test('a foreign key to a column that is not unique survives a dump', async () => {
  const { undo } = await roundTrip(
    target,
    'create table a (code text); create table b (code text references a (code))',
  );
  await undo();
});
