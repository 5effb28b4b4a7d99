export { resultColumns, sameShape } from './adapter/columns.js';
export type * from './adapter/contract.js';
export { generate, literalKey, type RowMapper, rowMapper, setOwn } from './adapter/row-mapper.js';
export { type Patience, Turnstile } from './adapter/turnstile.js';
export { forCleanUp, type TimeLimits } from './adapter/limits.js';
