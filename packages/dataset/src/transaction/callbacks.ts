import { UsageError } from '@relset/sql-ast';
import type { Core } from '../database/core.js';
import { warn } from '../database/log.js';
import { keepingFacets } from '../viewpoint/viewpoint.js';
import type { Frame } from './frame.js';

/** How a transaction ended. It is `unknown` if the connection was lost during COMMIT, or it is only prepared. */
export type Outcome = 'committed' | 'rolledBack' | 'unknown';

/** What waits for the end of a frame. */
export class Callbacks {
  /** Those of plugins, which run before the user's and hear of every outcome. */
  settled: ((outcome: Outcome) => unknown)[] = [];
  committed: (() => unknown)[] = [];
  rolledBack: (() => unknown)[] = [];

  /** A released savepoint shares the fate of the frame around it. */
  passTo(parent: Frame): void {
    // Inside withRollback, the outermost transaction stands for a real one, so its user's callbacks run now.
    const kinds = parent.options.sandbox
      ? (['settled'] as const)
      : (['settled', 'committed', 'rolledBack'] as const);
    for (const kind of kinds) {
      for (const callback of this[kind].splice(0)) parent.callbacks[kind].push(callback as () => unknown);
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

/** The innermost frame of the open transaction, if there is one. */
export function transactionFrame(core: Core, server?: string): Frame | undefined {
  const frame = core.frame(core.group(server));
  if (!frame || frame.kind === 'connection') return undefined;
  frame.checkAlive();
  return frame;
}

export function addCallback(core: Core, outcome: 'committed' | 'rolledBack', callback: () => unknown): void {
  const frame = transactionFrame(core);
  if (frame?.root.options.end !== undefined) {
    throw new UsageError(
      'afterCommit and afterRollback cannot be used in a prepared transaction: its fate is decided later, elsewhere.',
    );
  }
  if (frame && !frame.options.sandbox) frame.callbacks[outcome].push(keepingFacets(core, callback));
  else if (outcome === 'committed') {
    // Nobody awaits it here, and an unhandled rejection would end the process.
    Promise.resolve(callback()).catch((error: unknown) => warn('An afterCommit callback failed', error));
  }
}
