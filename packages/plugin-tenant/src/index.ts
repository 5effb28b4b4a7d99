export { tenantColumn } from './column/definitions.js';
export type { TenantId, TenantOptions } from './options.js';
export { type TenantDatabase, tenants } from './plugin.js';
export type { TenantPart } from './schema/part.js';
