import type { Database } from '@relset/dataset';
import { type DumpOptions, dumpSchema, migrate, rollback, schema } from '@relset/schema';
import type { Target } from '@relset/testing';
import { expect } from 'vitest';
import { anywhere, folderOf, tablesOf } from '../migrations/support.js';

async function describeAll(db: Database, schemas: readonly (string | undefined)[]) {
  const described = await Promise.all(
    schemas.map((name) => db.use(schema()).describeSchema({ schema: name })),
  );
  const own = described.map((info) => ({
    ...info,
    tables: info.tables.filter(({ name }) => name !== 'relset_migrations'),
    others: info.others.filter(({ table }) => table !== 'relset_migrations'),
  }));
  return anywhere(own);
}

/** Dumps a database, and runs the dump in an empty one. */
export async function copyByDump(target: Target, db: Database, options?: DumpOptions) {
  const dump = await dumpSchema(db, options);
  const copy = (await target.another()).connect();
  const dir = folderOf({ '1_schema.ts': dump.source });
  await migrate(copy, { dir });
  return { ...dump, copy, dir };
}

/** Asserts that a dump makes an equal schema, whose own dump is the same, and gives the copy. */
export async function roundTrip(
  target: Target,
  script: string,
  schemas: (string | undefined)[] = [undefined],
) {
  const db = target.connect();
  await db.run(script);
  const { source, warnings, copy, dir } = await copyByDump(target, db);
  expect(warnings).toEqual([]);
  expect(await describeAll(copy, schemas)).toEqual(await describeAll(db, schemas));
  expect((await dumpSchema(copy)).source).toBe(source);
  const undo = async () => {
    await rollback(copy, { dir });
    expect(await tablesOf(copy)).toEqual(['relset_migrations']);
    // Anything that `down` had left would be in the way now.
    await migrate(copy, { dir });
  };
  return { source, copy, undo };
}
