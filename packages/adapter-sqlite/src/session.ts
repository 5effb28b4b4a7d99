import { setTimeout as sleep } from 'node:timers/promises';
import type { Cursor, DriverConnection, Query, Result } from '@relset/dataset/adapter';
import { shared, splitStatements, sqliteDialect, verbOf } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { SqliteCursor } from './cursor.js';
import type { SqliteConnection } from './driver.js';
import { closed, isBusy, portable, timedOut } from './errors.js';
import { open } from './open.js';
import type { Settings } from './options.js';
import { Statement, WRITES } from './statement.js';
import type { Mappers } from './values/mappers.js';

const CONTROLS = new Set(['begin', 'commit', 'rollback', 'savepoint', 'release']);
/** A pragma acts while it is prepared, a kept EXPLAIN goes stale, and DDL runs once. */
const KEPT = new Set([...WRITES, ...CONTROLS, 'select', 'values']);
const KEPT_CHARACTERS = 4_000_000;
const LONGEST_PAUSE = 20;

/** What a session shows to the others, which may be those of another copy of this package. */
interface Streamer {
  readonly identity: string;
  detach(): void;
}

/** The sessions of this process with an open cursor, whose lock another adapter on that file may be waiting for. */
const streaming = shared('relset.sqlite.streaming', () => new Map<object, Streamer>());

/** The one connection. It runs what it is given at once; the adapter decides whose turn it is. */
export class Session implements DriverConnection {
  /** Grows with every attempt at a statement. */
  progress = 0;
  readonly #settings: Settings;
  readonly #identity: string;
  readonly #mappers: Mappers;
  readonly #reset: string;
  readonly #kept: LRUCache<string, Statement>;
  readonly #cursors = new Set<SqliteCursor>();
  #connection: SqliteConnection | undefined;
  #closed = false;

  /** `reset` is a script that undoes what a holder may have left set. It must not meet a lock. */
  constructor(settings: Settings, identity: string, mappers: Mappers, reset = '') {
    this.#reset = reset;
    this.#settings = settings;
    this.#identity = identity;
    this.#mappers = mappers;
    this.#kept = new LRUCache({
      max: settings.keptStatements,
      maxSize: KEPT_CHARACTERS,
      sizeCalculation: (_, text) => text.length,
    });
  }

  get inTransaction(): boolean {
    return this.#connection?.inTransaction ?? false;
  }

  /** Gives a promise only if it has to wait. */
  query(query: Query, deadline: number): Result | Promise<Result> {
    if (query.script) return this.#script(query, deadline);
    return this.#attempt(query, deadline, () =>
      this.#run(this.#statement(query.text, true), query, deadline),
    );
  }

  openCursor(query: Query, deadline: number): Cursor | Promise<Cursor> {
    return this.#attempt(query, deadline, () => {
      const statement = this.#prepare(query.text);
      if (!statement.onlyReads) this.#detachCursors();
      if (!statement.givesRows) {
        this.#run(statement, query, deadline);
        return { read: async () => [], close: async () => {} };
      }
      const cursor = new SqliteCursor(statement, query, deadline, (ended) => {
        if (this.#cursors.delete(ended) && this.#cursors.size === 0) streaming.delete(this);
      });
      this.#cursors.add(cursor);
      streaming.set(this, { identity: this.#identity, detach: () => this.#detachCursors() });
      return cursor;
    });
  }

  release(doubtful: boolean): void {
    if (!this.#connection || !(doubtful || this.inTransaction)) return;
    this.#detachCursors();
    this.#connection.exec(this.inTransaction ? `rollback; ${this.#reset}` : this.#reset);
  }

  close(): void {
    this.#closed = true;
    for (const cursor of this.#cursors) cursor.abandon(closed());
    this.#kept.clear();
    this.#connection?.close();
    this.#connection = undefined;
  }

  /** Statements run one by one: the driver's `exec` cannot say how far it got, to go on after waiting for a lock. */
  async #script(query: Query, deadline: number): Promise<Result> {
    let count = 0;
    for (const { text } of splitStatements(query.text, sqliteDialect)) {
      const step = (): number => {
        const statement = this.#statement(text, false);
        const result = this.#run(statement, query, deadline);
        return WRITES.has(statement.verb) && !statement.onlyReads ? result.count : 0;
      };
      const changed = this.#attempt(query, deadline, step);
      count += typeof changed === 'number' ? changed : await changed;
    }
    return { rows: [], count };
  }

  #run(statement: Statement, query: Query, deadline: number): Result {
    if (statement.onlyReads) return statement.run(query, deadline);
    this.#detachCursors();
    if (deadline === Infinity || !WRITES.has(statement.verb)) return statement.run(query, Infinity);
    // The driver cannot interrupt a write, so one that ends too late is undone.
    const [connection, nested] = [this.#open(), this.inTransaction];
    connection.exec('savepoint relset_timeout');
    try {
      const result = statement.run(query, Infinity);
      if (performance.now() > deadline) throw timedOut(query);
      connection.exec('release relset_timeout');
      return result;
    } catch (error) {
      if (connection.inTransaction)
        connection.exec(nested ? 'rollback to relset_timeout; release relset_timeout' : 'rollback');
      throw error;
    }
  }

  /** A statement that met a lock has changed nothing, so it is tried again until `busyTimeout` has passed. */
  #attempt<T>(query: Query, deadline: number, step: () => T, since?: number): T | Promise<T> {
    const wasInTransaction = this.inTransaction;
    this.progress++;
    try {
      query.signal?.throwIfAborted();
      if (since !== undefined && performance.now() > deadline) throw timedOut(query);
      return step();
    } catch (error) {
      const now = performance.now();
      const waited = now - (since ?? now);
      const again = isBusy(error) && this.inTransaction === wasInTransaction;
      if (!again || waited >= this.#settings.busyTimeout) throw portable(error, query);
      for (const other of streaming.values()) if (other.identity === this.#identity) other.detach();
      // Uneven pauses, so that two who wait do not keep meeting.
      const pause = 1 + Math.random() * Math.min(waited, LONGEST_PAUSE);
      return sleep(pause).then(() => this.#attempt(query, deadline, step, since ?? now));
    }
  }

  #statement(text: string, repeats: boolean): Statement {
    let statement = this.#kept.get(text);
    if (!statement) {
      statement = this.#prepare(text);
      if ((repeats ? KEPT : CONTROLS).has(statement.verb)) this.#kept.set(text, statement);
    }
    return statement;
  }

  #prepare(text: string): Statement {
    const verb = verbOf(text, sqliteDialect);
    if (verb === 'pragma') this.#detachCursors();
    // A view may take the name of a table, and a write to it is prepared in another way.
    if (verb === 'create' && /\bview\b/i.test(text)) this.#kept.clear();
    return new Statement(this.#open(), text, verb, this.#mappers);
  }

  #open(): SqliteConnection {
    if (this.#closed) throw closed();
    return (this.#connection ??= open(this.#settings));
  }

  #detachCursors(): void {
    if (this.#cursors.size > 0) for (const cursor of this.#cursors) cursor.detach();
  }
}
