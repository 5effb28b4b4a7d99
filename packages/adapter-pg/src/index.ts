export type { PostgresOptions, PostgresPoolOptions } from './options.js';
export { postgres } from './postgres.js';
export {
  cancelStatement,
  clientOf,
  openClient,
  portableError,
  type PreparedStatements,
  preparedStatements,
  runCopy,
  setDecoder,
} from './seams.js';
export { decoderOf as textDecoder } from './values/decoders.js';
