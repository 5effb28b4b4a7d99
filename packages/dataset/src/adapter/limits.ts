import type { Query } from './contract.js';

/** What ends the wait for a statement. */
export type TimeLimits = Pick<Query, 'signal' | 'timeout'>;

/** Enough for a ROLLBACK on a connection that works. */
const CLEAN_UP = 1000;

/** The limits for a step that must run even after an abort, as a ROLLBACK must, and yet must not wait for ever. */
export function forCleanUp({ signal, timeout }: TimeLimits): TimeLimits {
  const least = timeout === undefined ? undefined : Math.max(timeout, CLEAN_UP);
  return signal?.aborted ? { signal: undefined, timeout: CLEAN_UP } : { signal, timeout: least };
}
