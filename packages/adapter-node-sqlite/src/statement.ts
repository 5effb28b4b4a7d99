import type { SqliteStatement } from '@relset/adapter-sqlite/engine';
import type { Field } from '@relset/dataset/adapter';
import { type DriverValue, ValueError } from '@relset/sql-ast';
import { classify, isError, sqliteDialect } from '@relset/sql-ast/plugin';
import { withBuffers } from './blobs.js';
import type { FunctionErrors } from './functions.js';
import type { DatabaseSync, StatementSync } from './module.js';
import type { Runtime } from './runtime.js';
import { factsOf, type StatementFacts } from './text.js';

export class NodeStatement implements SqliteStatement {
  readonly givesRows: boolean;
  readonly readOnly: boolean;
  readonly #database: DatabaseSync;
  readonly #text: string;
  readonly #facts: StatementFacts;
  readonly #runtime: Runtime;
  readonly #errors: FunctionErrors;
  #prepared: StatementSync;
  #bigInts = false;

  constructor(database: DatabaseSync, text: string, runtime: Runtime, errors: FunctionErrors) {
    this.#database = database;
    this.#text = text;
    this.#facts = factsOf(text);
    this.#runtime = runtime;
    this.#errors = errors;
    this.#prepared = this.#prepare();
    this.givesRows = this.#prepared.columns().length > 0;
    this.readOnly = this.givesRows && classify(text, sqliteDialect).effect === 'read';
  }

  readBigInts(on: boolean): void {
    this.#prepared.setReadBigInts((this.#bigInts = on));
  }

  run(values: readonly DriverValue[]): number {
    this.#check(values);
    const { changes } = this.#errors.around(() => this.#prepared.run(...values));
    return this.#facts.counts ? Number(changes) : 0;
  }

  all(values: readonly DriverValue[]): DriverValue[][] | undefined {
    try {
      return this.#all(values);
    } catch (error) {
      const tooLarge = isError(error) && 'code' in error && error.code === 'ERR_OUT_OF_RANGE';
      if (tooLarge && !this.#bigInts) return undefined;
      throw error;
    }
  }

  *iterate(values: readonly DriverValue[]): IterableIterator<DriverValue[]> {
    // Holding all rows in memory is better than taking some of them for all.
    if (this.#runtime.hidesStepErrors) return yield* this.#all(values);
    this.#check(values);
    const rows = this.#prepared.iterate(...values);
    const next = (): IteratorResult<DriverValue[]> => rows.next();
    try {
      for (let step; !(step = this.#errors.around(next)).done;) yield withBuffers(step.value);
    } finally {
      rows.return?.();
    }
  }

  fields(): Field[] {
    return this.#prepared.columns().map(({ name, type }) => ({ name, type }));
  }

  #all(values: readonly DriverValue[]): DriverValue[][] {
    this.#check(values);
    // Only a * lets a change of schema change the number of columns.
    const doubtful = this.#runtime.keepsOldColumns && this.#text.includes('*');
    // A write cannot be run again if its rows come out wrong, so it is prepared on the schema as it is now.
    if (doubtful && !this.readOnly) {
      this.#database.exec('select 1 from sqlite_schema limit 0');
      this.#prepared = this.#prepare();
    }
    const rows = this.#errors.around(() => this.#prepared.all(...values));
    if (doubtful && rows[0] && rows[0].length !== this.#prepared.columns().length) {
      if (this.readOnly) return this.#all(values);
      throw sqliteError(
        'SQLITE_SCHEMA',
        'The write was made, but a change of schema spoilt the rows it returned',
      );
    }
    rows.forEach(withBuffers);
    return rows;
  }

  #prepare(): StatementSync {
    const prepared = this.#database.prepare(this.#text);
    prepared.setReturnArrays(true);
    prepared.setReadBigInts(this.#bigInts);
    return prepared;
  }

  #check(values: readonly DriverValue[]): void {
    // `node:sqlite` would take a missing value for NULL.
    if (values.length !== this.#facts.parameters)
      throw sqliteError('SQLITE_RANGE', 'The values do not match the parameters');
    if (this.#runtime.cutsText && values.some((value) => typeof value === 'string' && value.includes('\0')))
      throw new ValueError("Text has the character NUL, which this runtime's node:sqlite cannot read back.");
  }
}

/** An error as SQLite would give it, for a check that `node:sqlite` leaves out. */
export function sqliteError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
