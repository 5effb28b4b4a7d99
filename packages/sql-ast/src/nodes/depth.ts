import { UsageError } from '../errors.js';

/** How deep nodes may nest. It is far below what would overflow the stack, and below SQLite's own limit. */
const MAX_DEPTH = 400;

/** The depth one level further in. */
export function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw new UsageError(
    `The statement is nested more than ${MAX_DEPTH} levels deep. Pass many conditions to one and() or or(), ` +
      'or many values as one array.',
  );
}
