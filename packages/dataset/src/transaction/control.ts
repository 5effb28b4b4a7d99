import type { Connection } from '../adapter/contract.js';
import { forCleanUp } from '../adapter/limits.js';
import { ConnectionError, TransactionAborted } from '../errors.js';
import type { Frame } from './frame.js';
import { searchPathOf } from './settings.js';

export async function begin(frame: Frame): Promise<void> {
  const { session, parent, options } = frame;
  const text = frame.kind === 'savepoint' ? frame.savepoint('begin') : session.group.primary.begin(options);
  await watched(frame, session.control(text, options.limits ?? {}, parent?.checkUsable));
}

export async function commit(frame: Frame): Promise<void> {
  const text = frame.kind === 'savepoint' ? frame.savepoint('commit') : (frame.options.end ?? 'commit');
  const { command } = await watched(
    frame,
    frame.session.control(text, frame.options.limits ?? {}, frame.parent?.checkAlive),
  );
  // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
  if (command === 'ROLLBACK') {
    throw new TransactionAborted(
      'The database rolled the transaction back, because a statement in it had failed.',
    );
  }
}

/** Never throws: the caller must see the error that led here. */
export async function rollBack(frame: Frame, begun: boolean): Promise<void> {
  const { session, parent } = frame;
  if (frame.kind === 'savepoint' ? !begun : !session.connection.inTransaction) return;
  const text = frame.kind === 'savepoint' ? frame.savepoint('rollback') : 'rollback';
  await session
    .control(text, forCleanUp(frame.options.limits ?? {}), parent?.checkAlive)
    .catch((error: unknown) => {
      if (parent && !parent.alive) return;
      parent?.fail(frame.failure?.error ?? error);
      session.doubtful ||= frame.kind === 'transaction';
    });
}

/** Undoes what the beginning of a transaction set on its connection. */
export async function reset({ session, options, parent }: Frame): Promise<void> {
  const text = session.group.primary.reset?.(options);
  if (text) await session.control(text, {}, parent?.checkAlive).catch(() => (session.doubtful = true));
}

/** A hand-written SET without LOCAL outlasts its transaction, on a connection that the caller goes on holding. */
export async function passSettings({ settings: { byHand }, session }: Frame, parent: Frame): Promise<void> {
  if (!byHand || byHand === parent.settings.byHand) return;
  const ask = (connection: Connection): Promise<string> => searchPathOf(session.group.primary, connection);
  const searchPath = byHand.searchPath && (await session.send(ask, parent.checkAlive).catch(() => undefined));
  parent.settings = parent.settings.with({ ...byHand, id: `${byHand.id} committed`, searchPath });
}

async function watched<T>(frame: Frame, step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (error) {
    frame.session.doubtful ||= error instanceof ConnectionError;
    if (frame.kind === 'savepoint' && frame.parent!.alive) frame.parent!.failure ??= { error };
    throw error;
  }
}
