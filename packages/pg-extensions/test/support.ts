import { setTimeout } from 'node:timers/promises';
import { pgExtensions } from '@relset/pg-extensions';
import { schema } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import type { Target } from '@relset/testing';

export function open(target: Target, adapterOptions?: object) {
  return target.connect({}, adapterOptions).use(pgExtensions()).use(schema());
}

export type Db = ReturnType<typeof open>;

/** The rows of trusted SQL. */
export function rows(db: Db, text: string) {
  return db.query(sql.raw(text)).all();
}

/** The first column of trusted SQL. */
export async function column(db: Db, text: string) {
  return (await rows(db, text)).map((row) => Object.values(row)[0]);
}

export async function until(condition: () => unknown) {
  while (!(await condition())) await setTimeout(10);
}
