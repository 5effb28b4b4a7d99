// The types of node:sqlite, as far as they are used. Those of @types/node depend on the version that a user has.
import type { DriverValue } from '@relset/sql-ast';

/** A part of `DatabaseSync`. Annotate the parameter of `onOpen` with that type to get the rest. */
export interface NodeSqliteHandle {
  function(name: string, body: (...args: never[]) => unknown): void;
  function(name: string, options: object, body: (...args: never[]) => unknown): void;
  loadExtension(path: string): void;
  exec(source: string): void;
}

export interface DatabaseSync extends NodeSqliteHandle {
  readonly isTransaction: boolean;
  prepare(text: string): StatementSync;
  close(): void;
}

export interface StatementSync {
  setReturnArrays(on: boolean): void;
  setReadBigInts(on: boolean): void;
  columns(): { readonly name: string; readonly type: string | null }[];
  run(...values: DriverValue[]): { readonly changes: number | bigint };
  all(...values: DriverValue[]): DriverValue[][];
  iterate(...values: DriverValue[]): IterableIterator<DriverValue[]>;
}

export interface SqliteModule {
  readonly DatabaseSync: new (
    path: string,
    options?: {
      readonly readOnly?: boolean | undefined;
      readonly allowExtension?: boolean | undefined;
      readonly enableDoubleQuotedStringLiterals?: boolean | undefined;
    },
  ) => DatabaseSync;
}
