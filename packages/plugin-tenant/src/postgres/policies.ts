import { UsageError } from '@relset/sql-ast';
import { postgresDialect, quoteTable } from '@relset/sql-ast/plugin';
import { type Isolation, noTenant } from '../isolation.js';

interface Security {
  readonly enabled: boolean;
  /** Whether it binds the present role. */
  readonly active: boolean;
}

const SECURITY = `
select relrowsecurity as enabled, pg_catalog.row_security_active(oid) as active
from pg_catalog.pg_class where oid = pg_catalog.to_regclass($1)`;

/** PostgreSQL's policies do the scoping. A tenant's table is one with row-level security. */
export function byPolicies(setting: string, role: string | undefined): Isolation<Security> {
  return {
    settings: (id) => ({ [setting]: String(id), ...(role !== undefined && { role }) }),

    needsCheck: () => true,

    describe: async ({ schema, name }, run) =>
      (await run(SECURITY, [quoteTable(postgresDialect, { schema, name })]))[0] as Security | undefined,

    check({ name }, { enabled, active }, tenant, { statement }) {
      if (!enabled) return undefined;
      if (tenant === undefined) return noTenant(name);
      if (tenant === null) {
        if (!active) return undefined;
        return new UsageError(
          `acrossTenants() cannot see all of "${name}", since its policies bind the user who connects. Connect as its owner, or as a user with BYPASSRLS.`,
        );
      }
      if (!active) {
        return new UsageError(
          `The policies of "${name}" do not bind this role, so it would see every tenant's rows. Give tenants() a role that neither owns the table nor bypasses row-level security.`,
        );
      }
      if (statement.kind !== 'truncate') return undefined;
      return new UsageError(
        `truncate() goes past the policies of "${name}", to every tenant's rows. Use everyRow().delete().`,
      );
    },
  };
}
