import type { ValueType } from '@relset/sql-ast/plugin';

/** Rows by position: first their values, and then the rows nested in them. */
export type PackedRows = unknown[][];

/** A column to pack. */
export interface Value {
  readonly sql: string;
  readonly type: ValueType | undefined;
}

/** How one database sends many rows as one text, with every value as a direct read would get it. */
export interface Packing {
  /** The aggregate that makes the text. It never gives NULL. `nested` are columns that hold such texts. */
  aggregate(values: readonly Value[], nested: readonly string[]): string;
  parse(text: string): PackedRows;
  /** Turns the first `count` items of a parsed row into stored values, where they are not yet. */
  restore?(row: unknown[], count: number): void;
}
