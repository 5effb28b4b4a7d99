/** A place in the user's code: the chain of calls that led to a query, innermost first. */
export interface Place {
  /** The innermost function. */
  readonly owner: string | undefined;
  /** The positions of the calls that are on the stack. */
  readonly running: readonly string[];
  /** The positions of the awaits that wait for those calls, as far as the engine can follow them. */
  readonly waiting: readonly string[];
}

/** A function counts once in a chain, so every level of a recursion is the same place. */
export function placeOf(calls: readonly NodeJS.CallSite[]): Place {
  const functions = new Set<string>();
  const running: string[] = [];
  const waiting: string[] = [];
  for (const call of calls) {
    const file = call.getFileName();
    const owner = `${file}:${call.getEnclosingLineNumber()}:${call.getEnclosingColumnNumber()}`;
    if (functions.has(owner)) continue;
    functions.add(owner);
    (call.isAsync() ? waiting : running).push(`${file}:${call.getLineNumber()}:${call.getColumnNumber()}`);
  }
  const [owner] = functions;
  return { owner, running, waiting };
}

/**
 * In the first round of a loop its callers are still running. After an await they are waiting, at another position,
 * or gone if they did not await. So two chains are compared only as far as both are of one kind.
 */
export function samePlace(a: Place, b: Place): boolean {
  if (a.owner !== b.owner || !agree(a.running, b.running)) return false;
  return a.running.length !== b.running.length || agree(a.waiting, b.waiting);
}

function agree(a: readonly string[], b: readonly string[]): boolean {
  return a.every((position, index) => index >= b.length || position === b[index]);
}
