import { UsageError } from '@relset/sql-ast';
import type { Core } from '../database/core.js';
import { warn } from '../database/log.js';
import { keepingFacets } from '../viewpoint/viewpoint.js';
import type { Frame } from './frame.js';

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
