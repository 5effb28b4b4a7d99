import type { AnyDatabase } from '@relset/dataset';
import { viewpointOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf, postgresDialect, quoteName } from '@relset/sql-ast/plugin';
import { type Isolation, noTenant, type Tenant } from '../../isolation.js';
import type { TenantId } from '../../options.js';
import { checkDdl } from './ddl.js';

const SCHEMAS_WITH_TABLE = `
select n.nspname::text as name from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
where c.relname = $1 and c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

/** The facet that holds the tenant whose schema `migrateTenants` is at. */
export const MIGRATING = 'tenant being migrated';

const SAMPLE_ID = '7531902468';

/** What stands before and after the id in the name of every tenant's schema, if the function says so by its results. */
function affixesOf(nameOf: (id: TenantId) => string): readonly string[] | undefined {
  try {
    const parts = nameOf(SAMPLE_ID).split(SAMPLE_ID);
    return parts.length === 2 && parts.join('') !== '' ? parts : undefined;
  } catch {
    return undefined;
  }
}

/** Each tenant has a schema at the front of the search path. The facts of a table are the unshared schemas that have its name. */
export class SchemaIsolation implements Isolation<ReadonlySet<string>> {
  readonly #affixes: readonly string[] | undefined;

  constructor(
    private readonly db: AnyDatabase,
    private readonly nameOf: (id: TenantId) => string,
    private readonly shared: readonly string[] = ['public'],
  ) {
    this.#affixes = affixesOf(nameOf);
  }

  /** Without a pattern in the names, any schema that is not shared may be a tenant's. */
  readonly #isTenants = (schema: string): boolean => {
    const [before = '', after = ''] = this.#affixes ?? [];
    return (
      !this.shared.includes(schema) &&
      !/^(pg_|information_schema$)/.test(schema) &&
      schema.startsWith(before) &&
      schema.endsWith(after)
    );
  };

  checkDdl: Isolation['checkDdl'] = async ({ text }, run, tenant) => {
    const id = tenant ?? (viewpointOf(this.db).facets.get(MIGRATING)?.value as Tenant);
    if (id === undefined || id === null) return;
    // A migration is deliberate about a name that has a schema.
    await checkDdl(text, run, this.schemaOf(id), tenant === null ? () => false : this.#isTenants);
  };

  schemaOf(id: TenantId): string {
    const name: unknown = this.nameOf(id);
    if (typeof name !== 'string' || name === '')
      throw new UsageError(
        `The option schema of tenants() must return a name, but returned ${kindOf(name)}.`,
      );
    if (this.shared.includes(name) || /^(pg_|\$user$|information_schema$)/.test(name))
      throw new UsageError(
        `"${name}" cannot be a tenant's schema, since it is shared or belongs to PostgreSQL.`,
      );
    return name;
  }

  /** Quoting refuses a name that the server would cut short, and so might confuse with another tenant's. */
  settings(id: TenantId): { search_path: string } {
    const names = [this.schemaOf(id), ...this.shared];
    return { search_path: names.map((name) => quoteName(postgresDialect, name)).join(', ') };
  }

  needsCheck: Isolation['needsCheck'] = ({ schema }, tenant) =>
    tenant !== null && (schema === undefined || this.#isTenants(schema));

  describe: Isolation<ReadonlySet<string>>['describe'] = async ({ name }, run) => {
    const schemas = (await run(SCHEMAS_WITH_TABLE, [name])).map((row) => row.name as string);
    return schemas.length === 0
      ? undefined
      : new Set(schemas.filter((schema) => !this.shared.includes(schema)));
  };

  check: Isolation<ReadonlySet<string>>['check'] = ({ schema, name }, schemas, tenant) => {
    const own = tenant === undefined ? undefined : this.schemaOf(tenant!);
    if (own !== undefined && (schema === undefined ? schemas.has(own) : schema === own)) return undefined;
    // Without a pattern, a table that only one schema has may be the application's own, such as `audit.events`.
    const isOwnTable = schema !== undefined && !this.#affixes && schemas.size === 1;
    if (isOwnTable || ![...schemas].some(this.#isTenants)) return undefined;
    if (own === undefined) return noTenant(name);
    // The search path would go on to a shared schema, where all tenants without the table would meet.
    return new UsageError(
      schema === undefined
        ? `The schema "${own}" has no table "${name}", though others have. Run db.migrateTenants(), or if the table is shared, name its schema in the definition.`
        : `"${schema}"."${name}" is another tenant's table. Use it inside db.acrossTenants(...).`,
    );
  };
}
