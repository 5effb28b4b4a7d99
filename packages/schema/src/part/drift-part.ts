import type { Database } from '@relset/dataset';
import type { ColumnState, ConstraintState, EnumType, IndexState, KeyState } from '../check/state.js';
import type { IndexSpec } from '../definition/specs.js';
import type { ColumnInfo, TableInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { TableContext } from './ddl-part.js';
import type { DumpContext } from './dump-part.js';

/** How `check` compares a database with definitions. No hook may write, or need a right to. */
export interface CheckPart {
  /** The collation of a column that names none. */
  readonly defaultCollation: string;
  /** Whether DDL states comments with their objects. `diff` then writes them too, though it compares none. */
  readonly inlineComments?: boolean | undefined;
  /** Completes a column of a definition, where the database does not take its type as it stands. */
  definedColumn?(column: ColumnState): ColumnState;
  /** Completes a column of the catalogue. */
  liveColumn?(column: ColumnState, info: ColumnInfo): ColumnState;
  /** Completes an index of a definition with the options that only this database has. */
  definedIndex?(index: IndexState, spec: IndexSpec, table: TableContext): IndexState;
  /** A constraint of either side, without the distinctions that the database does not make. */
  keptConstraint?(constraint: ConstraintState): ConstraintState;
  /** The column of a definition, with what the database's has in place of anything that means the same. */
  alignColumn?(defined: ColumnState, live: ColumnState, isWholeKey: boolean): ColumnState;
  /** For each name of a type, one that is equal for equal types; or undefined if the database has no such type. */
  normalTypes(types: readonly string[], dump: DumpContext): Promise<(string | undefined)[]>;
  /** For each expression, text that is equal for equal ones of its table; or undefined if the database rejects it. */
  normalExpressions(tables: readonly TableExpressions[], db: Database): Promise<(string | undefined)[][]>;
  /** The operator classes that an index has without naming them, each as `method.class`. */
  defaultOperatorClasses?(db: Database): Promise<string[]>;
  /** A column of the database with the stored form that its rows show, or the defined one if that reads them. */
  withStoredForm?(
    live: ColumnState,
    defined: ColumnState | undefined,
    table: TableInfo,
    db: Database,
  ): Promise<ColumnState>;
}

/** Expressions over the columns of one table. */
export interface TableExpressions {
  readonly table: string;
  readonly columns: readonly ColumnState[];
  /** With `column`, it is a value for that column. */
  readonly expressions: readonly { readonly text: string; readonly column?: ColumnState | undefined }[];
}

/** What `diff` must know of a database to plan steps for it. Statements and names are SQL. */
export interface DiffPart {
  /** The UPDATE that gives each row of a table another number in a column, from 1 on. It ends its SET with `kept`. */
  numberRowsSql(table: string, column: string, kept: string): string;
  /** The columns that the database sets in each UPDATE that does not name them. A backfill keeps their values. */
  selfUpdating?(table: TableInfo, dump: DumpContext): string[];
  /** Whether a foreign key may name a table that does not exist yet. */
  readonly forwardReferences?: boolean | undefined;
  /** There if it has concurrent indexes and NOT VALID. */
  readonly online?:
    | {
        /** The statement that limits a transaction's wait for locks. */
        readonly lockTimeoutSql: string;
        /** The action of ALTER TABLE that makes a key of the unique index of its name. */
        keyFromIndexSql(key: KeyState): string;
      }
    | undefined;
  /** Lets a transaction alter a table after it has updated rows under a deferred key. */
  readonly beforeUpdateSql?: string | undefined;
  /** The views, triggers and so on that need a table, or with `column` that column of it. */
  dependents(table: TableInfo, column: string | undefined, db: Database): Promise<Dependent[]>;
  /** Whether a column cannot be given another type while it has dependents. */
  blocksRetyping(from: ColumnState, to: ColumnState): boolean;
  /** Throws if a table cannot give a column its type. `from` is the column as it is, unless it is added. */
  checkType?(table: TableInfo, from: ColumnState | undefined, to: ColumnState, db: Database): Promise<void>;
  /** Whether a type of floating-point numbers has only 32 bits. */
  readonly isShortFloat: (type: string) => boolean;
  /** Whether a column of whole numbers holds 64 bits, whatever its type is called. */
  readonly wideIntegers?: boolean | undefined;
  /** Whether a change of type keeps every value, or undefined where the types' usual names tell. */
  keepsValues?(from: ColumnState, to: ColumnState): boolean | undefined;
  /** The collation that `setType` must state to take a column's own away, if it must state one. */
  noCollation(column: ColumnState): string | undefined;
  /** The `using` of a change of type, where the usual conversion is not right. */
  conversionSql?(column: string, from: ColumnState, to: ColumnState): string | undefined;
  /** What a step does to a table that is in use, and what it needs. */
  costOf(step: CostedStep, db: Database): Promise<StepCost>;
  /** Where auto-increment is part of the primary key: that key. */
  autoIncrementKeySql?(column: string): string;
  /** Elsewhere: the statements that start and stop it. */
  readonly autoIncrement?:
    | {
        /** Whether the column must have its key meanwhile, and no foreign key may refer to it while it changes. */
        readonly needsKey?: boolean | undefined;
        start(table: RelationName, column: ColumnState): string[];
        stop(table: RelationName, column: ColumnState): string[];
      }
    | undefined;
  /** The action of ALTER TABLE that makes a stored generated column a plain one. */
  dropExpressionSql?(column: string, state: ColumnState): string;
  /** The action of ALTER TABLE that renames a constraint. */
  renameConstraintSql?(from: string, to: string): string;
  /** The statements that create a schema and drop it, unless every database has it. */
  schemaSql?(schema: string): { readonly create: string; readonly drop: string } | undefined;
  /** The statements for enum types, where the database has them. */
  readonly enumTypes?: EnumTypePart | undefined;
  /** The statement that sets the comment of a table, or of something in it. */
  commentSql?(table: RelationName, object: CommentedObject, comment: string | null): string;
}

/** Something that needs a table or column, and that a definition cannot state. */
export interface Dependent extends RelationName {
  /** Such as `view` or `trigger`. */
  readonly kind: string;
  /** The role that owns it, unless that is the one that asks. */
  readonly owner?: string | null | undefined;
}

/** A step whose cost depends on the database. */
export type CostedStep =
  | { readonly action: 'addColumn'; readonly column: ColumnState; readonly withCheck: boolean }
  | { readonly action: 'setType'; readonly from: ColumnState; readonly to: ColumnState }
  | { readonly action: 'addConstraint' | 'dropConstraint'; readonly constraint: ConstraintState }
  | { readonly action: 'setNotNull' | 'setNullable' | 'setDefault' | 'dropTable' | 'update' | 'backfill' };

/** What a step costs. */
export interface StepCost {
  /** The rest of a sentence about it, such as `rewrites the table`. */
  readonly effect?: string | undefined;
  /** Whether it needs foreign keys off. */
  readonly keysOff?: boolean | undefined;
}

/** What has a comment. */
export interface CommentedObject {
  readonly kind: 'table' | 'view' | 'column' | 'constraint' | 'index';
  readonly name: string;
}

/** How enum types are made and changed. */
export interface EnumTypePart {
  /** The type with its usual name: null if it is no enum, and undefined if there is none. */
  describe(name: string, db: Database): Promise<EnumType | null | undefined>;
  create(type: EnumType): string;
  drop(name: string): string;
  /** Adds the values that `to` has besides those of `from`. */
  addValues(from: EnumType, to: EnumType): string[];
  /** Frees the name of a type, and gives its new name. */
  setAside(name: string): { readonly statement: string; readonly name: string };
  /** What has this type besides plain columns, and the tables that have such columns. */
  users(name: string, db: Database): Promise<Dependent[]>;
}
