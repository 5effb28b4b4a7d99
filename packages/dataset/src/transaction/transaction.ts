import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '@relset/sql-ast';
import { checkChoice, checkCount } from '@relset/sql-ast/plugin';
import type { Core } from '../database/core.js';
import { withCallerStack } from '../database/execute.js';
import { warn } from '../database/log.js';
import type { Group } from '../database/servers.js';
import { AfterCommitError, DatabaseError, OutcomeUnknown, Rollback } from '../errors.js';
import { settingFacets } from '../viewpoint/facets.js';
import type { Outcome } from './callbacks.js';
import { checkFunction, closeFrame, openFrame } from './connection.js';
import { begin, commit, passSettings, reset, rollBack } from './control.js';
import type { Frame, FrameOptions } from './frame.js';

const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];

export async function runTransaction<T>(
  core: Core,
  work: () => T,
  options: FrameOptions,
): Promise<Awaited<T>> {
  checkFunction('transaction', work);
  if (options.isolation !== undefined) checkChoice('isolation', options.isolation, LEVELS);
  const retries = checkCount('retry', options.retry ?? 0);
  const group = core.group(options.server);
  const parent = core.frame(group);
  if (parent && parent.kind !== 'connection') {
    parent.checkAlive();
    checkNested(parent, options);
    return await attempt(core, group, 'savepoint', work, options);
  }
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(
        core,
        group,
        'transaction',
        tries > 0 ? () => core.withRequestContext({ followUp: true }, work) : work,
        options,
      );
    } catch (error) {
      if (tries >= retries || !(error instanceof DatabaseError && error.retryable)) throw error;
      // Rivals that start again at the same moment would collide again.
      await sleep(Math.random() * Math.min(5 * 2 ** tries, 250));
    }
  }
}

/** A savepoint cannot differ from its transaction, so it may only ask for what already holds. */
function checkNested(parent: Frame, options: FrameOptions): void {
  if (options.end !== undefined)
    throw new UsageError('A prepared transaction cannot be inside another transaction.');
  const outer = parent.root.options;
  if (outer.sandbox) return;
  const unmet =
    (options.isolation !== undefined && options.isolation !== outer.isolation && 'isolation') ||
    (options.readOnly !== undefined && options.readOnly !== (outer.readOnly ?? false) && 'readOnly') ||
    (!!options.retry && !outer.retry && 'retry');
  if (unmet) {
    throw new UsageError(
      `A nested transaction is a savepoint, and cannot have its own ${unmet}. Set it on the outermost one.`,
    );
  }
}

async function attempt<T>(
  core: Core,
  group: Group,
  kind: 'transaction' | 'savepoint',
  work: () => T,
  options: FrameOptions,
): Promise<Awaited<T>> {
  const frame = await own(openFrame(core, group, kind, options));
  let stage: 'beginning' | 'working' | 'committing' | 'committed' = 'beginning';
  let result: Awaited<T> | undefined;
  let failure: { error: unknown } | undefined;
  try {
    await own(begin(frame));
    stage = 'working';
    let facets = core.context.getStore()?.facets ?? core.noFacets;
    const inside = (): T | Promise<T> => {
      if (!options.settings) return work();
      return core.withFacets(settingFacets(options.settings), async () => {
        facets = core.context.getStore()!.facets!;
        await own(frame.use(async () => {}, facets.settings, {}));
        return work();
      });
    };
    result = await core.enter(frame, options.server, inside);
    await frame.drain();
    frame.checkUsable();
    // Deferred triggers run at the commit. They are the writer's, whichever statement came last.
    if (kind === 'transaction' && frame.settings.earlier.size > 0) {
      const { settings } = facets.with(frame.writer?.withoutLocal().byName ?? []);
      await own(frame.apply(settings, options.limits ?? {}));
    }
    await frame.end();
    if (!options.sandbox) {
      stage = 'committing';
      await own(commit(frame));
      stage = 'committed';
    }
  } catch (error) {
    failure = { error };
  }

  let outcome: Outcome = options.end === undefined ? 'committed' : 'unknown';
  if (stage !== 'committed') {
    const unsure =
      kind === 'transaction' && stage === 'committing' && failure!.error instanceof OutcomeUnknown;
    outcome = unsure ? 'unknown' : 'rolledBack';
    if (kind === 'savepoint' && options.asStatement && !frame.parent!.options.sandbox)
      frame.parent!.failure ??= frame.failure;
    await frame.end();
    await rollBack(frame, stage !== 'beginning');
  } else if (kind === 'savepoint') {
    frame.callbacks.passTo(frame.parent!.callbacks, frame.parent!.options.sandbox === true);
    frame.parent!.settings = frame.settings;
  } else if (frame.parent) await passSettings(frame, frame.parent);
  frame.outcome = outcome;
  if (kind === 'transaction') await reset(frame);
  closeFrame(frame);

  const errors = await frame.callbacks.run(outcome);
  if (outcome === 'committed' && errors.length > 0) throw new AfterCommitError(errors, result);
  // The caller needs the reason for the rollback more than these.
  for (const error of errors) warn('A callback failed after a rollback', error);
  if (!failure) return result as Awaited<T>;
  if (failure.error instanceof Rollback) return undefined as Awaited<T>;
  throw failure.error;
}

/** Gives the errors of Relset's own steps the caller's stack. Those of the user's function have theirs. */
async function own<T>(step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (error) {
    throw withCallerStack(error);
  }
}
