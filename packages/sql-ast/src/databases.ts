export { postgresDialect } from './dialects/postgres/dialect.js';
export { sqliteDialect } from './dialects/sqlite/dialect.js';
