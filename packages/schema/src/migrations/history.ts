import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { t, table, type TableName, UsageError } from '@relset/sql-ast';
import { kindOf, quoteName, quoteTable } from '@relset/sql-ast/plugin';
import { canUndoDdl } from '../operations/atomicity.js';
import type { RelationName } from '../operations/operation.js';
import { schemaPartOf } from '../part/lookup.js';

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

/**
 * The table of applied migrations. Its methods must be called where reads go to the primary. Where DDL cannot be
 * undone, a migration has a row with the position 0 from its start to its end, which a failure leaves behind.
 */
export class History {
  /** Quoted, and with its schema, so that a migration which changes the search path cannot lose it. */
  readonly quotedName: string;
  readonly #table;

  private constructor(
    private readonly db: Database,
    private readonly place: RelationName,
  ) {
    this.quotedName = quoteTable(dialectOf(db), place);
    this.#table = db.from(table(place.name, COLUMNS, { schema: place.schema }));
  }

  static async locate(db: Database, given: TableName = HISTORY_TABLE): Promise<History> {
    if (typeof given !== 'string' && typeof given?.schema !== 'string')
      throw new UsageError(`The option "table" takes a name or { schema, name }, but got ${kindOf(given)}.`);
    const { history, catalogue } = schemaPartOf(db);
    if (history?.locate) return new History(db, history.locate(given));
    if (typeof given !== 'string') return new History(db, given);
    // Not a lookup through the search path, which would give a tenant the history of another schema.
    const schema = await catalogue.currentSchema(db);
    if (schema !== undefined) return new History(db, { schema, name: given });
    throw new UsageError(
      catalogue.separateSchemas
        ? 'The connection has no database, so the history has no place. Name one in its URL.'
        : 'No schema on the search path exists, so the history has no place. Create one first.',
    );
  }

  async exists(): Promise<boolean> {
    const { catalogue } = schemaPartOf(this.db);
    // A bare name would also find the history of another schema.
    const schema = this.place.schema ?? (await catalogue.currentSchema(this.db));
    return await catalogue.exists(this.db, { ...this.place, schema });
  }

  async create(): Promise<void> {
    // Not IF NOT EXISTS, which needs the right to create tables even when there is nothing to do.
    if (await this.exists()) return;
    const { types = { name: 'varchar(255)', appliedAt: 'timestamp' }, suffix } =
      schemaPartOf(this.db).history ?? {};
    const quote = (name: string): string => quoteName(dialectOf(this.db), name);
    await this.db.run(
      `create table ${this.quotedName} (${quote('name')} ${types.name} not null primary key, ` +
        `${quote('position')} integer not null, ${quote('applied_at')} ${types.appliedAt} not null)${suffix ? ` ${suffix}` : ''}`,
    );
  }

  /** In the order in which they were applied, and apart from those, the one that was begun and not finished. */
  async read(): Promise<{ applied: Applied[]; unfinished: string | undefined }> {
    const rows = (await this.exists()) ? await this.#table.order('position', 'name').all() : [];
    const unfinished = canUndoDdl(this.db) ? undefined : rows.find(({ position }) => position === 0);
    return { applied: rows.filter((row) => row !== unfinished), unfinished: unfinished?.name };
  }

  /** Gives what puts the history back as it was, for a migration that fails before it has changed anything. */
  async begin(name: string): Promise<(() => Promise<unknown>) | undefined> {
    if (canUndoDdl(this.db)) return undefined;
    const own = this.#table.where({ name });
    const [before] = await own.all();
    await this.#put(name, 0);
    return () => (before ? own.update(before) : own.delete());
  }

  /** What to do about a migration that stopped halfway. */
  wayOut(name: string): string {
    return (
      `Make all of its changes by hand, and record that with --mark-applied --to ${name} (markApplied in code); ` +
      `or undo them all, and delete its row from ${this.quotedName}.`
    );
  }

  async add(name: string): Promise<void> {
    await this.#put(name, ((await this.#table.max('position')) ?? 0) + 1);
  }

  async remove(name: string): Promise<void> {
    await this.#table.where({ name }).delete();
  }

  async #put(name: string, position: number): Promise<void> {
    const row = { name, position, appliedAt: new Date() };
    const isThere = !canUndoDdl(this.db) && (await this.#table.where({ name }).update(row)) > 0;
    if (!isThere) await this.#table.insertMany([row]);
  }
}
