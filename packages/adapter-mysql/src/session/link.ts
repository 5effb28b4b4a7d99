import type { Socket } from 'node:net';
import type { Field } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';
import type { Connection, FieldPacket, ResultSetHeader } from 'mysql2';
import { fieldOf, simplify } from '../values/reported-types.js';

/** An error of the driver. One that the server sent has an `errno` and a `sqlState`. */
export interface DriverError extends Error {
  readonly code?: string | undefined;
  readonly errno?: number | undefined;
  readonly sqlState?: string | undefined;
  readonly fatal?: boolean | undefined;
}

/** What the server said to one statement. A CALL has several results, of which these are the first rows. */
export interface Answer {
  fields: readonly Field[] | undefined;
  rows: DriverValue[][];
  header: ResultSetHeader | undefined;
  warnings: number;
  error: DriverError | undefined;
}

/** The members of mysql2 that its types leave out. */
interface Inside {
  readonly stream: Socket;
  readonly serverStatus: number;
  clientEncoding: string;
}

interface Command {
  execute(packet: Packet | undefined, connection: unknown): boolean;
  on(event: string, listener: (value: never) => void): void;
}

interface Packet {
  isEOF(): boolean;
  eofWarningCount(): number;
}

const [IN_TRANSACTION, AUTOCOMMIT, NO_BACKSLASH_ESCAPES] = [1, 2, 512];

/** Has the driver send a text as it is, and return rows as arrays of exact values. */
const CONFIG = {
  typeCast: true,
  queryFormat: undefined,
  namedPlaceholders: false,
  rowsAsArray: true,
  nestTables: false,
  dateStrings: true,
  jsonStrings: true,
  decimalNumbers: false,
  supportBigNumbers: true,
  bigNumberStrings: false,
};

/** The server closes the connection after these: it shuts down, got too large a packet, or ends the session. */
const LAST_WORDS = new Set([1053, 1152, 1153, 1927, 3169, 4031]);

/** A driver's connection, which runs one statement at a time. All that knows mysql2's insides is here. */
export class Link {
  /** Why the connection is gone, once it is. */
  loss: DriverError | undefined;
  onLoss: (() => void) | undefined;
  readonly #driver: Connection & Inside;
  readonly #restore: () => void;
  #interrupt: (() => void) | undefined;

  constructor(driver: Connection) {
    this.#driver = driver as Connection & Inside;
    driver.on('error', this.#lose).on('end', this.#ended);
    // Each connection of a pool has a configuration of its own. A query's options cannot overrule all of it, and are slow.
    const { config, clientEncoding } = this.#driver;
    const before = Object.fromEntries(Object.keys(CONFIG).map((name) => [name, Reflect.get(config, name)]));
    Object.assign(config, CONFIG);
    this.#driver.clientEncoding = 'utf8';
    this.#restore = () => {
      Object.assign(config, before);
      this.#driver.clientEncoding = clientEncoding;
      driver.off('error', this.#lose).off('end', this.#ended);
    };
  }

  /** As of the last statement that succeeded, since an error has no status. */
  get inTransaction(): boolean {
    return !this.loss && (this.#driver.serverStatus & IN_TRANSACTION) !== 0;
  }

  get autocommits(): boolean {
    return (this.#driver.serverStatus & AUTOCOMMIT) !== 0;
  }

  get backslashes(): boolean {
    return (this.#driver.serverStatus & NO_BACKSLASH_ESCAPES) === 0;
  }

  get busy(): boolean {
    return this.#interrupt !== undefined;
  }

  /** Never rejects. With `onRow` the rows go there as they come, and not into the answer. */
  send(sql: string, onRow?: (row: DriverValue[], fields: readonly Field[]) => void): Promise<Answer> {
    const answer: Answer = { fields: undefined, rows: [], header: undefined, warnings: 0, error: this.loss };
    if (this.loss) return Promise.resolve(answer);
    return new Promise((resolve) => {
      const finish = (): void => {
        if (this.#interrupt === interrupt) this.#interrupt = undefined;
        resolve(answer);
      };
      const interrupt = (this.#interrupt = (): void => {
        answer.error ??= this.loss;
        finish();
      });
      const command = this.#driver.query(sql) as unknown as Command;
      let results = 0;
      command.on('fields', (fields: FieldPacket[] | undefined) => {
        if (!fields) return;
        if (results++ === 0) answer.fields = fields.map(fieldOf);
        for (const field of fields) simplify(field);
      });
      command.on('result', (result: DriverValue[] | ResultSetHeader) => {
        if (!Array.isArray(result)) [answer.header, answer.warnings] = [result, result.warningStatus];
        else if (results > 1) return;
        else if (onRow) onRow(result, answer.fields!);
        else answer.rows.push(result);
      });
      command.on('error', (error: DriverError) => {
        answer.error = error;
        if (error.fatal || LAST_WORDS.has(error.errno!)) this.destroy(error);
      });
      command.on('end', finish);
      // The driver drops the count of warnings that ends a list of rows.
      const execute = command.execute.bind(command);
      command.execute = (packet, connection) => {
        if (packet?.isEOF()) answer.warnings = packet.eofWarningCount();
        return execute(packet, connection);
      };
    });
  }

  pause(): void {
    this.#driver.pause();
  }

  resume(): void {
    this.#driver.resume();
  }

  /** Whether the connection keeps the process alive. */
  keepAlive(on: boolean): void {
    if (on) this.#driver.stream.ref();
    else this.#driver.stream.unref();
  }

  /** Leaves the driver's connection as it was found. */
  detach(): void {
    this.#restore();
  }

  /** Says goodbye, so that the server logs no aborted connection, and closes. */
  end(patience: number): Promise<void> {
    const { stream } = this.#driver;
    if (this.loss || this.busy || stream.destroyed)
      return Promise.resolve(this.destroy(new Error('it was closed')));
    this.keepAlive(true);
    return new Promise((resolve) => {
      const timer = setTimeout(() => stream.destroy(), patience);
      stream.once('close', () => resolve(clearTimeout(timer)));
      this.#driver.end(() => {});
    });
  }

  destroy(reason: DriverError): void {
    this.#driver.destroy();
    this.#driver.stream.destroy();
    this.#lose(reason);
  }

  readonly #ended = (): void =>
    this.destroy(Object.assign(new Error('the server closed it'), { code: 'PROTOCOL_CONNECTION_LOST' }));

  readonly #lose = (reason: DriverError): void => {
    if (this.loss) return;
    this.loss = reason;
    this.#interrupt?.();
    this.onLoss?.();
  };
}
