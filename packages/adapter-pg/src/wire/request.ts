import { type DriverValue, UsageError } from '@relset/sql-ast';
import { isBytes } from '@relset/sql-ast/plugin';

/** Protocol messages that leave in one write, and end with the one Sync or Query that the server answers. */
export interface Request {
  /** Prepared statements to deallocate first. */
  readonly close?: readonly string[] | undefined;
  /** The text to parse, unless the statement is prepared already. */
  readonly parse?: string | undefined;
  readonly statement?: string | undefined;
  /** The values to bind, unless the portal is open already. */
  readonly values?: readonly DriverValue[] | undefined;
  readonly portal?: string | undefined;
  readonly describe?: boolean | undefined;
  /** How many rows to fetch, where 0 is all. Without it nothing is executed. */
  readonly rows?: number | undefined;
  readonly closePortal?: boolean | undefined;
}

const [BIND, CLOSE, DESCRIBE, EXECUTE, PARSE, QUERY, SYNC] = Buffer.from('BCDEPQS') as unknown as number[];
const [PORTAL, STATEMENT] = [PARSE, SYNC];

/** Room for the headers and the fixed fields of one of each message. */
const OVERHEAD = 64;

class Writer {
  readonly #buffer: Buffer;
  #at = 0;
  #start = 0;

  constructor(size: number) {
    this.#buffer = Buffer.allocUnsafe(size);
  }

  begin(code: number | undefined): this {
    this.byte(code);
    this.#start = this.#at;
    this.#at += 4;
    return this;
  }

  end(): this {
    this.#buffer.writeInt32BE(this.#at - this.#start, this.#start);
    return this;
  }

  byte(value: number | undefined): this {
    this.#buffer[this.#at++] = value!;
    return this;
  }

  int16(value: number): this {
    return this.byte(value >>> 8).byte(value);
  }

  int32(value: number): this {
    return this.int16(value >>> 16).int16(value);
  }

  name(text: string): this {
    this.#text(text);
    return this.byte(0);
  }

  value(value: DriverValue): void {
    if (value === null) return void this.int32(-1);
    const start = (this.#at += 4);
    if (typeof value !== 'object') this.#text(String(value));
    else {
      this.#buffer.set(value, start);
      this.#at += value.length;
    }
    this.#buffer.writeInt32BE(this.#at - start, start - 4);
  }

  finish(): Buffer {
    return this.#buffer.subarray(0, this.#at);
  }

  #text(text: string): void {
    // For short ASCII text, a loop is quicker than a call into the runtime.
    let copied = 0;
    if (text.length <= 48) {
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 128; copied++) {
        this.#buffer[this.#at + copied] = code;
      }
    }
    this.#at += copied === text.length ? copied : this.#buffer.write(text, this.#at);
  }
}

function room(value: DriverValue): number {
  if (typeof value === 'string') return value.length < 200 ? value.length * 3 : Buffer.byteLength(value);
  if (typeof value === 'bigint') return String(value).length;
  return isBytes(value) ? value.length : 32;
}

function checked(sql: string): string {
  if (sql.includes('\0'))
    throw new UsageError('The SQL holds the character NUL, which PostgreSQL cannot take.');
  return sql;
}

/** One statement in the extended protocol, which refuses a text with several. */
export function encodeRequest(request: Request): Buffer {
  const { close, parse, values, rows, statement = '', portal = '' } = request;
  let size = OVERHEAD + 3 * room(statement) + 4 * room(portal) + (parse ? room(parse) : 0);
  let binary = false;
  if (close) for (const name of close) size += 7 + room(name);
  if (values) {
    for (const value of values) {
      size += 6 + room(value);
      binary ||= isBytes(value);
    }
  }
  const writer = new Writer(size);
  if (close) for (const name of close) writer.begin(CLOSE).byte(STATEMENT).name(name).end();
  if (parse !== undefined) writer.begin(PARSE).name(statement).name(checked(parse)).int16(0).end();
  if (values) {
    writer
      .begin(BIND)
      .name(portal)
      .name(statement)
      .int16(binary ? values.length : 0);
    if (binary) for (const value of values) writer.int16(isBytes(value) ? 1 : 0);
    writer.int16(values.length);
    for (const value of values) writer.value(value);
    writer.int16(0).end();
  }
  if (request.describe) {
    // The description of a statement also has the types of its parameters, which matter if it is kept.
    if (statement && parse !== undefined) writer.begin(DESCRIBE).byte(STATEMENT).name(statement).end();
    else writer.begin(DESCRIBE).byte(PORTAL).name(portal).end();
  }
  if (rows !== undefined) writer.begin(EXECUTE).name(portal).int32(rows).end();
  if (request.closePortal) writer.begin(CLOSE).byte(PORTAL).name(portal).end();
  return writer.begin(SYNC).end().finish();
}

/** Any number of statements in the simple protocol. */
export function encodeScript(text: string): Buffer {
  return new Writer(OVERHEAD + room(text)).begin(QUERY).name(checked(text)).end().finish();
}
