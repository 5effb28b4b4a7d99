export { MigrationError } from './errors.js';
export { migrate, migrationStatus, rollback } from './migrator.js';
export type * from './types.js';
