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
  SessionSettings,
  StoredRows,
  TransactionMode,
} from '@relset/dataset/adapter';
import {
  brandClass,
  checkChoice,
  type Dialect,
  postgresDialect,
  type RowShape,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { sessionSettings } from './settings.js';
import { decoderOf } from './values/decoders.js';
import { RowDecoders } from './values/row-decoders.js';

/** Lets this package's own subclass decode rows as they arrive, without making the decoders public. */
export let decodersOf: (engine: PostgresEngine) => RowDecoders;

const ISOLATION = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];

/** What a PostgreSQL inside this process offers in place of a socket. */
export interface Embedded {
  /** The driver's name, for messages. */
  readonly name: string;
  /** Runs a whole COPY on a connection that you hold. `input` is for FROM STDIN, and `output` is from TO STDOUT. */
  copy(
    connection: Connection,
    query: Pick<Query, 'text' | 'signal' | 'timeout'>,
    input: readonly Uint8Array[],
  ): Promise<{ readonly count: number; readonly output: readonly Uint8Array[] }>;
  /** Hears every channel that the one session listens to, until the function that it gives is called. */
  onNotification(handler: (channel: string, payload: string) => void): Promise<() => void>;
}

/** The half of a PostgreSQL adapter that needs no driver. A subclass runs the statements, and gets values as text. */
export abstract class PostgresEngine implements Adapter {
  readonly settings: SessionSettings = sessionSettings;
  /** Only for a PostgreSQL that has no socket. */
  declare readonly embedded?: Embedded;
  readonly #decoders = new RowDecoders();

  static {
    decodersOf = (engine) => engine.#decoders;
  }

  abstract readonly identity: string;
  abstract query(query: Query): Promise<Result>;
  abstract openCursor(query: Query): Promise<Cursor>;
  abstract acquire(signal?: AbortSignal): Promise<Connection>;
  abstract close(): Promise<void>;

  get dialect(): Dialect {
    return postgresDialect;
  }

  begin({ isolation, readOnly }: TransactionMode): string {
    const level = isolation ? ` isolation level ${checkChoice('The isolation', isolation, ISOLATION)}` : '';
    return `begin${level}${readOnly === undefined ? '' : readOnly ? ' read only' : ' read write'}`;
  }

  decode(stored: StoredRows, shape: RowShape): Row[] {
    return this.#decoders.decode(stored, shape);
  }

  typeOf(field: Field): ValueType | undefined {
    return this.#decoders.types.of(Number(field.type));
  }

  decoder(type: ValueType | undefined, label: string): Decoder | undefined {
    return decoderOf(type, label);
  }

  columnTypes(
    table: { readonly schema?: string | undefined; readonly name: string },
    run: RunSql,
  ): Promise<Map<string, ValueType>> {
    return this.#decoders.types.ofTable(table, run);
  }

  /** Sets how a type is read in columns without a declared type. */
  setDecoder(oid: number, decode: (text: string) => unknown): void {
    this.#decoders.setDecoder(oid, decode);
  }
}
brandClass(PostgresEngine, 'relset.postgres.PostgresEngine');
