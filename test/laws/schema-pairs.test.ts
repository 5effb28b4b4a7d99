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
async function create(db, model, kind, withRows) {
  const [bare, tables] = [define(model, kind, false), define(model, kind)];
  if (kind === 'postgres') await db.run(`create type mood as enum ('${model.moods.join("', '")}')`);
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
async function catalogue(db, kind) {
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  const constraint = ({ name, definition: _, columns, ...rest }) => ({
    ...rest,
    // A schema of MySQL is a database, which has a name of its own. RESTRICT is its other word for NO ACTION.
    ...(kind === 'mysql' &&
      rest.target && {
        table: rest.table.name,
        target: rest.target.name,
        onDelete: rest.onDelete.replace('restrict', 'no action'),
        onUpdate: rest.onUpdate.replace('restrict', 'no action'),
      }),
    columns,
    name: name?.startsWith('named_') ? name : null,
  });
  const column = ({ type, baseType: _, autoIncrement, collation, enumValues, ...rest }) => ({
    ...rest,
    // SQLite's row number is an integer that numbers itself, with or without being told.
    type: kind === 'sqlite' && rest.primaryKey && /int/i.test(type) ? 'integer' : type.toLowerCase(),
    autoIncrement: kind !== 'sqlite' && autoIncrement,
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
async function expectData(db, model, other, first, kind) {
  const tables = define(model, kind);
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

function pairOf(seed, kind) {
  const pair = randomSchemas(picker(seed), kind);
  return isAmbiguous(...pair) ? pairOf(seed + 1, kind) : pair;
}

eachDatabase('a migration between two random schemas', (target) => {
  test.each(SEEDS)('leads there and back, and keeps the data (seed %i)', async (seed) => {
    const { kind } = target;
    const [first, second] = pairOf(seed, kind);
    const [before, after] = [first, second].map((model) => [...define(model, kind).values()]);
    const db = target.connect().use(schema());
    await create(db, first, kind, true);
    const original = await catalogue(db, kind);
    expect(await checkSchema(db, before)).toEqual([]);

    const root = mkdtempSync(join(tmpdir(), 'relset-pairs-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const dir = join(root, 'migrations');
    mkdirSync(dir);
    const options = {
      dir,
      renames: renamesOf(first, second),
      allowDestructive: true,
      online: kind === 'postgres' && seed % 2 === 0,
    };
    const { source } = await diffSchema(db, after, options);
    if (source !== null) writeFileSync(join(dir, '1_pair.ts'), source);
    try {
      await migrate(db, { dir });
      expect(await checkSchema(db, after)).toEqual([]);
      await expectData(db, second, first, first, kind);
      const migrated = await catalogue(db, kind);

      await rollback(db, { dir });
      expect(await checkSchema(db, before)).toEqual([]);
      await expectData(db, first, second, first, kind);
      expect(await catalogue(db, kind)).toEqual(original);

      const fresh = (await target.another()).connect().use(schema());
      await create(fresh, second, kind, false);
      expect(migrated).toEqual(await catalogue(fresh, kind));
    } catch (error) {
      error.message += `\n${source}`;
      throw error;
    }
  });
});
