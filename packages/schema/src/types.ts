import type { AnyDataset } from '@relset/dataset';
import type {
  AnyExpression,
  ColumnList,
  ColumnType,
  Constraint,
  IndexOptions,
  KeyOptions,
  Naming,
  Orderable,
  ReferenceOptions,
  ReferenceTarget,
  Source,
  TableName,
} from '@relset/sql-ast';

/** A table or view: its definition, its model or its name. */
export type Relation = Source | TableName;

/** The options of `createTable`. */
export interface CreateTableOptions {
  /** Does nothing if the table is there. */
  readonly ifNotExists?: boolean | undefined;
  /** A table that only its connection sees. On PostgreSQL, use it inside `withConnection` or a transaction. */
  readonly temporary?: boolean | undefined;
  /** PostgreSQL only. */
  readonly unlogged?: boolean | undefined;
  /** SQLite only. */
  readonly strict?: boolean | undefined;
  /** SQLite only. */
  readonly withoutRowid?: boolean | undefined;
  /** Lets a `nullable()` column of the primary key hold NULL, as a dump of an older table needs. SQLite only. */
  readonly nullableKey?: boolean | undefined;
  /** A query whose rows fill the table. Without a definition, it gives the columns too. */
  readonly as?: AnyDataset | AnyExpression | undefined;
  /** Takes the place of the definition's comment. */
  readonly comment?: string | undefined;
}

/** The options of `createJoinTable`. Those of a foreign key apply to both keys. */
export interface JoinTableOptions extends Pick<ReferenceOptions, 'onDelete' | 'onUpdate' | 'deferrable'> {
  /** By default the two tables' names in order, joined by an underscore. */
  readonly name?: string | undefined;
  readonly schema?: string | undefined;
  readonly naming?: Naming | undefined;
  readonly comment?: string | undefined;
  readonly ifNotExists?: boolean | undefined;
}

/** The options of a drop. */
export interface DropOptions {
  readonly ifExists?: boolean | undefined;
  /** Also drops what depends on the object. PostgreSQL only. */
  readonly cascade?: boolean | undefined;
}

/** The options of `createView`. */
export interface CreateViewOptions {
  readonly orReplace?: boolean | undefined;
  readonly temporary?: boolean | undefined;
  /** PostgreSQL only. */
  readonly materialized?: boolean | undefined;
  /** The names of the columns, in place of those that the query or the definition gives. */
  readonly columns?: readonly string[] | undefined;
  /** Refuses writes of rows that the view would not show. SQLite lacks it. */
  readonly checkOption?: 'local' | 'cascaded' | undefined;
  readonly comment?: string | undefined;
}

/** The options of `dropView`. */
export interface DropViewOptions extends DropOptions {
  readonly materialized?: boolean | undefined;
}

/** The options of `dropIndex`. */
export interface DropIndexOptions {
  readonly ifExists?: boolean | undefined;
  /** PostgreSQL only. */
  readonly concurrently?: boolean | undefined;
}

/** The changes of one `alterTable`. With a definition, columns go by their property names. */
export interface AlterTable {
  /** Adds a column, with the keys and the index that its type declares. */
  addColumn(column: string, type: ColumnType<unknown, boolean>): this;
  /** Drops a column, with the table's indexes and constraints that use it. */
  dropColumn(column: string, options?: DropOptions): this;
  renameColumn(column: string, to: string): this;
  /** Changes a column's type, and keeps its default and nullability. `using` computes the new values. */
  setType(
    column: string,
    type: ColumnType<unknown, boolean>,
    options?: { readonly using?: AnyExpression | undefined },
  ): this;
  /** Sets a column's default to a value or an SQL expression. */
  setDefault(column: string, value: unknown): this;
  dropDefault(column: string): this;
  setNotNull(column: string): this;
  setNullable(column: string): this;
  addIndex(terms: readonly Orderable[], options?: IndexOptions): this;
  /** Drops an index by its name, or by the columns that gave it its default name. */
  dropIndex(index: string | readonly Orderable[], options?: DropIndexOptions): this;
  /**
   * Gives one of the table's indexes another name. SQLite builds it anew for that.
   *
   * @example a.renameIndex('albums_name_index', 'albums_title_index')
   */
  renameIndex(name: string, to: string): this;
  /** Adds what a table's `constraints` can hold, such as `check(...)` or `unique([...])`. */
  addConstraint(constraint: Constraint): this;
  /** Drops a constraint by its name, or by what added it, as in `unique(['email'])`. */
  dropConstraint(constraint: string | Constraint, options?: DropOptions): this;
  /** Checks the rows against a check or foreign key that was added with `notValid`. PostgreSQL only. */
  validateConstraint(name: string): this;
  addPrimaryKey(columns: ColumnList, options?: KeyOptions): this;
  dropPrimaryKey(options?: DropOptions): this;
  /** Adds a foreign key. `target` returns the columns that it refers to, or returns or names a table for its primary key. */
  addForeignKey(columns: ColumnList, target: ReferenceTarget, options?: ReferenceOptions): this;
  /** Drops the foreign key on these columns. */
  dropForeignKey(columns: ColumnList, options?: DropOptions): this;
}

/** The methods that change a schema. Each call is all or nothing, where DDL is transactional. */
export interface DefinitionMethods {
  /** Creates a table with its constraints and indexes. A bare name needs the option `as`. */
  createTable(table: Relation, options?: CreateTableOptions): Promise<void>;
  /**
   * Creates the table of a many-to-many link: two foreign keys, which are its primary key, and the reverse index.
   *
   * @example db.createJoinTable({ albumId: albums, tagId: tags }) // create table "albums_tags" ...
   */
  createJoinTable(
    keys: Readonly<Record<string, Relation | AnyExpression>>,
    options?: JoinTableOptions,
  ): Promise<void>;
  /** Drops a table, or several that may refer to each other. */
  dropTable(tables: Relation | readonly Relation[], options?: DropOptions): Promise<void>;
  /** Gives a table another name in its schema. */
  renameTable(table: Relation, to: Relation): Promise<void>;
  /**
   * Changes a table. The steps run in order.
   *
   * @example db.alterTable(albums, (a) => a.addColumn('year', t.integer().nullable()).addIndex(['year']))
   */
  alterTable(table: Relation, change: (a: AlterTable) => unknown): Promise<void>;
  /** Creates a view of a dataset or an sql`` query. Its values become literals. */
  createView(view: Relation, query: AnyDataset | AnyExpression, options?: CreateViewOptions): Promise<void>;
  dropView(views: Relation | readonly Relation[], options?: DropViewOptions): Promise<void>;
}
