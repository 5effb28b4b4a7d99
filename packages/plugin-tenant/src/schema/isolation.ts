import { UsageError } from '@relset/sql-ast';
import { kindOf, postgresDialect, quoteName } from '@relset/sql-ast/plugin';
import { type Isolation, noTenant } from '../isolation.js';
import type { TenantId } from '../options.js';

const SCHEMAS_WITH_TABLE = `
select n.nspname::text as name from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
where c.relname = $1 and c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

/** Each tenant has a schema at the front of the search path. The facts of a table are the unshared schemas that have its name. */
export class SchemaIsolation implements Isolation<ReadonlySet<string>> {
  constructor(
    private readonly nameOf: (id: TenantId) => string,
    private readonly shared: readonly string[] = ['public'],
  ) {}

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
    tenant !== null && (schema === undefined || !this.shared.includes(schema));

  describe: Isolation<ReadonlySet<string>>['describe'] = async ({ name }, run) => {
    const schemas = (await run(SCHEMAS_WITH_TABLE, [name])).map((row) => row.name as string);
    return schemas.length === 0
      ? undefined
      : new Set(schemas.filter((schema) => !this.shared.includes(schema)));
  };

  check: Isolation<ReadonlySet<string>>['check'] = ({ schema, name }, schemas, tenant) => {
    // A name with its schema may be a table of the application's own, such as `audit.events`. No other has that name.
    if (tenant === undefined)
      return schemas.size > (schema === undefined ? 0 : 1) ? noTenant(name) : undefined;
    const own = this.schemaOf(tenant!);
    if (schema === undefined) {
      if (schemas.size === 0 || schemas.has(own)) return undefined;
      // The search path would go on to a shared schema, where all tenants without the table would meet.
      return new UsageError(
        `The schema "${own}" has no table "${name}", though others have. Run db.migrateTenants(), or if the table is shared, name its schema in the definition.`,
      );
    }
    if (schema === own || !(schemas.has(own) || schemas.size > 1)) return undefined;
    return new UsageError(
      `"${schema}"."${name}" is another tenant's table. Use it inside db.acrossTenants(...).`,
    );
  };
}
