import type { Adapter, Query, Queryable, Row } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';
import type { RowShape } from '@relset/sql-ast/plugin';
import { onTestFinished } from 'vitest';
import type { Target } from '../targets/target.js';

export const OPEN: RowShape = { columns: [], open: true };

/** Reaches an adapter through its contract alone. */
export class Harness {
  constructor(readonly target: Target) {}

  /** An adapter that has run the script, and that is closed after the test. */
  async adapter(script?: string): Promise<Adapter> {
    const adapter = this.target.adapter();
    onTestFinished(() => adapter.close());
    if (script !== undefined) await this.script(adapter, script);
    return adapter;
  }

  /** A query whose parameters are written `?`. */
  query(text: string, values: readonly DriverValue[] = [], more: Partial<Query> = {}): Query {
    let count = 0;
    const numbered = this.target.kind === 'postgres' ? text.replaceAll('?', () => `$${++count}`) : text;
    return { text: numbered, values, shape: OPEN, ...more };
  }

  async rows(on: Queryable, text: string, values?: readonly DriverValue[]): Promise<Row[]> {
    return (await on.query(this.query(text, values))).rows;
  }

  /** The values of the first column. */
  async column(on: Queryable, text: string): Promise<unknown[]> {
    return (await this.rows(on, text)).map((row) => Object.values(row)[0]);
  }

  async script(on: Queryable, text: string): Promise<number> {
    return (await on.query({ text, values: [], shape: null, script: true })).count;
  }
}

/** A query of the numbers from 1 to `last`, in the column `n`. */
export function series(last: number): string {
  return `with recursive s(n) as (select 1 union all select n + 1 from s where n < ${last}) select n from s`;
}

export async function failureOf(work: Promise<unknown>): Promise<Error> {
  let result: unknown;
  try {
    result = await work;
  } catch (error) {
    return error as Error;
  }
  throw new Error('The call should have failed, but it succeeded.', { cause: result });
}
