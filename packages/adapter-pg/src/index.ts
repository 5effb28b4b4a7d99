export type { PostgresOptions, PostgresPoolOptions } from './options.js';
export { postgres } from './postgres.js';
export { clientOf, openClient, type PreparedStatements, preparedStatements, setDecoder } from './seams.js';
