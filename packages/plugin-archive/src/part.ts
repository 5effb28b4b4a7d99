import type { DatabasePart } from '@relset/sql-ast/plugin';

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
}
