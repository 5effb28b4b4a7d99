import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { requestFor, send, withCallerStack } from '../../database/execute.js';
import { contextWith, type Viewpoint, viewpointIn } from '../../viewpoint/viewpoint.js';
import { changeState, type DatasetBase, QUERY, runStateOf, STATE } from '../state.js';
import { finishRead, planRead } from './read.js';

export function stream(
  this: DatasetBase,
  options: { batchSize?: number | undefined } = {},
): AsyncGenerator<unknown, void, undefined> {
  // A generator starts when it is first read, which may be after withServer() or withSettings() has returned.
  const { host, server } = this[STATE];
  const ambient = server === undefined ? host.core.context.getStore()?.server : undefined;
  const dataset = ambient === undefined ? this : changeState(this, { server: ambient });
  return streamed(dataset, viewpointIn(host.core, { server }), options);
}

async function* streamed(
  dataset: DatasetBase,
  made: Viewpoint,
  options: { batchSize?: number | undefined },
): AsyncGenerator<unknown, void, undefined> {
  checkOptions('stream()', options, ['batchSize']);
  const size = checkCount('batchSize', options.batchSize ?? 500, 1);
  const state = runStateOf(dataset);
  const { core } = state.host;
  const first = viewpointIn(core, { server: state.server });
  if (made.byHand !== undefined && made.byHand !== first.byHand) {
    throw new UsageError(
      'This stream was made under settings that hand-written SQL had changed, and they no longer hold. Read it where it is made.',
    );
  }
  // Each step runs for whoever made the stream, in the transaction of whoever reads it.
  const viewpoint = core.context.run(contextWith(core, made), () =>
    viewpointIn(core, { server: state.server }),
  );
  const step = <T>(work: () => T): T => core.context.run(contextWith(core, viewpoint), work);

  const plan = await step(() => planRead(dataset, dataset[QUERY]));
  for (const { unstreamable } of plan.steps) if (unstreamable) throw new UsageError(unstreamable);
  const { cursor } = await step(() =>
    send(state.host, { ...requestFor(state, plan.query), name: undefined, cursor: true }),
  );
  try {
    for (let more = true; more;) {
      state.signal?.throwIfAborted();
      const rows = await cursor!.read(size);
      more = rows.length >= size;
      // The connection is free as soon as the last batch is here.
      if (!more) await cursor!.close();
      for (const result of await step(() => finishRead(dataset, plan, rows))) yield result;
    }
  } catch (error) {
    throw withCallerStack(error);
  } finally {
    await cursor!.close();
  }
}
