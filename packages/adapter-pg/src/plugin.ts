// For plugins. Unlike the main entry point it loads without pg, so that they also load beside another driver.
export type { Embedded } from './postgres-engine.js';
export {
  cancelStatement,
  clientOf,
  embeddedOf,
  openClient,
  portableError,
  type PreparedStatements,
  preparedStatements,
  runCopy,
  setDecoder,
} from './seams.js';
export { decoderOf as textDecoder } from './values/decoders.js';
