import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { LogEvent } from '@relset/dataset';
import type { Watch } from '../operations/applied-statements.js';

const CHANGES_NOTHING = /^\W*(select|show|explain|set|use|begin|start|commit|rollback|savepoint|release)\b/i;

/**
 * A migration may write through the application's models, whose database is not the one that it is given. No hook sees
 * that, so `found` gets each write that `work` causes outside `seen`, from the log of all statements.
 */
export async function noticingOtherWrites(
  found: (text: string) => void,
  work: (seen: Watch['seen']) => Promise<void>,
): Promise<void> {
  const isUnseen = new AsyncLocalStorage<boolean>();
  const listener = (event: unknown): void => {
    const { text } = event as LogEvent;
    if (isUnseen.getStore() && !CHANGES_NOTHING.test(text)) found(text);
  };
  subscribe('relset:query', listener);
  try {
    await isUnseen.run(true, () => work((send) => isUnseen.run(false, send)));
  } finally {
    unsubscribe('relset:query', listener);
    isUnseen.disable();
  }
}
