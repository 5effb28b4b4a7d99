import type { Database } from '@relset/dataset';
import type { TableName } from '@relset/sql-ast';
import type { DatabasePart } from '@relset/sql-ast/plugin';
import type { ForeignKeyInfo, QualifiedName, SchemaInfo, TableInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { DdlPart } from './ddl-part.js';
import type { CheckPart, DiffPart } from './drift-part.js';
import type { DumpPart } from './dump-part.js';

/** What a database brings for `schema()`, migrations and dumps, in its dialect's `parts`. */
export interface SchemaPart extends DatabasePart {
  readonly for: 'schema';
  /** How tables are listed and described. */
  readonly catalogue: CataloguePart;
  /**
   * Takes the migrators' lock of this key without waiting, and gives what releases it, or undefined if another has it.
   * The lock must outlast commits, and end with the connection, which `db` holds meanwhile.
   */
  lock(db: Database, key: string): Promise<(() => Promise<unknown>) | undefined>;
  /** The hooks in which its DDL differs from standard SQL. They may call those of `standard`. */
  ddl?(standard: DdlPart): Partial<DdlPart>;
  /** How the table of applied migrations differs. */
  readonly history?: HistoryPart | undefined;
  /** What running a migration needs besides. */
  readonly migration?: MigrationPart | undefined;
  /** What dumps and generated definitions need besides the catalogue. */
  readonly dump?: DumpPart | undefined;
  /** How definitions are compared with the database. Without it, `check` and `diff` are refused. */
  readonly check?: CheckPart | undefined;
  /** How a migration is planned from the differences. Without it, `diff` is refused. */
  readonly diff?: DiffPart | undefined;
}

/** How a database's catalogue is read. Without a schema, a name means what it would in a query. */
export interface CataloguePart {
  /** The schema in which a table without one is created, if there is one. */
  currentSchema(db: Database): Promise<string | undefined>;
  /** The schemas that a dump may cover, by name: the user's, and not the system's. */
  schemas(db: Database): Promise<string[]>;
  /** Whether each schema is a database of its own, so that a dump covers only the current one unless it is told. */
  readonly separateSchemas?: boolean | undefined;
  /** Whether the names of tables ignore case, where a setting of the server decides that and not the dialect. */
  foldsTableNames?(db: Database): Promise<boolean>;
  /** The tables or views, by name. */
  list(db: Database, kind: 'table' | 'view' | 'materialized view', schema?: string): Promise<QualifiedName[]>;
  /** Whether there is a table or view of this name. */
  exists(db: Database, table: RelationName): Promise<boolean>;
  /** A table or view, or undefined if there is none. */
  describe(db: Database, table: RelationName): Promise<TableInfo | undefined>;
  /** The foreign keys that refer to a table. */
  referencing(db: Database, table: QualifiedName): Promise<ForeignKeyInfo[]>;
  /** A schema, by default the current one. Among its `others`, a kind such as `broken view` is what cannot be read. */
  describeSchema(db: Database, schema?: string): Promise<SchemaInfo | undefined>;
}

/** Where and how applied migrations are recorded. Neither may change once users have such a table. */
export interface HistoryPart {
  /** The types of two columns. By default `varchar(255)` and `timestamp`. */
  readonly types?: { readonly name: string; readonly appliedAt: string } | undefined;
  /** SQL that follows the columns in CREATE TABLE. */
  readonly suffix?: string | undefined;
  /** The table that the option `table` means. By default a bare name is one in the current schema. */
  locate?(table: TableName): RelationName;
}

/** What surrounds one migration. */
export interface MigrationPart {
  /** Takes the place of `db.transaction`, where DDL is transactional. */
  transaction?(db: Database, work: () => Promise<void>): Promise<void>;
  /** Runs a migration that has no transaction. `work` takes the database for it, which may have a further plugin. */
  withoutTransaction?(db: Database, work: (db: Database) => Promise<void>): Promise<void>;
  /** The hooks that take the place of those two for `foreignKeys = false`, where DDL may need foreign keys off. */
  readonly withoutForeignKeys?: Pick<MigrationPart, 'transaction' | 'withoutTransaction'> | undefined;
  /** Where DDL is not transactional: of the writes that failed or were rolled back, those that may have left changes. */
  keptWrites?(undone: readonly string[], db: Database): Promise<readonly string[]>;
  /** Whether an error says that a statement cannot run in a transaction. */
  forbidsTransaction?(error: unknown): boolean;
}
