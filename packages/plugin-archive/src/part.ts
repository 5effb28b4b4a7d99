import type { Database } from '@relset/dataset';
import type { ColumnDefinition, DatabasePart } from '@relset/sql-ast/plugin';

/** The column types with which one database holds an archive. They are a stored format, and must never change. */
export interface ArchivePart extends DatabasePart {
  readonly for: 'archive';
  /** The declaration of a generated primary key that never gives a number twice. */
  readonly risingKey: string;
  /** For integers of 64 bits. */
  readonly integer: string;
  /** For instants, with microseconds. */
  readonly timestamp: string;
  readonly json: string;
  /** How many digits a `numeric` keeps. Longer decimals are archived as text. */
  readonly decimalDigits: number;
  /** For decimals of that many digits, at any scale. The default is `numeric`. */
  readonly decimal?: string | undefined;
  /** For every value of a `t.bigint()`, where the dialect's own type is too narrow for unsigned ones. */
  readonly bigint?: string | undefined;
  /** For times of day, with microseconds. The default is `time`. */
  readonly time?: string | undefined;
  /** What follows the columns in CREATE TABLE, such as a collation that holds and tells apart all text. */
  readonly tableOptions?: string | undefined;
  /** Creates the index of the model's key unless it exists. The default is CREATE INDEX IF NOT EXISTS. */
  createIndex?(
    db: Database,
    name: string,
    table: string,
    columns: readonly ColumnDefinition[],
  ): Promise<void>;
}
