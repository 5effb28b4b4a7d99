// An entry of its own, so that other tests do not load PGlite.
import { pgliteBackend } from './targets/pglite.js';
import { suiteTarget } from './targets/suites.js';
import type { Target } from './targets/target.js';

export { pgliteAt } from './targets/pglite.js';

/** An empty PGlite for each test of the enclosing `describe` or file. */
export function pgliteTarget(): Target {
  return suiteTarget(pgliteBackend);
}
