// What a driver of PostgreSQL builds on. Nothing that this file reaches may import pg, not even its types.
export { openCursor } from './cursor/open.js';
export type { CursorSession } from './cursor/portal.js';
export { StandaloneCursor } from './cursor/standalone.js';
export { closed as closedError } from './errors/connection.js';
export type { ServerError } from './errors/redact.js';
export { statementFailure, timedOut as timeoutError } from './errors/statement.js';
export { type Embedded, PostgresEngine } from './postgres-engine.js';
export { resultOf } from './protocol/result.js';
export { encodeRequest, encodeScript, type ProtocolRequest } from './protocol/request.js';
