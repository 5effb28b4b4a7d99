import type { Compiled, StatementNode } from '@relset/sql-ast/plugin';
import type { Request } from '../plugins/types.js';

/** By statement, since hooks pass on copies of a request. */
const noted = new WeakMap<StatementNode, Compiled>();

export function noteDoubts(compiled: Compiled): Compiled {
  if (compiled.doubts) noted.set(compiled.statement, compiled);
  return compiled;
}

/** The columns whose native types would change a request's SQL. None, if a hook has written that SQL itself. */
export function doubtsOf({ statement, text }: Request): Compiled['doubts'] {
  const compiled = noted.get(statement);
  return compiled?.text === text ? compiled.doubts : undefined;
}
