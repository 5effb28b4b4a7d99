import type { Adapter, Connection, Cursor, Query, Result, TransactionMode } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { checkChoice, type Dialect } from '@relset/sql-ast/plugin';
import { columnTypes, keepsWholeSeconds, tableKeys } from './catalogue.js';
import { mysqlDialect } from './dialect/dialect.js';
import type { Limits } from './options.js';
import { Lease, mayRepeat } from './pool/lease.js';
import { Pool } from './pool/pool.js';
import type { Source } from './pool/source.js';
import { mostBytes } from './session/bind.js';
import { PACKET_HEAD, Session } from './session/session.js';
import { MysqlSettings } from './session/settings.js';
import { prepareTruncate, restartIdentity } from './truncate.js';
import { decoderOf } from './values/decoders.js';
import { decodeRows, typeOf } from './values/rows.js';

const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];

/** No server's max_allowed_packet is lower. */
const LEAST_PACKET = 1024;

/** The adapter contract on `mysql2`. */
export class MysqlAdapter implements Adapter {
  readonly identity: string;
  readonly decode = decodeRows;
  readonly typeOf = typeOf;
  readonly decoder = decoderOf;
  readonly columnTypes = columnTypes;
  readonly keepsWholeSeconds = keepsWholeSeconds;
  readonly tableKeys = tableKeys;
  readonly prepareTruncate = prepareTruncate;
  readonly restartIdentity = restartIdentity;
  readonly settings: MysqlSettings;
  readonly #pool: Pool;

  constructor(source: Source, limits: Limits) {
    this.identity = source.identity;
    this.settings = new MysqlSettings(source.database);
    this.#pool = new Pool(source, limits);
  }

  get dialect(): Dialect {
    return mysqlDialect;
  }

  async query(query: Query): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const taken = this.#pool.take(query.signal);
      const session = taken instanceof Session ? taken : await taken;
      try {
        const result = await session.query(query);
        if (!session.link.inTransaction) return result;
        throw new UsageError(
          'The SQL left a transaction open, so it was rolled back. Use db.transaction(), or end the script with COMMIT.',
        );
      } catch (error) {
        if (session.link.inTransaction) await session.link.send('rollback');
        // Part of a script may have run before its connection was lost.
        if (query.script || !mayRepeat(query, error, attempt)) throw error;
      } finally {
        this.#pool.giveBack(session);
      }
    }
  }

  async openCursor(query: Query): Promise<Cursor> {
    const session = await this.#pool.take(query.signal);
    const release = (): void => this.#pool.giveBack(session);
    try {
      const cursor = await session.openCursor(query, release);
      this.#pool.watchStreams();
      return cursor;
    } catch (error) {
      release();
      throw error;
    }
  }

  async acquire(signal?: AbortSignal): Promise<Connection> {
    return new Lease(this.#pool, await this.#pool.take(signal));
  }

  begin({ isolation, readOnly }: TransactionMode): string {
    const level = isolation
      ? `set transaction isolation level ${checkChoice('The isolation', isolation, LEVELS)}; `
      : '';
    return `${level}start transaction${readOnly === undefined ? '' : readOnly ? ' read only' : ' read write'}`;
  }

  async fits({ text, values, signal }: Query): Promise<boolean> {
    const bytes = mostBytes(text, values) + PACKET_HEAD;
    if (bytes <= LEAST_PACKET) return true;
    if (this.#pool.maxPacket === undefined) this.#pool.giveBack(await this.#pool.take(signal));
    return bytes <= this.#pool.maxPacket!;
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
