import type {
  DeleteNode,
  InsertNode,
  SelectNode,
  StatementNode,
  TruncateNode,
  UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Connection, Query, Result, Row } from '../adapter/contract.js';
import type { RequestContext } from '../database/request-context.js';
import type { AnyDataset } from '../dataset/result-types.js';

/** What plugins have noted on a dataset, each under its own symbol. */
export type Settings = ReadonlyMap<symbol, unknown>;

/** A compiled statement on its way to a connection. A hook may pass on a changed copy. */
export interface Request extends Query {
  /** The statement that was compiled. Hand-written SQL is a `raw` node. */
  readonly statement: StatementNode;
  readonly settings: Settings;
  /** The server that the dataset chose. Without one, `withServer` decides. */
  readonly server?: string | undefined;
  /** Never read from a replica. */
  readonly fresh?: boolean | undefined;
  /** A stream: the result has a `cursor` and no rows. */
  readonly cursor?: boolean | undefined;
  /** Counts from 0 through the statements of one bulk insert, and is at least 1 for a `followUp`. */
  readonly part?: number | undefined;
  /** Why it is sent, where anything is known. */
  readonly context?: RequestContext | undefined;
  /** Work that takes the place of sending `text`, and has the connection to itself, as COPY needs. */
  readonly perform?: ((connection: Connection) => Promise<Result>) | undefined;
}

/** Wraps execution. An action without async readers calls it synchronously, so the caller is on the stack. */
export type ExecuteHook = (request: Request, next: (request: Request) => Promise<Result>) => Promise<Result>;

/** Turns plain rows into what a dataset gives, such as model instances. */
export type RowsMapper = (rows: Row[], dataset: AnyDataset) => unknown[];

/**
 * One plugin's part in one read of rows. For a stream or a nested read, the functions are called for each batch.
 * Several batches may pass `beforeMap` before the first reaches `afterMap`, always in the same order. A step that
 * is not `unstreamable` must keep the number and the order of the rows.
 */
export interface ReadStep {
  /** The query to send instead. */
  readonly query?: SelectNode | undefined;
  /**
   * The query is sent at once, but `all` and `first` leave its rows alone until this has settled, and fail if it does.
   * It belongs to one read, so it is not for a reader with `dependsOn`.
   */
  readonly waitFor?: Promise<unknown> | undefined;
  /** Reshapes the decoded rows. Steps run from the last reader to the first. */
  beforeMap?(rows: Row[]): Row[];
  /** Completes the results, one for each row that `beforeMap` left. Steps run from the first reader to the last. */
  afterMap?(results: unknown[]): unknown;
  /** Why the rows cannot be handled in batches, if they cannot. `stream` then throws this. */
  readonly unstreamable?: string | undefined;
  /**
   * For a reader with `dependsOn`: this step for another read, without its query. A step that keeps state between its
   * functions, or uses the dataset that it was made for, needs it.
   */
  again?(dataset: AnyDataset): ReadStep;
}

/** Takes part in `all`, `first`, `stream`, `page` and the maps of whole rows. It gets the query as it would be sent. */
export interface Reader {
  (query: SelectNode, dataset: AnyDataset): ReadStep | Promise<ReadStep>;
  /**
   * Names all that its step depends on, besides the shape of the query, and so lets later reads reuse the step. The
   * reader must not look at the values in the conditions of WHERE and ON. Without this, it runs for every read.
   */
  dependsOn?: ((dataset: AnyDataset, on: PlanDependencies) => void) | undefined;
}

/** What a reader's plan depends on. */
export interface PlanDependencies {
  /** A value, which is compared by identity. Give the length of a list before its items. */
  value(value: unknown): void;
  /** A dataset whose `readingOf` is part of the plan. The values in its conditions may differ. */
  dataset(dataset: AnyDataset): void;
  /** Something that cannot be named, such as the result of a user's callback. The reader then runs for this read. */
  unknown(): void;
}

/** Hears of a write through a dataset, once it has succeeded and its returned rows are mapped. */
export type WriteListener = (
  statement: InsertNode | UpdateNode | DeleteNode | TruncateNode,
  dataset: AnyDataset,
) => void;
