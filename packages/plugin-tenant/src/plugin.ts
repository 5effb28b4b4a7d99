import type { AnyDatabase, Database, DatabasePlugin } from '@relset/dataset';
import { dialectOf, type Viewpoint, viewpointOf, withFacet } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { isError, kindOf } from '@relset/sql-ast/plugin';
import { byColumn } from './column/isolation.js';
import { byPolicies, requirePolicies, schemaSqlOf } from './databases.js';
import { Guard } from './guard.js';
import { FACET, type Isolation, type Tenant } from './isolation.js';
import { checkId, checkTenantOptions, type TenantId, type TenantOptions } from './options.js';
import { SchemaIsolation } from './schema/isolation.js';

/** What `tenants` adds to a database. */
export interface TenantDatabase<Id extends TenantId = TenantId> {
  /**
   * Runs a function in which statements see and change only this tenant's rows. It is no transaction.
   *
   * @example await db.withTenant(7, () => db.from(notes).all())
   */
  withTenant<T>(id: Id, work: () => T): T;
  /** Runs a function in which statements see the rows of all tenants, and inserts name their tenant themselves. */
  acrossTenants<T>(work: () => T): T;
  /** The id that the innermost `withTenant` got. It is undefined outside one, and in `acrossTenants`. */
  readonly currentTenant: Id | undefined;
  /**
   * For a schema each: creates those that are missing, and runs a function in each in turn. It stops at the first failure.
   *
   * @example await db.migrateTenants(ids, () => migrate(db, { dir: 'migrations/tenant' }))
   */
  migrateTenants<T>(ids: Iterable<Id> | AsyncIterable<Id>, work: (id: Id) => T): Promise<Map<Id, Awaited<T>>>;
}

function tenantOf({ facets }: Viewpoint): Tenant {
  return facets.get(FACET)?.value as Tenant;
}

function checkWork<F>(call: string, work: F): F {
  if (typeof work === 'function') return work;
  throw new UsageError(`${call}() takes a function, but got ${kindOf(work)}.`);
}

function isolationOf(db: AnyDatabase, options: TenantOptions): Isolation {
  if ('column' in options) return byColumn(db, options.column);
  if ('schema' in options)
    return new SchemaIsolation(db, schemaSqlOf(dialectOf(db)), (id) => options.schema(id), options.shared);
  requirePolicies(dialectOf(db));
  return byPolicies(options.setting, options.role);
}

function methodsOf(isolation: Isolation): TenantDatabase & ThisType<Database & TenantDatabase> {
  return {
    withTenant(id, work) {
      const facet = { value: checkId('withTenant', id), settings: isolation.settings(id) };
      return withFacet(this, FACET, facet, checkWork('withTenant', work));
    },
    acrossTenants(work) {
      return withFacet(this, FACET, { value: null }, checkWork('acrossTenants', work));
    },
    get currentTenant() {
      return tenantOf(viewpointOf(this as unknown as Database)) ?? undefined;
    },
    async migrateTenants<T>(ids: Iterable<TenantId> | AsyncIterable<TenantId>, work: (id: TenantId) => T) {
      if (!(isolation instanceof SchemaIsolation))
        throw new UsageError(
          'migrateTenants() is for tenants with a schema each. Migrate shared tables inside acrossTenants().',
        );
      if (typeof ids !== 'object' || ids === null || !(Symbol.iterator in ids || Symbol.asyncIterator in ids))
        throw new UsageError(`migrateTenants() takes a list of ids, but got ${kindOf(ids)}.`);
      checkWork('migrateTenants', work);
      // All are read first: a stream of them would hold a transaction, for which CREATE INDEX CONCURRENTLY waits.
      const all: TenantId[] = [];
      for await (const id of ids) all.push(checkId('migrateTenants', id));
      const results = new Map<TenantId, Awaited<T>>();
      for (const id of all) {
        try {
          results.set(id, await this.acrossTenants(() => isolation.migrate(this, id, () => work(id))));
        } catch (error) {
          if (isError(error)) error.message = `For the tenant ${id}: ${error.message}`;
          throw error;
        }
      }
      return results;
    },
  };
}

/**
 * Keeps tenants apart: by a column, by a schema each, or by PostgreSQL's row-level security.
 *
 * @example const db = connect(postgres(url)).use(tenants({ column: 'tenantId' }));
 */
export function tenants<Id extends TenantId = TenantId>(
  options: TenantOptions<Id>,
): DatabasePlugin<TenantDatabase<Id>> {
  checkTenantOptions(options);
  return {
    name: 'tenants',
    setup(db) {
      const isolation = isolationOf(db, options);
      const guard = new Guard(db, isolation);
      const namesSchemas = isolation instanceof SchemaIsolation && isolation.namesSharedSchemas;
      return {
        database: methodsOf(isolation),
        // After the later plugins, so that the tables and values which their rewrites add are covered too.
        rewrite:
          isolation.rewrite &&
          ((statement, next) => isolation.rewrite!(next(statement), tenantOf(viewpointOf(db)))),
        rewriteDependsOn: () => [tenantOf(viewpointOf(db))],
        authorize(request) {
          const viewpoint = viewpointOf(db, request);
          return guard.authorize(request, tenantOf(viewpoint), viewpoint);
        },
        locateTable: namesSchemas ? (table, request) => guard.sharedSchemaOf(table, request) : undefined,
        execute: namesSchemas ? (request, next) => guard.withSharedSchemas(request, next) : undefined,
        executeShared: (request, next) => guard.watch(request, next),
      };
    },
  };
}
