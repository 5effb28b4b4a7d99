import type { ColumnDefinition, ConstraintSpec, QueryNode, RowShape } from '@relset/sql-ast/plugin';
import type { CreateTableOptions } from '../types.js';

/** What the DDL of one database has and that of another lacks. */
export type DdlFeature =
  | 'unlogged tables'
  | 'STRICT tables'
  | 'WITHOUT ROWID'
  | 'NULL in a primary key'
  | 'materialized views'
  | 'CHECK OPTION'
  | 'CASCADE'
  | 'DEFERRABLE'
  | 'deferrable unique and primary keys'
  | 'NOT VALID'
  | 'VALIDATE CONSTRAINT'
  | 'index storage options'
  | 'partial indexes'
  | 'index methods'
  | 'operator classes'
  | 'INCLUDE'
  | 'CONCURRENTLY'
  | 'full-text indexes'
  | 'spatial indexes'
  | 'NULLS FIRST or LAST in an index';

/** An index of a definition. */
export type IndexSpec = Extract<ConstraintSpec, { readonly type: 'index' }>;

/** A constraint that is not an index. */
export type TableConstraint = Exclude<ConstraintSpec, { readonly type: 'index' }>;

/** The SQL of a column, piece by piece in the standard's order. A piece that it does not have is undefined. */
export type ColumnClauses = Readonly<
  Record<'name' | 'type', string> &
    Record<'collate' | 'notNull' | 'autoIncrement' | 'default' | 'generated' | 'check', string | undefined>
>;

/** SQL text that a plugin adds to CREATE TABLE. */
export interface TableClauses {
  /** Takes the place of the columns, as PARTITION OF does. A definition still gives constraints and indexes. */
  readonly columns?: string | undefined;
  /** Follows the columns and constraints, as FOR VALUES, PARTITION BY and ON COMMIT do. */
  readonly suffix?: string | undefined;
}

/** A query that DDL holds. */
export interface InlineQuery {
  readonly node: QueryNode;
  /** With its values as literals. */
  readonly text: string;
  readonly shape: RowShape | null;
  /** Those of its rows, where they are all known. */
  readonly properties: readonly string[] | undefined;
}

/** What `createTable` makes. */
export interface NewTable extends Omit<CreateTableOptions, 'as'> {
  readonly columns: readonly ColumnDefinition[];
  readonly constraints: readonly TableConstraint[];
  readonly indexes: readonly IndexSpec[];
  readonly clauses: TableClauses;
  /** SQL that stands before the word TABLE. */
  readonly modifier?: string | undefined;
  /** For a table without a definition: the query that gives its columns and rows. */
  readonly as?: InlineQuery | undefined;
}
