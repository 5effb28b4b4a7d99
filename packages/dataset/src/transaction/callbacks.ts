/** How a transaction ended. It is `unknown` if the connection was lost during COMMIT, or it is only prepared. */
export type Outcome = 'committed' | 'rolledBack' | 'unknown';

/** What waits for the end of a frame. */
export class Callbacks {
  /** Those of plugins, which run before the user's and hear of every outcome. */
  settled: ((outcome: Outcome) => unknown)[] = [];
  committed: (() => unknown)[] = [];
  rolledBack: (() => unknown)[] = [];

  /** A released savepoint shares the fate of the frame around it. */
  passTo(parent: Callbacks, sandbox: boolean): void {
    // Inside withRollback, the outermost transaction stands for a real one, so its user's callbacks run now.
    const kinds = sandbox ? (['settled'] as const) : (['settled', 'committed', 'rolledBack'] as const);
    for (const kind of kinds) {
      for (const callback of this[kind].splice(0)) parent[kind].push(callback as () => unknown);
    }
  }

  /** Runs every callback for an outcome, whatever the others do, and gives the errors. */
  async run(outcome: Outcome): Promise<unknown[]> {
    // Undoing goes from the last change to the first.
    const plugins = outcome === 'committed' ? this.settled : this.settled.toReversed();
    const errors: unknown[] = [];
    for (const callback of [
      ...plugins.map((each) => () => each(outcome)),
      ...(outcome === 'unknown' ? [] : this[outcome]),
    ]) {
      try {
        const result = callback();
        if (result !== undefined) await result;
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }
}
