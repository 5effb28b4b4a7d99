export type * from './introspection/types.js';
export { schema, type SchemaMethods } from './schema.js';
export type * from './types.js';
export * from './dump/index.js';
export * from './migrations/index.js';
