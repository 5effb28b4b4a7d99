import { checkOptions } from '@relset/sql-ast/plugin';
import { withContext } from '../database/execute.js';
import { CONTEXT_SETTINGS, contextIn, type RequestContext } from '../database/request-context.js';
import type { AnyDatabase } from '../database/types.js';
import type { AnyDataset } from '../dataset/result-types.js';
import { type DatasetBase, STATE } from '../dataset/state.js';
import { checkFunction } from '../transaction/connection.js';
import { isDataset, untyped, withSetting } from './dataset-seams.js';
import { hostOf } from './host.js';
import type { Request } from './types.js';

const NAMES = [...CONTEXT_SETTINGS.keys()];

/**
 * A dataset whose requests have more context.
 *
 * @example withRequestContext(dataset, { current: true }).first() // no cache answers it
 */
export function withRequestContext<D extends AnyDataset>(dataset: D, context: RequestContext): D;
/** Runs a function whose requests have more context. What a dataset says itself comes first. */
export function withRequestContext<T>(db: AnyDatabase, context: RequestContext, work: () => T): T;
export function withRequestContext(subject: unknown, context: RequestContext, work?: () => unknown): unknown {
  checkOptions('withRequestContext()', context, NAMES);
  if (!isDataset(subject) || work)
    return hostOf(subject).core.withRequestContext(context, checkFunction('withRequestContext', work!));
  let dataset = subject;
  for (const [name, key] of CONTEXT_SETTINGS)
    if (name in context) dataset = withSetting(dataset, key, context[name]);
  return dataset;
}

/** The context that a dataset has been given. */
export function requestContextOf(dataset: AnyDataset): RequestContext {
  return contextIn((untyped(dataset) as unknown as DatasetBase)[STATE].settings) ?? {};
}

/** A request with the context that the execute hooks would see, were it sent now. Nothing is sent. */
export function requestInContext(db: AnyDatabase, request: Request): Request {
  return withContext(hostOf(db), request);
}

/** @deprecated Use `withRequestContext(db, { followUp: true }, work)`. */
export function asLaterPart<T>(db: AnyDatabase, work: () => T): T {
  return withRequestContext(db, { followUp: true }, work);
}
