import {
  type Bindings,
  compile,
  type Compiled,
  type CompileOptions,
  type StatementNode,
} from '@relset/sql-ast/plugin';
import type { Result } from '../adapter/contract.js';
import { DatabaseError } from '../errors.js';
import type { Hooks } from '../plugins/hooks.js';
import type { Request, Settings } from '../plugins/types.js';
import type { FrameOptions } from '../transaction/frame.js';
import { withFollowed } from '../viewpoint/viewpoint.js';
import { checkChosenServers } from './chosen-servers.js';
import { noteDoubts } from './doubts.js';
import { contextIn } from './request-context.js';
import { ownScopesKept, withScopesKept } from './write-scopes.js';

/** What a dataset or a call says about how its statements run. */
export interface RunState {
  readonly host: Hooks;
  readonly settings: Settings;
  readonly bindings?: Bindings | undefined;
  /** The dataset that runs, for delayed values. */
  readonly dataset?: unknown;
  readonly server?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly timeout?: number | undefined;
}

export const NO_SETTINGS: Settings = new Map();

/** The options of a transaction that one call opens by itself. */
export function optionsOf({ server, signal, timeout }: RunState): FrameOptions {
  return { server, limits: { signal, timeout } };
}

/** Rewrites and compiles a statement. */
export function compileFor(
  { host, settings, bindings, dataset }: RunState,
  statement: StatementNode,
  inline?: boolean,
): Compiled {
  const { core, rewrite } = host;
  const followed = rewrite ? withFollowed(core.context.getStore(), settings) : settings;
  const options: CompileOptions = {
    bindings,
    dataset,
    rewrite: rewrite
      ? (original) => withScopesKept(original, rewrite(original, followed))
      : ownScopesKept(statement),
    emptyListNulls: core.emptyListNulls,
    inline,
  };
  if (core.plans && statement.kind === 'select' && !inline) {
    const key = host.rewriteKey(followed);
    if (key) return core.plans.compile(statement, options, key);
  }
  return compile(statement, core.dialect, options);
}

export function requestFor(state: RunState, statement: StatementNode, inline?: boolean): Request {
  const { core } = state.host;
  if (core.servers.sharded) checkChosenServers(core, statement, state.server);
  const compiled = noteDoubts(compileFor(state, statement, inline));
  return {
    text: compiled.text,
    values: compiled.values,
    shape: compiled.shape,
    statement: compiled.statement,
    settings: withFollowed(core.context.getStore(), state.settings),
    server: state.server,
    signal: state.signal,
    timeout: state.timeout,
    name: state.host.nameRequest,
    // A copy that adds a property is many times slower than one that replaces it.
    context: undefined,
    part: undefined,
  };
}

/** Runs a request through the execute hooks. */
export async function send(host: Hooks, request: Request): Promise<Result> {
  if (request.statement.kind === 'raw') host.core.forgetTables();
  request = withContext(host, request);
  try {
    const pending = host.authorize?.(request);
    if (pending) await pending;
    return await host.execute(request);
  } catch (error) {
    throw withCallerStack(error);
  }
}

/** A request with the context of its dataset and of the call that is under way. */
export function withContext(host: Hooks, request: Request): Request {
  const ambient = host.core.context.getStore()?.request;
  const context = contextIn(request.settings, request.context ? { ...ambient, ...request.context } : ambient);
  if (request.part) return { ...request, context: { ...context, followUp: true } };
  return context ? { ...request, context, part: context.followUp ? 1 : request.part } : request;
}

/** An error that a socket's callback made has no frame of the user's. Here the awaiting callers are known. */
export function withCallerStack(error: unknown): unknown {
  if (!(error instanceof DatabaseError)) return error;
  const limit = Error.stackTraceLimit;
  // Relset's own frames would otherwise use up the default of ten.
  const raised = limit > 0 && Reflect.set(Error, 'stackTraceLimit', limit + 20);
  Error.captureStackTrace(error, withCallerStack);
  if (raised) Error.stackTraceLimit = limit;
  return error;
}
