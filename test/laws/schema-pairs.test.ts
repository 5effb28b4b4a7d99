import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkSchema, diffSchema, migrate, rollback, schema } from '@relset/schema';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { constraintOf, define, randomSchemas, ROWS, valueOf } from './random-schemas.js';

/** RELSET_CASES=50 runs fifty times as many. */
const SCALE = Number(process.env.RELSET_CASES ?? 1);
const SEEDS = fc.sample(fc.nat(), { seed: 20_261_224, numRuns: 16 * SCALE });

function picker(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
  return (items) => items[numbers.pop() % items.length];
}

/** Makes a schema with `createTable` and `alterTable` alone. */
async function create(db, model, isPostgres, withRows) {
  const [bare, tables] = [define(model, isPostgres, false), define(model, isPostgres)];
  if (isPostgres) await db.run(`create type mood as enum ('${model.moods.join("', '")}')`);
  for (const { id, columns } of model.tables) {
    await db.createTable(bare.get(id));
    const written = columns.filter(({ doubles }) => !doubles);
    const rows = ROWS.map((n) => Object.fromEntries(written.map((c) => [`c${c.id}`, valueOf(c, n)])));
    if (withRows) await db.from(bare.get(id)).insertMany(rows);
  }
  for (const { id, rules } of model.tables) {
    for (const rule of rules.filter(({ targets }) => targets)) {
      const key = constraintOf(
        rule,
        rule.columns.map((column) => `c${column}`),
        tables,
      );
      await db.alterTable(tables.get(id), (a) => a.addConstraint(key));
    }
  }
}

/** The catalogue, without the order of things and the names that nobody stated. */
async function catalogue(db, isPostgres) {
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  const constraint = ({ name, definition: _, columns, ...rest }) => ({
    ...rest,
    columns,
    name: name?.startsWith('named_') ? name : null,
  });
  const column = ({ type, baseType: _, autoIncrement, collation, enumValues, ...rest }) => ({
    ...rest,
    // SQLite's row number is an integer that numbers itself, with or without being told.
    type: !isPostgres && rest.primaryKey && /int/i.test(type) ? 'integer' : type.toLowerCase(),
    autoIncrement: isPostgres && autoIncrement,
    collation: collation === 'binary' ? null : collation,
    enumValues,
  });
  const { tables } = await db.describeSchema();
  return tables
    .filter(({ name }) => name !== 'relset_migrations')
    .map((table) => ({
      name: table.name,
      columns: sorted(table.columns.map(column)),
      key: table.primaryKey && constraint(table.primaryKey),
      constraints: sorted(
        [...table.uniqueConstraints, ...table.checkConstraints, ...table.foreignKeys, ...table.indexes].map(
          constraint,
        ),
      ),
    }));
}

function renamesOf(first, second) {
  const renames = {};
  for (const old of first.tables) {
    const next = second.tables.find(({ id }) => id === old.id);
    if (next && next.name !== old.name) renames[old.name] = next.name;
    for (const column of old.columns) {
      const { name = column.name } = next?.columns.find(({ id }) => id === column.id) ?? {};
      if (name !== column.name) renames[`${old.name}.${column.name}`] = name;
    }
  }
  return renames;
}

/** The columns that are in both schemas hold their values, in the types of `model`. */
async function expectData(db, model, other, first, isPostgres) {
  const tables = define(model, isPostgres);
  for (const { id, columns } of model.tables) {
    const stays = (column) => other.tables.some((each) => each.columns.some((c) => c.id === column));
    const kept = columns.filter((column) => stays(column.id) && stays(column.doubles ?? column.id));
    for (const column of kept) {
      const original = first.tables.flatMap((each) => each.columns).find((c) => c.id === column.id);
      const values = await db.from(tables.get(id)).pluck(`c${column.id}`);
      const expected = ROWS.map((n) => valueOf({ ...column, doubles: original.doubles }, n));
      expect(values, column.name).toHaveLength(ROWS.length);
      expect(values, column.name).toEqual(expect.arrayContaining(expected));
    }
  }
}

/** A name that the second schema gives to a new object, while the first has it for one that goes, would pair them. */
function isAmbiguous(first, second) {
  const clash = (olds, news) =>
    olds.some((old) => !news.some(({ id }) => id === old.id) && news.some(({ name }) => name === old.name));
  return (
    clash(first.tables, second.tables) ||
    first.tables.some((old) =>
      clash(old.columns, second.tables.find(({ id }) => id === old.id)?.columns ?? []),
    )
  );
}

function pairOf(seed, isPostgres) {
  const pair = randomSchemas(picker(seed), isPostgres);
  return isAmbiguous(...pair) ? pairOf(seed + 1, isPostgres) : pair;
}

eachDatabase('a migration between two random schemas', (target) => {
  test.each(SEEDS)('leads there and back, and keeps the data (seed %i)', async (seed) => {
    const isPostgres = target.kind === 'postgres';
    const [first, second] = pairOf(seed, isPostgres);
    const [before, after] = [first, second].map((model) => [...define(model, isPostgres).values()]);
    const db = target.connect().use(schema());
    await create(db, first, isPostgres, true);
    const original = await catalogue(db, isPostgres);
    expect(await checkSchema(db, before)).toEqual([]);

    const root = mkdtempSync(join(tmpdir(), 'relset-pairs-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const dir = join(root, 'migrations');
    mkdirSync(dir);
    const options = {
      dir,
      renames: renamesOf(first, second),
      allowDestructive: true,
      online: isPostgres && seed % 2 === 0,
    };
    const { source } = await diffSchema(db, after, options);
    if (source !== null) writeFileSync(join(dir, '1_pair.ts'), source);
    try {
      await migrate(db, { dir });
      expect(await checkSchema(db, after)).toEqual([]);
      await expectData(db, second, first, first, isPostgres);
      const migrated = await catalogue(db, isPostgres);

      await rollback(db, { dir });
      expect(await checkSchema(db, before)).toEqual([]);
      await expectData(db, first, second, first, isPostgres);
      expect(await catalogue(db, isPostgres)).toEqual(original);

      const fresh = (await target.another()).connect().use(schema());
      await create(fresh, second, isPostgres, false);
      expect(migrated).toEqual(await catalogue(fresh, isPostgres));
    } catch (error) {
      error.message += `\n${source}`;
      throw error;
    }
  });
});
