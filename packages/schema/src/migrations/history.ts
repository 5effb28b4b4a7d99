import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { sql, t, table, type TableName, UsageError } from '@relset/sql-ast';
import { kindOf, quoteTable } from '@relset/sql-ast/plugin';

export const HISTORY_TABLE = 'relset_migrations';

/** A row of the history. */
export interface Applied {
  readonly name: string;
  /** Counts from 1, in the order in which the migrations were applied. */
  readonly position: number;
  readonly appliedAt: Date;
}

// Every later version must read these columns, and may only add columns that are nullable.
const COLUMNS = { name: t.text(), position: t.integer(), appliedAt: t.timestamp().named('applied_at') };

/** The table of applied migrations. Its methods must be called where reads go to the primary. */
export class History {
  /** Quoted, and with its schema, so that a migration which changes the search path cannot lose it. */
  readonly quotedName: string;
  readonly #db: Database;
  readonly #name: string;
  readonly #table;

  private constructor(db: Database, schema: string | undefined, name: string) {
    this.quotedName = quoteTable(dialectOf(db), { schema, name });
    this.#db = db;
    this.#name = name;
    this.#table = db.from(table(name, COLUMNS, { schema }));
  }

  static async locate(db: Database, given: TableName = HISTORY_TABLE): Promise<History> {
    if (typeof given !== 'string') {
      if (db.dialect === 'postgres' && typeof given?.schema === 'string')
        return new History(db, given.schema, given.name);
      throw new UsageError(
        `The option "table" takes a name, or on PostgreSQL { schema, name }, but got ${kindOf(given)}.`,
      );
    }
    if (db.dialect === 'sqlite') return new History(db, undefined, given);
    // Not a lookup through the search path, which would give a tenant the history of `public`.
    const [row] = await db.query<{ name: string | null }>(sql`select current_schema() as name`).all();
    if (row?.name) return new History(db, row.name, given);
    throw new UsageError(
      'No schema on the search path exists, so the history has no place. Create one first.',
    );
  }

  async exists(): Promise<boolean> {
    const query =
      this.#db.dialect === 'postgres'
        ? sql`select 1 as found where to_regclass(${this.quotedName}) is not null`
        : sql`select 1 as found from sqlite_schema where type = 'table' and name = ${this.#name} collate nocase`;
    return (await this.#db.query(query).all()).length > 0;
  }

  async create(): Promise<void> {
    // Not IF NOT EXISTS, which needs the right to create tables even when there is nothing to do.
    if (await this.exists()) return;
    const instant = this.#db.dialect === 'postgres' ? 'timestamptz' : 'timestamp';
    await this.#db.run(
      `create table ${this.quotedName} ` +
        `("name" text not null primary key, "position" integer not null, "applied_at" ${instant} not null)`,
    );
  }

  /** In the order in which they were applied. */
  async read(): Promise<Applied[]> {
    return (await this.exists()) ? await this.#table.order('position', 'name').all() : [];
  }

  async add(name: string): Promise<void> {
    const position = ((await this.#table.max('position')) ?? 0) + 1;
    await this.#table.insert({ name, position, appliedAt: new Date() });
  }

  async remove(name: string): Promise<void> {
    await this.#table.where({ name }).delete();
  }
}
