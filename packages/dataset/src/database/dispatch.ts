import { classify, type Dialect } from '@relset/sql-ast/plugin';
import type { Adapter, Connection, Queryable, Result } from '../adapter/contract.js';
import { ConnectionError } from '../errors.js';
import type { Request } from '../plugins/types.js';
import type { Frame } from '../transaction/frame.js';
import { withControlChecked } from '../transaction/manual-control.js';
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
  if (frame) return inFrame(core, frame, request, quiet);
  core.checkOpen();
  request.signal?.throwIfAborted();
  if (group.replicas.length > 0 && suitsReplica(request, server, core.dialect))
    return onReplica(core, group, request);
  return send(core, group.primary, request, quiet ? undefined : group.name);
}

function suitsReplica(request: Request, server: string | undefined, dialect: Dialect): boolean {
  if (request.fresh || server === 'primary' || !request.shape) return false;
  const access = accessOf(request.statement);
  if (access !== 'read' && (access !== 'raw' || server !== 'replica')) return false;
  const { plainRead, effect } = classify(request.text, dialect);
  // Whoever chooses a replica vouches for the functions that a query calls.
  return plainRead || (server === 'replica' && (effect === 'read' || effect === 'utility'));
}

async function onReplica(core: Core, group: Group, request: Request): Promise<Result> {
  const first = group.reads++;
  for (let i = 0; i < group.replicas.length; i++) {
    const replica = group.replicas[(first + i) % group.replicas.length]!;
    if (replica.downUntil > performance.now()) continue;
    try {
      return await send(
        core,
        replica.adapter,
        request,
        group === core.servers.main ? 'replica' : `${group.name} replica`,
      );
    } catch (error) {
      // A replica changes nothing, so its statement can be sent again whatever became of it.
      if (!(error instanceof ConnectionError)) throw error;
      replica.downUntil = performance.now() + REST;
    }
  }
  return await send(core, group.primary, request, group.name);
}

async function inFrame(core: Core, frame: Frame, request: Request, quiet: boolean): Promise<Result> {
  const server = quiet ? undefined : frame.session.group.name;
  const result = await frame.use(
    (connection) => withControlChecked(frame, request, () => send(core, connection, request, server)),
    request.signal,
  );
  return result.cursor ? { ...result, cursor: frame.adopt(result.cursor) } : result;
}

/** `server` is the name for the log. Without one, the statement is Relset's own and is not logged. */
function send(
  core: Core,
  target: Adapter | Connection,
  request: Request,
  server: string | undefined,
): Promise<Result> {
  if (server === undefined || !core.log.active) return perform(target, request);
  return core.log.record(request, server, () => perform(target, request));
}

function perform(target: Adapter | Connection, request: Request): Promise<Result> {
  if (request.perform)
    return 'acquire' in target ? withOwnConnection(target, request) : request.perform(target);
  return request.cursor ? openCursor(target, request) : target.query(request);
}

async function openCursor(target: Queryable, request: Request): Promise<Result> {
  return { rows: [], count: 0, cursor: await target.openCursor(request) };
}

async function withOwnConnection(adapter: Adapter, request: Request): Promise<Result> {
  const connection = await adapter.acquire(request.signal);
  let doubtful = true;
  try {
    const result = await request.perform!(connection);
    doubtful = false;
    return result;
  } finally {
    connection.release(doubtful);
  }
}
