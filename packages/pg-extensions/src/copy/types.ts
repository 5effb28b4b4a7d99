import type { Readable } from 'node:stream';
import type { AnyDataset, Row } from '@relset/dataset';
import type { Relation } from '@relset/schema';
import type { AnyExpression, Input, Source, TableName } from '@relset/sql-ast';

/** The options of every COPY. */
export interface CopyOptions {
  readonly signal?: AbortSignal | undefined;
  /**
   * Milliseconds for which it waits for your stream before it fails, or 0 for no limit. The default is 30,000 inside
   * `transaction` and `withConnection`, whose other statements must wait for the COPY, and otherwise 0.
   */
  readonly idleTimeout?: number | undefined;
}

/** How the data of a COPY is written. The defaults are PostgreSQL's. */
export interface CopyFormat {
  readonly format?: 'text' | 'csv' | 'binary' | undefined;
  readonly header?: boolean | undefined;
  readonly delimiter?: string | undefined;
  /** The text that stands for NULL. */
  readonly null?: string | undefined;
  readonly quote?: string | undefined;
  readonly escape?: string | undefined;
  readonly encoding?: string | undefined;
}

/** The options of `copyFrom`. */
export interface CopyFromOptions extends CopyOptions, CopyFormat {
  /** The columns in the data, in order. By default all that are not generated. */
  readonly columns?: readonly string[] | undefined;
}

/** The options of `copyRows`. */
export interface CopyRowsOptions<R = Row> extends CopyOptions {
  /** The columns to fill. By default those of the first row. The others take their defaults. */
  readonly columns?: readonly (keyof R & string)[] | undefined;
}

/** COPY, with back-pressure in both directions. A load is all or nothing, and gives its number of rows. */
export interface CopyMethods {
  /** The rows of a table, a dataset or an sql`` query, as a stream of bytes. It starts when it is first read. */
  copyTo(source: Relation | AnyDataset | AnyExpression, options?: CopyOptions & CopyFormat): Readable;
  /** Loads a table from text or bytes: a Readable, any other iterable of chunks, or one chunk. */
  copyFrom(
    table: Relation,
    data: string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
    options?: CopyFromOptions,
  ): Promise<number>;
  /** Loads a table from rows, whose values are checked and encoded as those of an insert. */
  copyRows<R = Row, Optional = keyof R>(
    table: Source<R, string, Optional> | TableName,
    rows: NoInfer<Iterable<CopyRow<R, Optional>> | AsyncIterable<CopyRow<R, Optional>>>,
    options?: CopyRowsOptions<NoInfer<R>>,
  ): Promise<number>;
}

/** A row for `copyRows`: plain values, since COPY evaluates no expression. */
export type CopyRow<R, Optional> = {
  readonly [K in keyof R]?: (unknown extends R[K] ? unknown : Input<R[K]>) | undefined;
} & {
  readonly [K in Exclude<keyof R, Optional>]: unknown;
};
