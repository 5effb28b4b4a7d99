import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import type { Core } from '../database/core.js';
import type { Group } from '../database/servers.js';
import { ConnectionError } from '../errors.js';
import { Frame, type FrameOptions } from './frame.js';
import { Session } from './session.js';

export function checkFunction<F>(call: string, work: F): F {
  if (typeof work !== 'function')
    throw new UsageError(`${call}() takes a function, but got ${kindOf(work)}.`);
  return work;
}

/** A new frame, which has its parent's turn or a connection of its own. */
export async function openFrame(
  core: Core,
  group: Group,
  kind: Frame['kind'],
  options: FrameOptions,
): Promise<Frame> {
  const parent = core.frame(group);
  if (parent) await parent.enter(options.limits?.signal);
  else core.checkOpen();
  const session =
    parent?.session ?? new Session(await group.primary.acquire(options.limits?.signal), group, core.log);
  return new Frame(kind, session, parent, options, core.waitTimeout);
}

/** Gives back what `openFrame` took. */
export function closeFrame({ parent, session }: Frame): void {
  if (parent) parent.leave();
  else session.connection.release(session.doubtful);
}

export async function withConnection<T>(core: Core, work: () => T): Promise<Awaited<T>> {
  checkFunction('withConnection', work);
  const group = core.group();
  if (core.frame(group)) return await work();
  const frame = await openFrame(core, group, 'connection', {});
  try {
    const result = await core.enter(frame, undefined, work);
    await frame.drain();
    if (frame.session.connection.inTransaction) {
      throw new UsageError(
        'withConnection() ended with a transaction open, which is rolled back. Use transaction().',
      );
    }
    return result;
  } catch (error) {
    frame.session.doubtful ||= error instanceof ConnectionError;
    throw error;
  } finally {
    await frame.end();
    closeFrame(frame);
  }
}
