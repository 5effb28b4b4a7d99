import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError } from '@relset/dataset';
import type {
  Adapter,
  Connection,
  Cursor,
  Decoder,
  Field,
  Query,
  Result,
  Row,
  RunSql,
  StoredRows,
  TransactionMode,
} from '@relset/dataset/adapter';
import { forCleanUp } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import {
  brandClass,
  checkChoice,
  type Dialect,
  postgresDialect,
  type RowShape,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { StandaloneCursor } from './cursor/standalone.js';
import { closed, codeOf } from './errors/connection.js';
import type { Limits } from './options.js';
import { BorrowedPool } from './pool/borrowed-pool.js';
import type { Endpoint } from './pool/endpoint.js';
import { Lease } from './pool/lease.js';
import { OwnPool } from './pool/own-pool.js';
import { LONGEST_PAUSE, type Pool, TOO_MANY_CONNECTIONS } from './pool/pool.js';
import { Session, type Shared } from './session.js';
import { sessionSettings } from './settings.js';
import { decoderOf, type TextDecoder } from './values/decoders.js';
import { RowDecoders } from './values/row-decoders.js';

const ISOLATION = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];

/** The adapter contract on `pg`. */
export class PostgresAdapter implements Adapter {
  readonly identity: string;
  readonly settings = sessionSettings;
  readonly #endpoint: Endpoint;
  readonly #limits: Limits;
  readonly #pool: Pool;
  readonly #shared: Shared;

  constructor(endpoint: Endpoint, limits: Limits, pool?: pg.Pool) {
    this.identity = endpoint.identity;
    this.#endpoint = endpoint;
    this.#limits = limits;
    const warned = new Set<string>();
    const warnOnce = (message: string): void => {
      if (!warned.has(message)) process.emitWarning(message, 'RelsetWarning');
      warned.add(message);
    };
    this.#shared = {
      decoders: new RowDecoders(),
      epoch: 0,
      generation: 0,
      renewedAt: -Infinity,
      route: endpoint,
      warnOnce,
    };
    this.#pool = pool
      ? new BorrowedPool(pool, endpoint, limits, this.#shared)
      : new OwnPool(endpoint, limits, this.#shared);
  }

  get dialect(): Dialect {
    return postgresDialect;
  }

  observedIdentity(): string | undefined | Promise<string | undefined> {
    return this.#pool instanceof BorrowedPool ? this.#pool.observedIdentity() : this.identity;
  }

  async query(query: Query): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      let session: Session | undefined;
      try {
        const taken = this.#pool.take(query.signal);
        session = taken instanceof Session ? taken : await taken;
        const result = await session.query(query);
        if (!session.inTransaction) return result;
        throw new UsageError(
          'The SQL left a transaction open, so it was rolled back. Use db.transaction(), or end the script with COMMIT.',
        );
      } catch (error) {
        if (!session) throw fromQueue(error, query.text);
        if (session.inTransaction) await session.script('rollback', forCleanUp(query)).catch(() => {});
        if (!this.#pool.mayReplace(query, error, attempt)) throw error;
      } finally {
        session?.release();
      }
    }
  }

  async openCursor(query: Query): Promise<Cursor> {
    const { signal, timeout } = query;
    const lease = await this.#lease(signal, query.text);
    try {
      await lease.query({ text: 'begin', values: [], shape: null, script: true, signal, timeout });
    } catch (error) {
      lease.release(true);
      throw error;
    }
    const cursor = new StandaloneCursor(lease.session, query, () => {
      this.#pool.removeCursor(cursor);
      lease.release();
    });
    await cursor.open();
    this.#pool.addCursor(cursor);
    return cursor;
  }

  acquire(signal?: AbortSignal): Promise<Connection> {
    return this.#lease(signal);
  }

  begin({ isolation, readOnly }: TransactionMode): string {
    const level = isolation ? ` isolation level ${checkChoice('The isolation', isolation, ISOLATION)}` : '';
    return `begin${level}${readOnly === undefined ? '' : readOnly ? ' read only' : ' read write'}`;
  }

  decode({ fields, rows }: StoredRows, shape: RowShape): Row[] {
    if (fields.length === 0 && rows.length === 0) return [];
    const { fromTexts } = this.#shared.decoders.forKept(fields, shape);
    return rows.map((row) => fromTexts(row));
  }

  typeOf(field: Field): ValueType | undefined {
    return this.#shared.decoders.types.of(Number(field.type));
  }

  decoder(type: ValueType | undefined, label: string): Decoder | undefined {
    return decoderOf(type, label);
  }

  columnTypes(
    table: { readonly schema?: string; readonly name: string },
    run: RunSql,
  ): Promise<Map<string, ValueType>> {
    return this.#shared.decoders.types.ofTable(table, run);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  setDecoder(oid: number, decode: TextDecoder): void {
    this.#shared.decoders.setDecoder(oid, decode);
  }

  async openClient(): Promise<pg.Client> {
    const { connectTimeout, acquireTimeout } = this.#limits;
    for (const end = performance.now() + acquireTimeout; ; await sleep(LONGEST_PAUSE * Math.random())) {
      if (this.#pool.closing) throw closed();
      try {
        return await this.#endpoint.connect(connectTimeout);
      } catch (error) {
        if (codeOf(error) !== TOO_MANY_CONNECTIONS || performance.now() > end) throw error;
      }
    }
  }

  async #lease(signal: AbortSignal | undefined, sql?: string): Promise<Lease> {
    try {
      return new Lease(this.#pool, await this.#pool.take(signal));
    } catch (error) {
      throw fromQueue(error, sql);
    }
  }
}
brandClass(PostgresAdapter, 'relset.postgres.PostgresAdapter');

/** The pool makes its errors in timers and socket events, which know neither the caller nor the statement. */
function fromQueue(error: unknown, sql: string | undefined): unknown {
  if (!(error instanceof ConnectionError)) return error;
  return new ConnectionError(error.message, { cause: error.cause, code: error.code, sql });
}
