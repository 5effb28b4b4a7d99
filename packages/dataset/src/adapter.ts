export { resultColumns, sameShape } from './adapter/columns.js';
export type * from './adapter/contract.js';
export { generate, literalKey, type RowMapper, rowMapper, setOwn } from './adapter/row-mapper.js';
export { Mutex, type Patience, Turnstile, type WaitLimit } from './adapter/mutex.js';
export { forCleanUp, type TimeLimits } from './adapter/limits.js';
export {
  type DriverConnection,
  SingleConnection,
  type SingleConnectionOptions,
} from './adapter/single-connection.js';
export type { DatabaseUrl } from './adapter/url.js';
export { Spool } from './adapter/spool.js';
export { Waiters } from './adapter/waiters.js';
