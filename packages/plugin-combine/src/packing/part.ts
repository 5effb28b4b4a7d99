import type { DatabasePart, SelectNode, ValueType } from '@relset/sql-ast/plugin';

/** Rows by position: first their values, and then the rows nested in them. */
export type PackedRows = unknown[][];

/** A column to pack. */
export interface PackedValue {
  readonly sql: string;
  readonly type: ValueType | undefined;
}

/** How one database sends many rows as one text, with every value as a direct read would get it. */
export interface CombinePart extends DatabasePart {
  readonly for: 'combine';
  /** The aggregate that makes the text, in the order of the subquery that it reads. It never gives NULL. `nested` are columns that hold such texts. */
  aggregate(values: readonly PackedValue[], nested: readonly string[]): string;
  /** The text of one row, where that is quicker than an aggregate. It never gives NULL. */
  single?(values: readonly PackedValue[], nested: readonly string[]): string;
  /** The subquery in a form whose order the aggregate follows, where it would not as it is. */
  keepingOrder?(query: SelectNode): SelectNode;
  parse(text: string): PackedRows;
  /** Turns the first `count` items of a parsed row into stored values, where they are not yet. */
  restore?(row: unknown[], count: number): void;
}
