import { UnsupportedError } from '@relset/sql-ast';
import { classify, type Dialect, tokenize } from '@relset/sql-ast/plugin';
import type { Adapter, Connection, Queryable, Result } from '../adapter/contract.js';
import { ConnectionError } from '../errors.js';
import type { Request } from '../plugins/types.js';
import type { Frame } from '../transaction/frame.js';
import { withControlChecked } from '../transaction/manual-control.js';
import { inOwnTransaction, withSettingsWatched } from '../transaction/settings.js';
import { NO_TEXTS, type Texts } from '../viewpoint/facets.js';
import { settingsFor } from '../viewpoint/viewpoint.js';
import { accessOf } from './access.js';
import type { Core } from './core.js';
import type { Group } from './servers.js';

/** For how many milliseconds a replica that failed is passed over. */
const REST = 5000;

/** Sends a request to the transaction, replica or primary that it belongs to. */
export function dispatch(core: Core, request: Request, quiet = false): Promise<Result> {
  const context = core.context.getStore();
  const server = request.server ?? context?.server;
  const group = core.servers.group(server);
  const frame = context && core.frame(group);
  let settings = settingsFor(context, frame, request.settings);
  if (settings !== NO_TEXTS && group.primary.settings?.attach) {
    // Such work sends queries of its own, which would run without the settings.
    if (request.perform)
      throw new UnsupportedError("session settings for a plugin's work on a connection", core.dialect.title);
    [request, settings] = [group.primary.settings.attach(request, settings), NO_TEXTS];
  }
  if (frame) return inFrame(core, frame, request, settings, quiet);
  core.checkOpen();
  request.signal?.throwIfAborted();
  if (group.replicas.length > 0 && suitsReplica(request, server, core.dialect))
    return onReplica(core, group, request, settings, quiet);
  return onAdapter(core, group.primary, request, settings, quiet ? undefined : group.name);
}

function suitsReplica(request: Request, server: string | undefined, dialect: Dialect): boolean {
  if (request.fresh || server === 'primary' || !request.shape) return false;
  const access = accessOf(request.statement);
  if (access !== 'read' && (access !== 'raw' || server !== 'replica')) return false;
  const { plainRead, effect } = classify(request.text, dialect);
  // Whoever chooses a replica vouches for the functions that a query calls.
  return plainRead || (server === 'replica' && (effect === 'read' || effect === 'utility'));
}

async function onReplica(
  core: Core,
  group: Group,
  request: Request,
  settings: Texts,
  quiet: boolean,
): Promise<Result> {
  // A look-up goes to the replica that its read will go to.
  const first = quiet ? group.reads : group.reads++;
  for (let i = 0; i < group.replicas.length; i++) {
    const replica = group.replicas[(first + i) % group.replicas.length]!;
    if (replica.downUntil > performance.now()) continue;
    try {
      return await onAdapter(
        core,
        replica.adapter,
        request,
        settings,
        quiet ? undefined : group === core.servers.main ? 'replica' : `${group.name} replica`,
      );
    } catch (error) {
      // A replica changes nothing, so its statement can be sent again whatever became of it.
      if (!(error instanceof ConnectionError)) throw error;
      replica.downUntil = performance.now() + REST;
    }
  }
  return await onAdapter(core, group.primary, request, settings, quiet ? undefined : group.name);
}

function onAdapter(
  core: Core,
  adapter: Adapter,
  request: Request,
  settings: Texts,
  server: string | undefined,
): Promise<Result> {
  if (!request.perform && (settings === NO_TEXTS || request.cursor))
    return logged(core, request, server, () => perform(adapter, adapter, request, settings));
  return logged(core, request, server, () => withOwnConnection(adapter, request, settings));
}

async function inFrame(
  core: Core,
  frame: Frame,
  request: Request,
  settings: Texts,
  quiet: boolean,
): Promise<Result> {
  const { name, primary } = frame.session.group;
  // A transaction keeps its settings from one statement to the next. A connection alone has no place for them.
  const [kept, own] = frame.kind === 'connection' ? [NO_TEXTS, settings] : [settings, NO_TEXTS];
  const work = (connection: Connection): Promise<Result> => {
    const send = (): Promise<Result> =>
      logged(core, request, quiet ? undefined : name, () => perform(primary, connection, request, own));
    return withControlChecked(frame, request, () =>
      isRows(request) ? send() : withSettingsWatched(frame, primary, connection, request, send),
    );
  };
  if (isRows(request) || !request.shape) frame.root.writer = core.context.getStore()!.facets;
  const first = kept !== NO_TEXTS && request.script && setsTransaction(request.text, core.dialect);
  const result = await frame.use(work, first ? undefined : kept, request);
  return result.cursor ? { ...result, cursor: frame.adopt(result.cursor, kept, request) } : result;
}

/** SET TRANSACTION has to come before any query, and so before the one that applies settings. */
function setsTransaction(text: string, dialect: Dialect): boolean {
  const [verb, subject] = tokenize(text, dialect);
  return (
    verb?.value === 'set' && subject?.value === 'transaction' && classify(text, dialect).statements === 1
  );
}

/** The text of a bulk insert is too long to read for settings that it does not change. */
function isRows({ statement: { kind } }: Request): boolean {
  return kind === 'insert' || kind === 'update' || kind === 'delete';
}

/** `server` is the name for the log. Without one, the statement is Relset's own and is not logged. */
function logged(
  core: Core,
  request: Request,
  server: string | undefined,
  send: () => Promise<Result>,
): Promise<Result> {
  return server === undefined || !core.log.active ? send() : core.log.record(request, server, send);
}

/** `target` is a connection, unless the request is a query without settings or a cursor. */
function perform(adapter: Adapter, target: Queryable, request: Request, settings: Texts): Promise<Result> {
  const connection = target as Connection;
  if (settings === NO_TEXTS) {
    if (request.perform) return request.perform(connection);
    return request.cursor ? openCursor(target, request) : target.query(request);
  }
  if (request.cursor && !connection.inTransaction)
    return openCursor(target, { ...request, setup: adapter.settings!.set(settings) });
  return inOwnTransaction(adapter, connection, settings, request, () =>
    perform(adapter, connection, request, NO_TEXTS),
  );
}

async function openCursor(target: Queryable, request: Request): Promise<Result> {
  return { rows: [], count: 0, cursor: await target.openCursor(request) };
}

async function withOwnConnection(adapter: Adapter, request: Request, settings: Texts): Promise<Result> {
  const connection = await adapter.acquire(request.signal);
  // After a failed query the adapter knows the state of its connection. After other work nobody does.
  let doubtful = request.perform !== undefined;
  try {
    const result = await perform(adapter, connection, request, settings);
    doubtful = false;
    return result;
  } finally {
    connection.release(doubtful);
  }
}
