import {
  type CursorSession,
  encodeRequest,
  encodeScript,
  type ProtocolRequest,
  resultOf,
  statementFailure,
  timeoutError,
} from '@relset/adapter-pg/engine';
import type { Adapter, Query, Result, Row, StoredRows, TimeLimits } from '@relset/dataset/adapter';
import { classify, postgresDialect, type RowShape, splitStatements } from '@relset/sql-ast/plugin';
import { serialize } from 'pg-protocol';
import { copyWithoutData, crashedBefore, crashedDuring } from './errors.js';
import type { Instance } from './instance.js';
import { Reply } from './reply.js';

/** A COPY with the data that it reads, and a place for the data that it writes. */
export interface CopyQuery extends Query {
  readonly copy?: { readonly input: readonly Uint8Array[]; readonly output: Uint8Array[] } | undefined;
}

/** How many rows a statement with a timeout or a signal gives between two looks at them. */
const BATCH = 1000;
/** PGlite exits if a COPY waits for data that has not come with it. Outside a COPY the server ignores this. */
const NO_DATA = serialize.copyFail('no data');
/** Fails the transaction, as a cancel request would. */
const CANCEL = serialize.parse({ text: 'cancelled' });

/** The messages with which a healthy server ends its answer to an Execute, and to a request without one. */
const EXECUTED = ['commandComplete', 'portalSuspended', 'emptyQuery', 'error'];
const PREPARED = ['rowDescription', 'noData', 'closeComplete', 'error'];
const READY = ['readyForQuery'];

/**
 * One holder's time with the lock of an instance. Nothing can interrupt PGlite, so a statement's Sync, which would
 * commit it, is held back until its limits have been checked.
 */
export class Lease implements CursorSession {
  inTransaction = false;
  readonly #instance: Instance;
  readonly #adapter: Pick<Adapter, 'decode'>;
  readonly #unlock: () => void;
  #refusal: (() => Error) | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(instance: Instance, adapter: Pick<Adapter, 'decode'>, unlock: () => void) {
    this.#instance = instance;
    this.#adapter = adapter;
    this.#unlock = unlock;
  }

  async query(query: CopyQuery, deadline = deadlineOf(query)): Promise<Result> {
    const { text, values, shape, stored, script } = query;
    const { tags, fields, rows, copied } = await this.#run(query, (reply) =>
      script
        ? this.#script(reply, query, deadline)
        : this.#statement(reply, query, whole(text, values), deadline),
    );
    for (const chunk of copied ?? []) query.copy?.output.push(chunk);
    return resultOf(query, tags, fields, stored ? rows : shape ? this.decode({ fields, rows }, shape) : []);
  }

  script(text: string, limits?: TimeLimits): Promise<Result> {
    return this.query({
      text,
      values: [],
      shape: null,
      script: true,
      signal: limits?.signal,
      timeout: limits?.timeout,
    });
  }

  request(query: Query, request: ProtocolRequest): Promise<Reply> {
    return this.#run(query, (reply) => this.#statement(reply, query, request, deadlineOf(query)));
  }

  decode(stored: StoredRows, shape: RowShape): Row[] {
    return this.#adapter.decode(stored, shape);
  }

  /** Rolls back what is open, and unlocks. Later statements fail with what `refusal` gives. */
  async end(refusal: () => Error): Promise<void> {
    this.#refusal ??= refusal;
    await this.#inTurn(async () => {
      if (this.inTransaction) await this.#send(new Reply(), 'rollback', [encodeScript('rollback')], READY);
    }).catch(() => {});
    this.inTransaction = false;
    this.#unlock();
  }

  /** Sends what `work` sends, and then the Sync. */
  #run(query: CopyQuery, work: (reply: Reply) => Promise<void>): Promise<Reply> {
    return this.#inTurn(async () => {
      if (this.#refusal) throw this.#refusal();
      if (this.#instance.crash) throw crashedBefore(this.#instance.crash.cause);
      query.signal?.throwIfAborted();
      const reply = new Reply();
      try {
        await work(reply);
      } finally {
        if (!this.#instance.crash) await this.#send(reply, query.text, [serialize.sync()], READY);
        this.inTransaction = reply.inTransaction;
      }
      if (reply.copied && !query.copy) throw copyWithoutData();
      if (reply.error) throw statementFailure(reply.error, query);
      return reply;
    });
  }

  /** The simple protocol commits by itself, so a script with limits goes statement by statement. */
  async #script(reply: Reply, query: Query, deadline: number): Promise<void> {
    if (!isLimited(query)) return this.#send(reply, query.text, [encodeScript(query.text), NO_DATA], READY);
    for (const { text } of splitStatements(query.text, postgresDialect)) {
      if (!reply.error) await this.#statement(reply, query, whole(text, []), deadline);
    }
  }

  async #statement(
    reply: Reply,
    query: CopyQuery,
    request: ProtocolRequest,
    deadline: number,
  ): Promise<void> {
    const { text, signal, timeout, copy } = query;
    const ends = request.rows === undefined ? PREPARED : EXECUTED;
    // A COMMIT that has run cannot be taken back, and a ROLLBACK must not be.
    const limited =
      isLimited(query) &&
      ends === EXECUTED &&
      classify(request.parse ?? text, postgresDialect).control.length === 0;
    const batched = limited && request.rows === 0;
    const data = copy ? [...copy.input.map(copyData), serialize.copyDone()] : [NO_DATA];
    await this.#send(
      reply,
      text,
      [encodeRequest(batched ? { ...request, rows: BATCH } : request, false), ...data],
      ends,
    );
    while (limited && !reply.error) {
      if (signal?.aborted || performance.now() > deadline) {
        await this.#send(reply, text, [CANCEL], ends);
        throw signal?.aborted ? signal.reason : timeoutError(undefined, text, timeout!);
      }
      if (!batched || reply.last !== 'portalSuspended') return;
      await this.#send(reply, text, [encodeRequest({ rows: BATCH }, false)], ends);
    }
  }

  /** PGlite swallows an overflow of its stack and then answers nonsense, so an answer must end with one of `ends`. */
  async #send(
    reply: Reply,
    sql: string,
    messages: readonly Uint8Array[],
    ends: readonly string[],
  ): Promise<void> {
    try {
      reply.add(await this.#instance.send(messages));
      if (reply.error?.severity === 'FATAL' || reply.error?.severity === 'PANIC') throw reply.error;
      if (!ends.includes(reply.last ?? '')) throw new Error('Its answer broke off.');
    } catch (cause) {
      this.#instance.crash = { cause };
      reply.inTransaction = this.inTransaction = false;
      throw crashedDuring(cause, sql);
    }
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}

function whole(text: string, values: Query['values']): ProtocolRequest {
  return { parse: text, values, describe: true, rows: 0 };
}

function copyData(chunk: Uint8Array): Buffer {
  return serialize.copyData(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
}

function isLimited({ signal, timeout }: TimeLimits): boolean {
  return signal !== undefined || Boolean(timeout);
}

function deadlineOf({ timeout }: TimeLimits): number {
  return timeout ? performance.now() + timeout : Infinity;
}
