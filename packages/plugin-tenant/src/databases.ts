import type { DialectName } from '@relset/sql-ast';

export { byPolicies } from './postgres/policies.js';
export { SchemaIsolation } from './postgres/schema/isolation.js';
export { inSchema } from './postgres/schema/migrate.js';

/** The databases that can keep tenants apart by the settings of a session. */
export const WITH_SESSION_TENANTS: readonly DialectName[] = ['postgres'];
