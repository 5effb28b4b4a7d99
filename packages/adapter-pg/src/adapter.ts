import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection, Cursor, Query, Result } from '@relset/dataset/adapter';
import { forCleanUp } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { brandClass } from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { StandaloneCursor } from './cursor/standalone.js';
import { closed, codeOf, fromQueue } from './errors/connection.js';
import type { Limits, PostgresOptions, PostgresPoolOptions } from './options.js';
import { BorrowedPool } from './pool/borrowed-pool.js';
import type { Endpoint } from './pool/endpoint.js';
import { Lease } from './pool/lease.js';
import { OwnPool } from './pool/own-pool.js';
import { Pipeline, suitsPipeline } from './pool/pipeline.js';
import { LONGEST_PAUSE, type Pool, TOO_MANY_CONNECTIONS } from './pool/pool.js';
import { decodersOf, PostgresEngine } from './postgres-engine.js';
import { Session, type Shared } from './session.js';

/** The adapter contract on `pg`. */
export class PostgresAdapter extends PostgresEngine {
  readonly identity: string;
  readonly #endpoint: Endpoint;
  readonly #limits: Limits;
  readonly #pool: Pool;
  readonly #pipeline: Pipeline | undefined;
  readonly #shared: Shared;

  constructor(
    endpoint: Endpoint,
    limits: Limits,
    { pool, pipeline }: PostgresOptions & Partial<PostgresPoolOptions>,
  ) {
    super();
    this.identity = endpoint.identity;
    this.#endpoint = endpoint;
    this.#limits = limits;
    const warned = new Set<string>();
    const warnOnce = (message: string): void => {
      if (!warned.has(message)) process.emitWarning(message, 'RelsetWarning');
      warned.add(message);
    };
    this.#shared = {
      decoders: decodersOf(this),
      epoch: 0,
      generation: 0,
      renewedAt: -Infinity,
      route: endpoint,
      warnOnce,
    };
    this.#pool = pool
      ? new BorrowedPool(pool, endpoint, limits, this.#shared)
      : new OwnPool(endpoint, limits, this.#shared);
    if (pipeline && this.#pool instanceof OwnPool) this.#pipeline = new Pipeline(this.#pool);
  }

  observedIdentity(): string | undefined | Promise<string | undefined> {
    return this.#pool instanceof BorrowedPool ? this.#pool.observedIdentity() : this.identity;
  }

  query(query: Query): Promise<Result> {
    return this.#pipeline && suitsPipeline(query) ? this.#pipeline.read(query) : this.#queryAlone(query);
  }

  async #queryAlone(query: Query): Promise<Result> {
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

  close(): Promise<void> {
    return this.#pool.close();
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
