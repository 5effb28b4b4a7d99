import { UsageError, ValueError } from '@relset/sql-ast';
import { type Clauses, defaultClauses, isError } from '@relset/sql-ast/plugin';
import type { Connection, Cursor } from '../adapter/contract.js';
import type { TimeLimits } from '../adapter/limits.js';
import type { TransactionOptions } from '../database/types.js';
import { Mutex } from '../adapter/mutex.js';
import {
  ConnectionError,
  DatabaseError,
  LockTimeout,
  OutcomeUnknown,
  TransactionAborted,
} from '../errors.js';
import type { Facets, Texts } from '../viewpoint/facets.js';
import { Callbacks, type Outcome } from './callbacks.js';
import type { Session } from './session.js';
import { FrameSettings } from './settings.js';

type SavepointAction = Parameters<Clauses['savepoint']>[0];

/** A transaction's options, with those that only Relset and plugins set. */
export interface FrameOptions extends TransactionOptions {
  /** The server, in place of the ambient one. */
  readonly server?: string | undefined;
  /** SQL that ends the transaction in place of COMMIT and leaves its fate open, as PREPARE TRANSACTION does. */
  readonly end?: string | undefined;
  /** Session settings for the work inside it. */
  readonly settings?: Readonly<Record<string, string>> | undefined;
  /** For a transaction that one call opens by itself: that call's limits, which its steps then have too. */
  readonly limits?: TimeLimits | undefined;
  /** It stands for one statement, so a failure in it dooms the transaction around it, as that statement's would. */
  readonly asStatement?: boolean | undefined;
  /** Set by `withRollback`. */
  readonly sandbox?: boolean | undefined;
}

/**
 * One level of `withConnection`, `transaction` or a savepoint. Its statements and its children take turns, and
 * a child keeps the turn until it ends. So a savepoint that rolls back can undo only its own work.
 */
export class Frame {
  readonly depth: number;
  readonly callbacks = new Callbacks();
  /** The first error that the database gave. After it the frame can only roll back, on every database. */
  failure: { readonly error: unknown } | undefined;
  /** How a transaction or a savepoint ended, once it has. */
  outcome: Outcome | undefined;
  settings: FrameSettings;
  /** On the root: the facets of the last statement that may have written. */
  writer: Facets | undefined;
  #state: 'open' | 'ending' | 'ended' = 'open';
  readonly #mutex: Mutex;
  #cursors: Set<Cursor> | undefined;

  constructor(
    readonly kind: 'connection' | 'transaction' | 'savepoint',
    readonly session: Session,
    readonly parent: Frame | undefined,
    readonly options: FrameOptions,
    timeout: number,
  ) {
    this.depth = kind === 'savepoint' ? parent!.depth + 1 : 0;
    this.settings = parent?.settings ?? FrameSettings.INITIAL;
    this.#mutex = new Mutex({
      timeout,
      progress: () => session.progress,
      explain: () => stalled(timeout),
    });
  }

  get alive(): boolean {
    return this.#state !== 'ended' && (this.parent?.alive ?? true);
  }

  /** The frame that began the transaction. */
  get root(): Frame {
    return this.kind === 'savepoint' ? this.parent!.root : this;
  }

  readonly checkAlive = (): void => {
    if (!this.alive) throw finished(this);
  };

  readonly checkUsable = (): void => {
    this.checkAlive();
    if (this.failure) throw aborted(this.failure.error);
  };

  /** The dialect's SQL for one of Relset's savepoints, by default this frame's own. */
  savepoint(action: SavepointAction, suffix: string | number = this.depth): string {
    const { dialect } = this.session.group.primary;
    return (dialect.savepoint ?? defaultClauses.savepoint)(action, `relset_${suffix}`);
  }

  /** Takes the turn, for a statement or a child. Gives a promise only if it has to wait. */
  enter(signal?: AbortSignal): Promise<void> | undefined {
    if (this.#state !== 'open' || !this.alive) throw finished(this);
    return this.#mutex.enter(signal);
  }

  leave(): void {
    this.#mutex.leave();
  }

  /** Runs work on the connection, in its turn and with these session settings. */
  async use<T>(
    work: (connection: Connection) => Promise<T>,
    settings: Texts | undefined,
    limits: TimeLimits,
  ): Promise<T> {
    const turn = this.enter(limits.signal);
    if (turn) await turn;
    try {
      if (settings && settings !== this.settings.applied) await this.apply(settings, limits);
      return await this.session.send((connection) => this.#watched(connection, work), this.checkUsable);
    } finally {
      this.leave();
    }
  }

  /** Changes the session settings. The caller has the turn. */
  async apply(settings: Texts, { signal, timeout }: TimeLimits): Promise<void> {
    const { session } = this;
    this.settings = await this.settings.change(settings, session.group.primary, (query) =>
      session.send(
        (connection) => this.#watched(connection, () => session.logged({ ...query, signal, timeout })),
        this.checkUsable,
      ),
    );
  }

  async #watched<T>(connection: Connection, work: (connection: Connection) => Promise<T>): Promise<T> {
    if (this.kind === 'connection') return await work(connection);
    // Code under test expects a failed statement to leave no trace, as it would outside a transaction.
    const cushion = this.options.sandbox
      ? (action: SavepointAction) =>
          connection.query({
            text: this.savepoint(action, 'statement'),
            values: [],
            shape: null,
            script: true,
          })
      : undefined;
    let result: T;
    try {
      if (cushion) await cushion('begin');
      result = await work(connection);
      if (cushion) await cushion('commit');
    } catch (error) {
      if (cushion) await cushion('rollback').catch(() => this.fail(error));
      else if (!(error instanceof ValueError || error instanceof UsageError)) this.failure ??= { error };
      // Whatever became of the statement, its transaction will not commit.
      throw error instanceof OutcomeUnknown ? lost(error) : error;
    }
    if (connection.inTransaction) return result;
    const error = new UsageError(
      'A statement ended the transaction. Leave COMMIT and ROLLBACK to transaction().',
    );
    this.fail(error);
    throw error;
  }

  /** Makes a cursor's reads take turns, and closes it when the frame ends. */
  adopt(cursor: Cursor, settings: Texts, limits: TimeLimits): Cursor {
    const cursors = (this.#cursors ??= new Set()).add(cursor);
    return {
      read: (count) => this.use(() => cursor.read(count), settings, limits),
      close: async () => {
        await this.use(
          async () => void (cursors.delete(cursor) && (await cursor.close())),
          undefined,
          {},
        ).catch(() => {});
      },
    };
  }

  /** Dooms this frame and all around it. */
  fail(error: unknown): void {
    if (this.kind === 'connection') return;
    this.failure ??= { error };
    this.parent?.fail(error);
  }

  /** Takes no new work, and waits for what was started and not awaited. */
  async drain(): Promise<void> {
    this.#state = 'ending';
    const turn = this.#mutex.enter();
    if (turn) await turn;
  }

  /** Rejects all further work, and waits until the connection is quiet. */
  async end(): Promise<void> {
    this.#state = 'ended';
    this.#mutex.rejectAll(() => finished(this));
    await this.session.idle();
    for (const cursor of this.#cursors ?? []) {
      // Where the parent has ended first, the connection may already be another's.
      await this.session.send(() => cursor.close(), this.parent?.checkAlive).catch(() => {});
    }
    this.#cursors = undefined;
  }
}

function finished(frame: Frame): UsageError {
  const subject = frame.kind === 'connection' ? 'The withConnection() call' : 'The transaction';
  return new UsageError(
    `${subject} finished before this work ran, and nothing was sent. Await the work inside it, or start it in ` +
      'db.outsideTransaction() or db.afterCommit().',
  );
}

function stalled(timeout: number): LockTimeout {
  return new LockTimeout(
    `Work waited ${timeout} ms for a nested transaction that did nothing meanwhile. It may be awaiting a query of ` +
      'the transaction around it, which has to wait for its end. If it is only slow, raise waitTimeout.',
  );
}

function lost({ cause, sql, code }: OutcomeUnknown): ConnectionError {
  const message =
    'The connection was lost inside a transaction, which is therefore rolled back. Run it again.';
  return new ConnectionError(message, { cause, sql, code });
}

export function aborted(cause: unknown): TransactionAborted {
  const reason = isError(cause) ? cause.message : 'it was cancelled.';
  return new TransactionAborted(
    'The transaction cannot go on or commit, because a statement in it failed. To survive an error, run that ' +
      `statement in a nested transaction. The error was: ${reason}`,
    { cause, retryable: cause instanceof DatabaseError && cause.retryable },
  );
}
