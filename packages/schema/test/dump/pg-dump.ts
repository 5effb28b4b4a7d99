import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dumpSchema, migrate, rollback } from '@relset/schema';
import { installedPostgres, type Target } from '@relset/testing';
import { expect, inject } from 'vitest';
import { folderOf } from '../migrations/support.js';

/** The script of that name in the folder `schemas`. */
export function script(name: string): string {
  return readFileSync(new URL(`schemas/${name}.sql`, import.meta.url), 'utf8');
}

/** What pg_dump prints of a schema, without the history. */
export function pgDump({ url }: Target): string {
  const folder = process.env.RELSET_POSTGRES_BIN ?? installedPostgres(inject('postgresVersion'))!;
  const args = ['--schema-only', '--exclude-table=relset_migrations*', url];
  const text = execFileSync(join(folder, 'pg_dump'), args, { encoding: 'utf8' });
  // The tests make `public` anew, and each run of pg_dump has a key of its own.
  return text
    .split('\n')
    .filter((line) => !/^(--|\\(un)?restrict|$)|\bSCHEMA public\b/.test(line))
    .join('\n');
}

/** Asserts that the dump of a script's schema makes the same by pg_dump's account, and that `down` takes it away. */
export async function expectSameSchema(target: Target, statements: string): Promise<string> {
  const [db, other] = [target.connect(), await target.another()];
  await db.run(statements);
  const { source, warnings } = await dumpSchema(db);
  const [copy, dir] = [other.connect(), folderOf({ '1_schema.ts': source })];
  await migrate(copy, { dir });
  expect(warnings).toEqual([]);
  expect(pgDump(other)).toBe(pgDump(target));
  await rollback(copy, { dir });
  expect(pgDump(other).match(/^CREATE (?!EXTENSION).*/gm)).toBeNull();
  return source;
}
