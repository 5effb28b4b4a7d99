import type { Cursor, Query, Result, Row } from '@relset/dataset/adapter';
import { type DriverValue, UsageError } from '@relset/sql-ast';
import { splitStatements, verbOf } from '@relset/sql-ast/plugin';
import { checkColumns, keyColumns } from '../catalogue.js';
import { mysqlDialect } from '../dialect/dialect.js';
import { SKIPPED } from '../dialect/upsert.js';
import { lost } from '../errors/connection.js';
import {
  duplicateKey,
  failedCheck,
  statementFailure,
  timedOut,
  tooLarge,
  writtenTable,
} from '../errors/statement.js';
import type { Source } from '../pool/source.js';
import { bindValues } from './bind.js';
import { cancel, killSession } from './cancel.js';
import { CurrentDatabase } from './current-database.js';
import { LiteralCollation } from './collation.js';
import type { Answer, DriverError, Link } from './link.js';
import { changedRows, generatedKey, resultOf } from './result.js';
import { type Greeting, OWN_SETTING } from './setup.js';
import { RowStream } from './stream.js';
import { TransactionLocks } from './transaction-locks.js';
import { warnOfKeptWrites, wrongAnswer } from './warnings.js';

/** What these leave behind must not reach the connection's next holder. */
const SPOILING = new Set(['use', 'lock', 'xa', 'handler']);

/** The server has become a replica, so a new connection may lead to the new primary. */
const READ_ONLY_SERVER = [1290, 1836];

const OPEN = { columns: [], open: true };

/** One connection to the server, for as long as it lives. */
export class Session {
  /** Whether it is no longer as it was set up. */
  spoiled = false;
  /** The stream whose rows are still coming. */
  stream: RowStream | undefined;
  /** When the running statement was sent, and its verb. */
  running: { readonly since: number; readonly verb: string } | undefined;
  idleSince = 0;
  readonly openedAt = performance.now();
  readonly database: CurrentDatabase;
  readonly #collation: LiteralCollation;
  readonly #locks = new TransactionLocks();

  constructor(
    readonly link: Link,
    readonly greeting: Greeting,
    readonly source: Source,
    readonly defaultTimeout: number | undefined,
  ) {
    this.#collation = new LiteralCollation(link);
    this.database = new CurrentDatabase(link);
  }

  async query(query: Query): Promise<Result> {
    if (this.stream) await this.stream.readAhead();
    const moving = this.database.enter(query);
    if (moving) await moving;
    if (query.script) return await this.#script(query);
    const verb = verbOf(query.text, mysqlDialect);
    if (
      verb === 'insert' &&
      query.text.includes(' on duplicate key update ') &&
      query.text.includes('`excluded`')
    )
      return await this.#upsert(query);
    return resultOf(await this.#run(query, verb), query, verb);
  }

  async openCursor(query: Query, finished?: () => void): Promise<Cursor> {
    if (this.stream) await this.stream.readAhead();
    await this.database.enter(query);
    await this.#collation.prepare(query.text);
    let started = false;
    const stream = (this.stream = new RowStream(this, query, this.#prepare(query), () => {
      this.stream = undefined;
      if (started) finished?.();
    }));
    try {
      await stream.started();
    } catch (error) {
      if (!this.#collation.mayHelp(query.text, (error as Error | undefined)?.cause as DriverError))
        throw error;
      return await this.openCursor(query, finished);
    }
    started = true;
    if (!this.stream) finished?.();
    return stream;
  }

  /** Runs the adapter's own SQL, in the database of the last query. */
  readonly run = async (text: string, values: readonly DriverValue[] = []): Promise<Row[]> => {
    const [query, verb] = [{ text, values, shape: OPEN }, verbOf(text, mysqlDialect)];
    return resultOf(await this.#run(query, verb), query, verb).rows;
  };

  /** Cancels the running statement when a limit of its query is reached. The function that it gives ends the watch. */
  watch(
    { signal, timeout = this.defaultTimeout, text }: Query,
    running: Promise<unknown>,
    onStop?: () => void,
  ): () => Promise<{ reason: unknown } | undefined> {
    let stopping: Promise<{ reason: unknown }> | undefined;
    const stop = (reason: unknown): void => {
      onStop?.();
      stopping ??= this.cancel(running).then(() => ({ reason }));
    };
    const abort = (): void => stop(signal!.reason);
    const timer =
      timeout === undefined
        ? undefined
        : setTimeout(() => stop(timedOut(undefined, text, timeout)), Math.min(timeout, 2 ** 31 - 1));
    signal?.addEventListener('abort', abort);
    return async () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      return await stopping;
    };
  }

  cancel(running: Promise<unknown>): Promise<void> {
    return cancel(this.link, this.greeting, running, this.source);
  }

  /** Ends the session under its holder. The server would go on with a statement whose client has gone. */
  async abandon(): Promise<void> {
    const { link } = this;
    const running = link.busy;
    link.destroy(new Error('the database was closed'));
    if (running) await killSession(this.greeting, this.source);
  }

  /** The error of an answer, if it has one, or a warning that makes its rows wrong. */
  async failureOf({ error, warnings, fields }: Answer, query: Query): Promise<Error | undefined> {
    const { link } = this;
    const cause = error ?? (warnings > 0 && fields ? await wrongAnswer(link) : undefined);
    if (!cause) return undefined;
    if (link.loss) return lost(link.loss, query.text, true);
    this.spoiled ||= READ_ONLY_SERVER.includes(cause.errno!);
    // A deadlock has ended the transaction, and a procedure may have begun one. Only the next answer says so.
    if (link.inTransaction || verbOf(query.text, mysqlDialect) === 'call') await link.send('do 0');
    return statementFailure(cause, query, await this.#violatedColumns(cause, query));
  }

  async #run(query: Query, verb: string): Promise<Answer> {
    const changing = this.#collation.prepare(query.text);
    if (changing) await changing;
    const sql = this.#prepare(query);
    this.database.notice(verb);
    if (SPOILING.has(verb) || (verb === 'set' && OWN_SETTING.test(query.text) && !isOwnBegin(query)))
      this.spoiled = true;
    this.running = { since: performance.now(), verb };
    const sending = this.link.send(sql);
    const limited = query.signal ?? query.timeout ?? this.defaultTimeout;
    const unwatch = limited === undefined ? undefined : this.watch(query, sending);
    const answer = await sending;
    this.running = undefined;
    const stopped = unwatch && (await unwatch());
    if (!stopped && verb !== 'call' && this.#collation.mayHelp(query.text, answer.error))
      return await this.#run(query, verb);
    const failure = answer.error || answer.warnings > 0 ? await this.failureOf(answer, query) : undefined;
    if (verb === 'rollback' && answer.warnings > 0) await warnOfKeptWrites(this.link);
    const unlocking = this.#locks.after(this.link, query.text, answer);
    if (unlocking) await unlocking;
    // SLEEP and GET_LOCK answer a KILL with a value. A write that has finished stays done, and must say so.
    const isRead = answer.fields !== undefined || verb === 'select' || verb === 'do';
    if (stopped && (isRead || (failure && !this.link.loss))) throw stopped.reason;
    if (failure) throw failure;
    return answer;
  }

  #prepare({ text, values, signal }: Query): string {
    const { link, greeting } = this;
    signal?.throwIfAborted();
    if (link.loss) throw lost(link.loss, text, false);
    if (link.busy) throw new UsageError('The connection is still running a statement. Await that first.');
    const sql = bindValues(text, values, link.backslashes);
    // The server would close the connection.
    const bytes = sql.length * 3 + PACKET_HEAD < greeting.maxPacket ? 0 : Buffer.byteLength(sql);
    if (bytes + PACKET_HEAD > greeting.maxPacket) throw tooLarge(text, bytes, greeting.maxPacket);
    return sql;
  }

  /** Each statement goes alone, since a connection that takes several at once makes an injection worse. */
  async #script(query: Query): Promise<Result> {
    const texts = query.text.includes(';')
      ? [...splitStatements(query.text, mysqlDialect)].map(({ text }) => text)
      : [query.text];
    const end = query.timeout === undefined ? undefined : performance.now() + query.timeout;
    let count = 0;
    for (const text of texts) {
      const verb = verbOf(text, mysqlDialect);
      if (verb === '' && [...splitStatements(text, mysqlDialect)].length === 0) continue;
      const timeout = end && Math.max(1, Math.ceil(end - performance.now()));
      const answer = await this.#run({ ...query, text, timeout }, verb);
      count += changedRows(answer, verb);
    }
    return { rows: [], count };
  }

  /** The server counts an updated row twice, and a skipped one once. */
  async #upsert(query: Query): Promise<Result> {
    const skips = query.text.includes(SKIPPED);
    if (skips) await this.run(`set ${SKIPPED} = 0`);
    const answer = await this.#run(query, 'insert');
    // Only a statement of several rows says how many it had.
    const records = Number(/\d+/.exec(answer.header!.info)?.[0] ?? 1);
    if (!skips) return { rows: [], count: records, generatedKey: generatedKey(answer) };
    const { rows } = await this.link.send(`select ${SKIPPED}`);
    if (this.link.loss) throw lost(this.link.loss, query.text, true);
    return { rows: [], count: records - Number(rows[0]![0]), generatedKey: generatedKey(answer) };
  }

  async #violatedColumns(cause: DriverError, { text }: Query): Promise<string[] | undefined> {
    const check = failedCheck(cause);
    if (check !== undefined)
      return await checkColumns(writtenTable(text)?.schema, check, this.run).catch(() => undefined);
    const key = duplicateKey(cause);
    return (
      key &&
      (await keyColumns(
        { schema: writtenTable(text)?.schema, name: key.table },
        key.constraint,
        this.run,
      ).catch(() => undefined))
    );
  }
}

/** The bytes of a packet before its SQL. */
export const PACKET_HEAD = 8;

function isOwnBegin({ text }: Query): boolean {
  return text.startsWith('set transaction isolation level ');
}
