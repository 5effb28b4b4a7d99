import { UsageError } from '@relset/sql-ast';
import type { TenantPart } from '@relset/plugin-tenant';
import { SYSTEM_SCHEMAS } from './system-schemas.js';

/** A tenant's schema is a database. */
export const tenantPart: TenantPart = {
  for: 'tenants',
  sharedSchemas({ settings }) {
    if (settings && 'home' in settings && typeof settings.home === 'string') return [settings.home];
    throw new UsageError(
      'Tenants with a database each need a database that connections return to. Name one in the URL.',
    );
  },
  isReserved: (schema) => SYSTEM_SCHEMAS.includes(schema.toLowerCase()),
  async schemasWith(table, run) {
    const rows = await run(
      'select table_schema as name from information_schema.tables where table_name = ?',
      [table],
    );
    return rows.map((row) => String(row.name));
  },
};
