// Symbol.for keys survive two installed copies of this package, and JSON cannot produce them.

/** The key under which an expression, ordering or dataset keeps its node. */
export const NODE: unique symbol = Symbol.for('relset.node');

/** The key under which anything that can stand in FROM keeps its source node. */
export const SOURCE: unique symbol = Symbol.for('relset.source');

/** The key under which an operator such as `gt(1)` keeps the function that makes its condition. */
export const MATCHER: unique symbol = Symbol.for('relset.matcher');

/** The key under which a column type keeps its specification. */
export const SPEC: unique symbol = Symbol.for('relset.spec');

/** The key under which a table constraint keeps its description. */
export const CONSTRAINT: unique symbol = Symbol.for('relset.constraint');

/** Reads a mark from a value of unknown origin. */
export function markOf<T>(value: unknown, mark: symbol): T | undefined {
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return undefined;
  return (value as Record<symbol, T | undefined>)[mark];
}
