import { connect, type Database } from '@relset/dataset';
import type { Adapter, Connection, Query, Queryable, Row } from '@relset/dataset/adapter';
import type { ColumnType, DriverValue, Source } from '@relset/sql-ast';
import { definitionOf, type Dialect, quoteName, type RowShape, specOf } from '@relset/sql-ast/plugin';
import { onTestFinished, test } from 'vitest';
import type { AdapterTestOptions, TestDatabase } from './options.js';
import type { AdapterTestTag } from './tags.js';

export const OPEN: RowShape = { columns: [], open: true };

/** Declares a test, which is skipped if the adapter opts out of one of its tags. */
export type Declare = (
  name: string,
  body: (h: Harness) => Promise<void>,
  tags?: readonly AdapterTestTag[],
) => void;

export function declarer(options: AdapterTestOptions): Declare {
  return (name, body, tags = []) =>
    test(name, async (context) => {
      const tag = tags.find((candidate) => options.skip?.[candidate] !== undefined);
      if (tag) context.skip(`${tag}: ${options.skip?.[tag]}`);
      await body(await Harness.create(options));
    });
}

/**
 * One test's database, reached through the adapter's contract alone. Vitest runs the callbacks of `onTestFinished`
 * from last to first, so connections are released before adapters close, and those before the database goes.
 */
export class Harness {
  readonly dialect: Dialect;
  readonly #options: AdapterTestOptions;
  readonly #database: TestDatabase;
  #unused: Adapter | undefined;

  static async create(options: AdapterTestOptions): Promise<Harness> {
    const database = await options.createDatabase();
    onTestFinished(async () => void (await database.remove?.()));
    return new Harness(options, database);
  }

  private constructor(options: AdapterTestOptions, database: TestDatabase) {
    this.#options = options;
    this.#database = database;
    this.#unused = this.#newAdapter();
    this.dialect = this.#unused.dialect;
  }

  optsOut(tag: AdapterTestTag): boolean {
    return this.#options.skip?.[tag] !== undefined;
  }

  another(): Promise<Harness> {
    return Harness.create(this.#options);
  }

  /** A new adapter that has run the script. */
  async adapter(script?: string): Promise<Adapter> {
    const adapter = this.#unused ?? this.#newAdapter();
    this.#unused = undefined;
    if (script !== undefined) await this.script(adapter, script);
    return adapter;
  }

  /** A database with a table that has the names and types of a definition, and no more. */
  async connect(source: Source): Promise<Database> {
    const { name, columns } = definitionOf(source)!;
    const list = [...columns.values()].map(
      (column) => `${this.quote(column.name)} ${this.dialect.typeName(column)}`,
    );
    return connect(await this.adapter(`create table ${this.quote(name)} (${list.join(', ')})`));
  }

  /** Runs `work` on a connection, which is released however that ends. */
  async holding<T>(adapter: Adapter, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await adapter.acquire();
    try {
      return await work(connection);
    } finally {
      connection.release();
    }
  }

  quote(name: string): string {
    return quoteName(this.dialect, name);
  }

  typeName(type: ColumnType<unknown, boolean>): string {
    return this.dialect.typeName(specOf(type));
  }

  /** A query whose parameters are written `?`. */
  query(text: string, values: readonly DriverValue[] = [], more: Partial<Query> = {}): Query {
    let count = 0;
    const marked = this.dialect.numberedParameters ? text.replaceAll('?', () => `$${++count}`) : text;
    return { text: marked, values, shape: OPEN, ...more };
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

  #newAdapter(): Adapter {
    const adapter = this.#database.adapter();
    onTestFinished(() => adapter.close());
    return adapter;
  }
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
