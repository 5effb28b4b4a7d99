import { type Field, type Query, type Result, type RowMapper, sameShape } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { isError, type RowShape } from '@relset/sql-ast/plugin';
import type { SqliteConnection, SqliteStatement } from './driver.js';
import { timedOut } from './errors.js';
import { bindable, mayBeRounded, narrowRow, type StoredRow } from './values/integers.js';
import type { Mappers, Mapping } from './values/mappers.js';
import { sameFields } from './values/rows.js';
import { countingWrite } from './views.js';

/** The first words of the statements that may change rows. */
export const WRITES: ReadonlySet<string> = new Set(['insert', 'update', 'delete', 'replace', 'with']);

/** A prepared statement, and the mapper of its last result. */
export class Statement {
  /** It gives rows and changes nothing, so it may run twice, and beside an open cursor. */
  readonly onlyReads: boolean;
  readonly givesRows: boolean;
  readonly #prepared: SqliteStatement;
  /** What runs in the place of a write to a view. */
  readonly #counting: SqliteStatement | undefined;
  readonly #mappers: Mappers;
  /** Whether the driver gives integers as bigints. That is slow, so a read starts without it. */
  #exact = false;
  #mapping: Mapping | undefined;
  #declared = false;

  constructor(
    connection: SqliteConnection,
    text: string,
    readonly verb: string,
    mappers: Mappers,
  ) {
    if (text.includes('\0'))
      throw new UsageError(
        'The SQL has a NUL, where SQLite would stop reading it. Bind such text as a value.',
      );
    try {
      this.#prepared = connection.prepare(text);
    } catch (error) {
      if (!isError(error) || error.name !== 'RangeError') throw error;
      throw new UsageError(
        `${error.message}. A query is one statement; db.run() takes a script as plain text.`,
      );
    }
    this.#mappers = mappers;
    this.givesRows = this.#prepared.givesRows;
    const counting = !this.givesRows && WRITES.has(verb) && countingWrite(connection, text);
    this.#counting = counting ? connection.prepare(counting) : undefined;
    this.onlyReads = this.givesRows && this.#prepared.readOnly && verb !== 'pragma';
    this.#setExact(!this.onlyReads);
  }

  /** Runs it. With a deadline, a read is given up at the first row that comes too late. */
  run(query: Query, deadline: number): Result {
    const { shape } = query;
    if (!this.givesRows) {
      const values = bindable(query.values);
      const count = this.#counting ? this.#counting.all(values)!.length : this.#prepared.run(values);
      return query.stored ? { rows: [], count, stored: { fields: [], rows: [] } } : { rows: [], count };
    }
    const rows = deadline === Infinity ? this.#all(query) : this.#allBefore(query, deadline);
    const count = rows.length;
    if (query.stored) return { rows: [], count, stored: { fields: this.fields(), rows } };
    return { rows: shape ? rows.map(this.mapper(shape)) : [], count };
  }

  /** The rows one by one, to be narrowed. The statement can do nothing else until the iterator ends. */
  iterate(query: Query): IterableIterator<StoredRow> {
    this.#setExact(true);
    return this.#prepared.iterate(bindable(query.values));
  }

  /** Ask after the first step: that is when SQLite notices a changed schema and prepares the statement again. */
  fields(): Field[] {
    return this.#prepared.fields();
  }

  mapper(shape: RowShape): RowMapper {
    const last = this.#mapping;
    const known = last !== undefined && sameShape(last.shape, shape);
    if (known && this.#declared) return last.map;
    const fields = this.fields();
    if (known && sameFields(last.fields, fields)) return last.map;
    this.#mapping = this.#mappers.get(shape, fields);
    this.#declared = !shape.open && shape.columns.every(({ type }) => type !== undefined);
    return this.#mapping.map;
  }

  #all(query: Query): StoredRow[] {
    const rows = this.#prepared.all(bindable(query.values));
    if (this.#exact) {
      rows!.forEach(narrowRow);
      return rows!;
    }
    if (rows && !rows.some(mayBeRounded)) return rows;
    this.#setExact(true);
    return this.#all(query);
  }

  #allBefore(query: Query, deadline: number): StoredRow[] {
    if (!this.onlyReads) return this.#all(query);
    const exact = this.#exact;
    const rows: StoredRow[] = [];
    try {
      for (const row of this.iterate(query)) {
        if (performance.now() > deadline) break;
        rows.push(narrowRow(row));
      }
    } finally {
      this.#setExact(exact);
    }
    if (performance.now() > deadline) throw timedOut(query);
    return rows;
  }

  #setExact(exact: boolean): void {
    this.#exact = exact;
    this.#prepared.readBigInts(exact);
  }
}
