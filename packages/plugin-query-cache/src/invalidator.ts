import { type AnyDatabase, DatabaseError, OutcomeUnknown, StatementTimeout } from '@relset/dataset';
import type { Cursor, Result } from '@relset/dataset/adapter';
import { afterTransaction, dialectOf, placeOf, type Request } from '@relset/dataset/plugin';
import { classify } from '@relset/sql-ast/plugin';
import { queryCachePartOf } from './databases.js';
import { choiceOf } from './reading/choice.js';
import type { Next } from './reading/lookup.js';
import type { Link } from './stores/link.js';
import type { Functions } from './tables/functions.js';
import { isQuery } from './tables/statements.js';
import { rolledBackKey } from './tables/versions.js';
import { writesOf } from './tables/writes.js';

/** A write that was lost sight of may still commit. It is invalidated again after each of these milliseconds. */
const ECHOES = [1000, 5000, 30_000];

/** Changes the versions of what each write touched: after its commit, and before it resolves. */
export class Invalidator {
  readonly #db: AnyDatabase;
  readonly #link: Link;
  readonly #functions: Functions;
  /** What each open transaction has written. */
  readonly #written = new WeakMap<object, Set<string>>();
  /** The transactions and savepoints whose end is awaited. */
  readonly #watched = new WeakSet<object>();
  readonly #echoes = new Set<NodeJS.Timeout>();

  constructor(db: AnyDatabase, link: Link, functions: Functions) {
    this.#db = db;
    this.#link = link;
    this.#functions = functions;
  }

  execute(request: Request, next: Next): Promise<Result> {
    if (!isQuery(request.statement)) return this.#run(request, next, false);
    const { plainRead, effect, unknownCalls } = classify(request.text, dialectOf(this.#db));
    if (plainRead && request.shape) return next(request);
    // With `cached()`, the user vouches that the query's functions only read.
    const vouched = effect === 'read' && choiceOf(request);
    if (unknownCalls.length === 0 || vouched || effect === 'write' || effect === 'schema')
      return this.#run(request, next, false);
    const writes = this.#functions.mayWrite(unknownCalls, request.server);
    const result =
      typeof writes === 'boolean'
        ? this.#run(request, next, writes)
        : writes.then((answer) => this.#run(request, next, answer));
    return result.catch((error: unknown) => {
      // It may have called a function that does not exist yet.
      this.#functions.forget();
      throw error;
    });
  }

  #run(request: Request, next: Next, callsWrite: boolean): Promise<Result> {
    const inTransaction = placeOf(this.#db, request.server).transaction !== undefined;
    const keys = writesOf(request, dialectOf(this.#db), { inTransaction, callsWrite });
    if (keys.length === 0) return next(request);
    const result = this.#defer(keys, request.server) ? next(request) : this.#write(request, next, keys);
    return this.#mayDefine(request) ? result.finally(() => this.#functions.forget()) : result;
  }

  /** Whether a request may create or alter a function. */
  #mayDefine({ statement, text }: Request): boolean {
    return isQuery(statement) && classify(text, dialectOf(this.#db)).effect === 'schema';
  }

  /** Invalidates now, or else when the open transaction commits. */
  async invalidate(keys: readonly string[]): Promise<void> {
    if (keys.length > 0 && !this.#defer(keys, undefined)) await this.#link.invalidate(keys);
  }

  close(): void {
    for (const timer of this.#echoes) clearTimeout(timer);
  }

  async #write(request: Request, next: Next, keys: readonly string[]): Promise<Result> {
    try {
      const result = await next(request);
      return result.cursor ? { ...result, cursor: this.#watchCursor(result.cursor, keys) } : result;
    } catch (error) {
      if (mayStillRun(error, request)) this.#echo(keys);
      throw error;
    } finally {
      // Also after an error: half a script has run, and a row that could not be decoded is stored.
      await this.#link.invalidate(keys);
    }
  }

  /** A streamed write may commit only when its cursor closes. */
  #watchCursor(cursor: Cursor, keys: readonly string[]): Cursor {
    let closing: Promise<void> | undefined;
    return {
      read: (count) => cursor.read(count),
      close: () => (closing ??= cursor.close().then(() => this.#link.invalidate(keys))),
    };
  }

  /** Gives false outside a transaction. */
  #defer(keys: readonly string[], server: string | undefined): boolean {
    const { transaction, root } = placeOf(this.#db, server);
    if (!transaction || !root) return false;
    const written = this.#written.get(root) ?? new Set();
    this.#written.set(root, written);
    if (!this.#watched.has(transaction)) {
      afterTransaction(
        this.#db,
        (outcome) => {
          // Of the callbacks of one commit, the first does the work of all.
          if (written.size === 0) return undefined;
          const rolledBack = outcome === 'rolledBack';
          if (rolledBack && !queryCachePartOf(dialectOf(this.#db)).rollbackKeepsWrites) return undefined;
          // What a savepoint's rollback has kept is left to the transaction around it.
          if (rolledBack && placeOf(this.#db, server).root === root) return this.#defer([], server);
          const all = rolledBack ? [...new Set([...written].map(rolledBackKey))] : [...written];
          written.clear();
          if (outcome === 'unknown') this.#echo(all);
          return this.#link.invalidate(all);
        },
        server,
      );
      this.#watched.add(transaction);
    }
    for (const key of keys) written.add(key);
    return true;
  }

  #echo(keys: readonly string[]): void {
    for (const delay of ECHOES) {
      const timer = setTimeout(() => {
        this.#echoes.delete(timer);
        void this.#link.invalidate(keys);
      }, delay);
      this.#echoes.add(timer.unref());
    }
  }
}

/** A cancel can come too late, and a lost connection does not stop the server. */
function mayStillRun(error: unknown, { signal }: Request): boolean {
  if (error instanceof OutcomeUnknown || error instanceof StatementTimeout) return true;
  return signal?.aborted === true && !(error instanceof DatabaseError);
}
