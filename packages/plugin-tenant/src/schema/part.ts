import type { Database } from '@relset/dataset';
import type { Adapter, RunSql } from '@relset/dataset/adapter';
import type { DatabasePart } from '@relset/sql-ast/plugin';

/**
 * What a database brings for tenants with a schema each. Its adapter's `settings` get the quoted name of the tenant's
 * schema as `search_path`, and must look for every name that has no schema there, and only there.
 */
export interface TenantPart extends DatabasePart {
  readonly for: 'tenants';
  /** The default of the option `shared`: where an adapter's statements find their tables without a tenant. */
  sharedSchemas(adapter: Adapter): readonly string[];
  /** Whether a schema belongs to the database itself. */
  isReserved(schema: string): boolean;
  /** The schemas that have a table or a view of this name. */
  schemasWith(table: string, run: RunSql): Promise<readonly string[]>;
}

/** A database's part, with what more is needed where the database itself goes on from one schema to the next. */
export interface SchemaSql extends TenantPart {
  readonly searchesPath?:
    | {
        /** Throws if DDL would reach a schema other than `own`. */
        checkDdl(
          text: string,
          run: RunSql,
          own: string,
          isTenants: (schema: string) => boolean,
        ): Promise<void>;
        /** Creates a schema if it is missing, and runs work with this search path, also outside transactions. */
        inSchema<T>(db: Database, schema: string, path: string, work: () => T): Promise<T>;
      }
    | undefined;
}
