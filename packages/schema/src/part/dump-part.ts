import type { Database } from '@relset/dataset';
import type { Dialect, ValueType } from '@relset/sql-ast/plugin';
import type {
  ColumnInfo,
  ConstraintInfo,
  ForeignKeyInfo,
  OtherObjectInfo,
  QualifiedName,
  SchemaInfo,
  TableInfo,
} from '../introspection/types.js';

/** How a database's descriptions become source. */
export interface DumpPart {
  /** Whether a foreign key may name a table that does not exist yet. Otherwise such keys are added last. */
  readonly forwardReferences?: boolean | undefined;
  /** Whether constraints may be created in any order, since each has a name. */
  readonly unorderedConstraints?: boolean | undefined;
  /** Whether a view's `query` has the names of the view's columns in it. */
  readonly namesInViewQuery?: boolean | undefined;
  /** Whether the values of a custom type are read as strings. */
  readonly customAsText?: boolean | undefined;
  /** The type that reads and writes a column. `standard` goes by its enum values, or else by the adapter's `typeOf`. */
  valueType?(column: ColumnInfo, standard: () => ValueType): ValueType;
  /** A type of the catalogue, as the dialect's `typeName` would spell it. */
  typeName?(type: string): string;
  /** The name that a constraint gets if it is given none. */
  usualName?(
    table: string,
    type: 'primaryKey' | 'unique' | 'foreignKey',
    constraint: ConstraintInfo,
    info: TableInfo,
  ): string;
  /** A default as standard SQL spells a literal, or undefined if DDL would not make the same default of that value. */
  plainDefault?(text: string, column: ColumnInfo, type: ValueType): string | undefined;
  /** For `generate`: SQL for what an insert stores in a column that has no default of its own. */
  impliedDefault?(column: ColumnInfo, table: TableInfo, dump: DumpContext): string | undefined;
  /** For `generate`: whether a foreign key's column, of the type `own`, can be read and written as its `key` is. */
  holds?(column: ColumnInfo, own: ValueType, key: ValueType): boolean;
  /** For `generate`: the types that rows show columns to have, with one line for each doubt and no value in it. */
  sampleTypes?(
    tables: readonly TableInfo[],
    dump: DumpContext,
  ): Promise<{ readonly types: ReadonlyMap<ColumnInfo, ValueType>; readonly warnings: readonly string[] }>;
  /** All that definitions cannot state: comments, triggers and so on. `tables` are those that the dump creates. */
  objects?(tables: readonly TableInfo[], dump: DumpContext): Promise<DumpedObjects>;
  /** In place of `objects`, where they need no fixed order: the whole dump, with warnings for all that it leaves out. */
  plan?(dump: DumpContext, scope: DumpScope): Promise<DumpPlan>;
}

/** What a dump was asked for. Without `schemas` and `tables`, that is the whole database. */
export interface DumpScope {
  readonly schemas: readonly string[] | undefined;
  /** Some of the context's `tables`. What these need is dumped too. */
  readonly tables: readonly TableInfo[] | undefined;
  /** Whether a table is that of applied migrations, which is left out without a warning. */
  isHistory(table: QualifiedName): boolean;
}

/** The steps of a dump's `up`. Its `down` undoes them, last first. */
export interface DumpPlan {
  readonly steps: readonly DumpStep[];
  /** How a column of one of the steps' tables is numbered. */
  numbering?(column: ColumnInfo): Numbering;
}

/**
 * SQL, or something that is made from its description. A table is made with all that its description has, apart from
 * the foreign keys that are steps of their own.
 */
export type DumpStep =
  | DumpStatements
  | { readonly table: TableInfo }
  | { readonly view: TableInfo }
  | { readonly foreignKey: ForeignKeyInfo; readonly down?: readonly string[] | undefined };

/** The schemas that source is written for, with the ways to name what is in them. */
export interface DumpContext {
  /** It sees the state of the database that `schemas` describes. */
  readonly db: Database;
  /** The dialect of `db`. */
  readonly dialect: Dialect;
  /** The database's own hooks. */
  readonly part: DumpPart;
  /** The current one first. */
  readonly schemas: readonly SchemaInfo[];
  /** The tables and views of all of them. */
  readonly tables: readonly TableInfo[];
  /** What the source leaves out, one sentence each. */
  readonly warnings: string[];
  /** The schema that source must name: none for the one in which tables are created anyway. */
  schemaOf(object: { readonly schema: string }): string | undefined;
  /** A name for messages. */
  label(object: QualifiedName): string;
  /** A name for SQL. */
  quote(name: string | QualifiedName): string;
  /** Text as an SQL literal. */
  text(value: string): string;
}

/** Statements of a dump's `up`, and those of its `down` that undo them. */
export interface DumpStatements {
  readonly up: readonly string[];
  readonly down?: readonly string[] | undefined;
}

/** What a database has besides its tables and views, as SQL, by its place in the dump. */
export interface DumpedObjects {
  readonly beforeTables?: readonly DumpStatements[] | undefined;
  readonly beforeViews?: readonly DumpStatements[] | undefined;
  readonly last?: readonly DumpStatements[] | undefined;
  /** A table without the parts that its definition must leave to these statements. */
  definable?(table: TableInfo): TableInfo;
  /** How a column that the database numbers is defined. By default only an integer that is the whole key can be. */
  numbering?(column: ColumnInfo): Numbering;
  /** Whether these statements create one of a schema's `others`. The dump warns of the rest. */
  covers?(other: OtherObjectInfo, schema: string): boolean;
}

/** `key` is `t.id()` or its like; a `sqlType` numbers by itself; with `none`, a default or other statements see to it. */
export type Numbering = 'key' | 'none' | { readonly sqlType: string };
