import type { ReferentialAction } from '@relset/sql-ast';
import type { Relation } from '../types.js';

/** A name with its schema. SQLite's schemas are `main`, `temp` and the attached databases. */
export interface QualifiedName {
  readonly schema: string;
  readonly name: string;
}

/** A column. Names are the database's, and expressions are SQL text. */
export interface ColumnInfo {
  readonly name: string;
  /** The type as the database writes it, such as `character varying(40)[]`. On SQLite it may be empty. */
  readonly type: string;
  /** The type under all domains and arrays, such as `character varying(40)`. */
  readonly baseType: string;
  /** Whether the values are PostgreSQL arrays of `baseType`. */
  readonly array: boolean;
  /** The domain that the column or its elements have. */
  readonly domain: QualifiedName | null;
  /** The labels of an enum `baseType`, or the values of a `t.enum` column. */
  readonly enumValues: readonly string[] | null;
  /** Also true under a NOT NULL constraint that is NOT VALID, since older rows may hold nulls. */
  readonly nullable: boolean;
  readonly default: string | null;
  readonly primaryKey: boolean;
  /** How the database numbers rows. `autoincrement` and `rowid` are SQLite's integer key with and without that word. */
  readonly autoIncrement: 'identity' | 'identity always' | 'serial' | 'autoincrement' | 'rowid' | null;
  readonly generated: { readonly expression: string; readonly stored: boolean } | null;
  /** Null for the type's own collation. */
  readonly collation: string | null;
  readonly comment: string | null;
}

/** What every constraint has. */
export interface ConstraintInfo {
  /** Null for a SQLite constraint that was given none. */
  readonly name: string | null;
  readonly columns: readonly string[];
  /** There if the last column is a period: WITHOUT OVERLAPS in a key, PERIOD in a foreign key. */
  readonly temporal?: true;
  /** There if a check or foreign key is NOT ENFORCED. */
  readonly enforced?: false;
  /** There if a check or foreign key is NOT VALID, so that older rows may break it. */
  readonly valid?: false;
  /** There if a key is deferrable: true is checked at commit, and `'immediate'` may be deferred. */
  readonly deferrable?: boolean | 'immediate';
  readonly comment: string | null;
}

/** A CHECK constraint, with the columns that it reads. */
export interface CheckInfo extends ConstraintInfo {
  readonly expression: string;
}

/** A foreign key, from `columns` of `table` to `targetColumns` of `target`. */
export interface ForeignKeyInfo extends ConstraintInfo {
  readonly table: QualifiedName;
  readonly target: QualifiedName;
  readonly targetColumns: readonly string[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
  /** As the option of `references`: true is checked at commit, and `'immediate'` may be deferred. */
  readonly deferrable: boolean | 'immediate';
}

/** One key of an index: a column or an expression. */
export interface IndexTermInfo {
  readonly column: string | null;
  readonly expression: string | null;
  readonly descending: boolean;
  /** This and the following are null where they are the default. */
  readonly nulls: 'first' | 'last' | null;
  readonly collation: string | null;
  readonly operatorClass: string | null;
}

/** An index that no constraint owns. */
export interface IndexInfo {
  readonly name: string;
  readonly unique: boolean;
  /** Those of the terms that are plain columns. */
  readonly columns: readonly string[];
  readonly terms: readonly IndexTermInfo[];
  readonly include: readonly string[];
  readonly where: string | null;
  /** Null for a B-tree. */
  readonly method: string | null;
  /** There if it has storage options. */
  readonly with?: Readonly<Record<string, string | number | boolean>>;
  /** False for what a failed concurrent build has left. */
  readonly valid: boolean;
  /** The whole CREATE INDEX statement. */
  readonly definition: string;
  readonly comment: string | null;
}

/** All that is known of a table or view. */
export interface TableInfo extends QualifiedName {
  readonly kind: 'table' | 'view' | 'materialized view' | 'virtual table' | 'foreign table';
  readonly columns: readonly ColumnInfo[];
  readonly primaryKey: ConstraintInfo | null;
  readonly uniqueConstraints: readonly ConstraintInfo[];
  readonly checkConstraints: readonly CheckInfo[];
  readonly foreignKeys: readonly ForeignKeyInfo[];
  /** Partial ones too. */
  readonly indexes: readonly IndexInfo[];
  /** The options of `createTable` or `createView` that it has. */
  readonly options: {
    readonly unlogged?: true;
    readonly strict?: true;
    readonly withoutRowid?: true;
    readonly checkOption?: 'local' | 'cascaded';
  };
  /** The SELECT of a view. Its columns may need the names in `columns`. */
  readonly query: string | null;
  /** The tables and views that a view reads. */
  readonly dependsOn: readonly QualifiedName[];
  readonly partitionOf: QualifiedName | null;
  readonly comment: string | null;
}

/** A PostgreSQL enum type. */
export interface EnumInfo extends QualifiedName {
  readonly values: readonly string[];
  readonly comment: string | null;
}

/** A PostgreSQL domain. */
export interface DomainInfo extends QualifiedName {
  /** The type that it refines, which may be another domain. */
  readonly type: string;
  readonly nullable: boolean;
  readonly default: string | null;
  readonly collation: string | null;
  readonly checks: readonly { readonly name: string; readonly expression: string }[];
  readonly comment: string | null;
}

/** An object, or a property of one, that the other descriptions leave out. */
export interface OtherObjectInfo {
  /** Such as `trigger`, `function`, `sequence`, `extension`, `exclusion constraint` or `partitioning`. */
  readonly kind: string;
  readonly name: string;
  /** The table that it belongs to. */
  readonly table: string | null;
}

/** All that is known of one schema. What belongs to an extension is left out. */
export interface SchemaInfo {
  readonly name: string;
  /** Tables and views, by name. */
  readonly tables: readonly TableInfo[];
  readonly enums: readonly EnumInfo[];
  /** Each after the domain that it refines. */
  readonly domains: readonly DomainInfo[];
  readonly others: readonly OtherObjectInfo[];
}

/** The options of `tables`. */
export interface ListOptions {
  /** By default, the schemas of the search path, or SQLite's `main`. */
  readonly schema?: string | undefined;
  /** Gives each name with its schema. */
  readonly qualified?: boolean | undefined;
}

/** The options of `views`. */
export interface ViewListOptions extends ListOptions {
  /** Lists the materialized views in place of the plain ones. */
  readonly materialized?: boolean | undefined;
}

/** The methods that read a schema. Those that take a table throw NotFound if it is not there. */
export interface IntrospectionMethods {
  /** The tables, by name. */
  tables(options: ListOptions & { readonly qualified: true }): Promise<QualifiedName[]>;
  tables(options?: ListOptions & { readonly qualified?: false | undefined }): Promise<string[]>;
  /** The views, by name. */
  views(options: ViewListOptions & { readonly qualified: true }): Promise<QualifiedName[]>;
  views(options?: ViewListOptions & { readonly qualified?: false | undefined }): Promise<string[]>;
  /** Whether there is a table or view of this name. It needs no privilege on the table. */
  tableExists(table: Relation): Promise<boolean>;
  columns(table: Relation): Promise<ColumnInfo[]>;
  /** The columns of the primary key in its order, or none. */
  primaryKey(table: Relation): Promise<string[]>;
  /** The valid indexes that no constraint owns. Partial ones come only with `partial`. */
  indexes(table: Relation, options?: { readonly partial?: boolean | undefined }): Promise<IndexInfo[]>;
  /** The table's foreign keys, or with `reverse` those that refer to it. */
  foreignKeys(
    table: Relation,
    options?: { readonly reverse?: boolean | undefined },
  ): Promise<ForeignKeyInfo[]>;
  checkConstraints(table: Relation): Promise<CheckInfo[]>;
  /** Everything about one table or view. */
  describeTable(table: Relation): Promise<TableInfo>;
  /** Everything about one schema, by default the one in which tables are created. */
  describeSchema(options?: { readonly schema?: string | undefined }): Promise<SchemaInfo>;
}
