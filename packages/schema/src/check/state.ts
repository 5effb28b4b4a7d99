import type { ReferentialAction } from '@relset/sql-ast';
import type { ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo, IndexTermInfo, TableInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';

// Definitions and the catalogue are both brought into this form, with the database's names and with expressions as
// SQL. A change can then be planned from either of them to the other.

/** A table as a definition states it, or as the database has it. It has no `schema` if it is in the current one. */
export interface TableState extends RelationName {
  readonly columns: readonly ColumnState[];
  readonly constraints: readonly ConstraintState[];
  readonly comment: string | null;
  /** There for a table of the database. */
  readonly info?: TableInfo | undefined;
}

/** A column of a `TableState`. */
export interface ColumnState extends Pick<
  ColumnInfo,
  'name' | 'nullable' | 'default' | 'autoIncrement' | 'generated' | 'collation' | 'comment'
> {
  readonly type: ValueType;
  /** The type as DDL names it. */
  readonly sqlType: string;
  /** The enum type of the database that the column or its elements have. */
  readonly enumType?: EnumType | undefined;
  /** The default as TypeScript, where a definition gives a plain value. */
  readonly defaultSource?: string | undefined;
  /** The sequence of a serial column, as SQL. */
  readonly sequence?: string | undefined;
  /** Whether it is the number by which the database finds a row, which has one type for all integers. */
  readonly isRowNumber?: boolean | undefined;
  /** There if no one stored form reads all of its rows. */
  readonly mixedForms?: true | undefined;
}

/** An enum type, with its name as SQL. */
export interface EnumType {
  readonly name: string;
  readonly values: readonly string[];
}

/** A constraint or an index of a `TableState`. */
export type ConstraintState = KeyState | ForeignKeyState | CheckState | IndexState | CustomState;

/** What all constraints and indexes have. */
export interface CommonState {
  /** Null where the database chooses it, or gives none. */
  readonly name: string | null;
  /** There if the definition states no name, and Relset would give it this one. */
  readonly defaultName?: string | undefined;
  /** The columns that it holds or reads. */
  readonly columns: readonly string[];
  readonly comment: string | null;
}

/** A primary key or a unique constraint. */
export interface KeyState extends CommonState {
  readonly kind: 'primary key' | 'unique constraint';
  readonly deferrable: boolean | 'immediate';
}

/** A foreign key. */
export interface ForeignKeyState extends CommonState {
  readonly kind: 'foreign key';
  readonly target: RelationName;
  readonly targetColumns: readonly string[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
  readonly deferrable: boolean | 'immediate';
  readonly notValid: boolean;
}

/** A check. */
export interface CheckState extends CommonState {
  readonly kind: 'check';
  readonly expression: string;
  /** There for the check of `t.enum`. */
  readonly values?: readonly string[] | undefined;
  readonly notValid: boolean;
}

/** An index. */
export interface IndexState extends CommonState {
  readonly kind: 'index';
  readonly unique: boolean;
  readonly terms: readonly IndexTermInfo[];
  readonly include: readonly string[];
  readonly where: string | null;
  readonly method: string | null;
  readonly with: Readonly<Record<string, string | number | boolean>>;
  readonly valid: boolean;
}

/** A constraint that a plugin writes, such as an exclusion constraint. */
export interface CustomState extends CommonState {
  readonly kind: 'constraint';
  /** The SQL that follows its name. */
  readonly expression: string;
}
