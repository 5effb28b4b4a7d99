import type { RunSql } from '@relset/dataset/adapter';
import type { Request, Viewpoint } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import type { StatementNode } from '@relset/sql-ast/plugin';
import type { TenantId } from './options.js';
import type { UsedTable } from './tables.js';

/** Archived rows and cache keys carry this name, so it must not change. */
export const FACET = 'tenant';

/** Whom a statement runs for: a tenant, null in `acrossTenants`, and undefined outside both functions. */
export type Tenant = TenantId | null | undefined;

/** One way to keep tenants apart. `Facts` is what it needs to know of a table from the database. */
export interface Isolation<Facts = unknown> {
  /** The session settings of a tenant's statements. */
  settings(id: TenantId): Record<string, string>;
  rewrite?(statement: StatementNode, tenant: Tenant): StatementNode;
  /** Throws if DDL would change what is not the tenant's. */
  checkDdl?(request: Request, run: RunSql, tenant: Tenant): Promise<void>;
  /** Whether `check` is needed for a table. */
  needsCheck(table: UsedTable, tenant: Tenant): boolean;
  /** Gives undefined where there is no such table, which the database will report itself. */
  describe(table: UsedTable, run: RunSql, request: Request): Promise<Facts | undefined>;
  /** Gives an error if the request may not use the table. */
  check(table: UsedTable, facts: Facts, tenant: Tenant, request: Request): Error | undefined;
  /** Where a search path has one schema: the shared one that has to be named for a table, if any. */
  sharedSchemaOf?(facts: Facts, viewpoint: Viewpoint): string | undefined;
}

export function noTenant(table: string): UsageError {
  return new UsageError(
    `"${table}" is a tenant's table, and no tenant is chosen. Use it inside db.withTenant(id, ...) or db.acrossTenants(...).`,
  );
}
