import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from '@relset/sql-ast';
import type { Database } from '@relset/dataset';
import { onTestFinished } from 'vitest';

/** A folder with these files, outside any project, that is removed after the test. */
export function folderOf(files: Record<string, string | Buffer>) {
  const dir = mkdtempSync(join(tmpdir(), 'relset-migrations-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, name), content);
  return dir;
}

/** A migration that creates and drops one table. */
export function creating(name: string) {
  return {
    up: (db: Database) => db.run(`create table ${name} (n integer)`),
    down: (db: Database) => db.run(`drop table ${name}`),
  };
}

export function tablesOf(db: Database) {
  if (db.dialect === 'mysql')
    return db
      .query<{ name: string }>(
        sql`select table_name as name from information_schema.tables
 where table_schema = database() and table_type = 'BASE TABLE' order by 1`,
      )
      .pluck('name');
  const query =
    db.dialect === 'postgres'
      ? sql`select tablename::text as name from pg_tables where schemaname = 'public' order by 1`
      : sql`select name from sqlite_schema where type = 'table' and name not like 'sqlite%' order by 1`;
  return db.query<{ name: string }>(query).pluck('name');
}

/** A description without the name of its MySQL database, which differs from target to target. */
export function anywhere(description: unknown): unknown {
  return JSON.parse(JSON.stringify(description).replace(/"relset_[\da-f]{12}"/g, '"home"'));
}

export function appliedIn(db: Database) {
  return db.from('relset_migrations').order('position').pluck('name');
}

export function names(steps: readonly { name: string }[]) {
  return steps.map(({ name }) => name);
}
