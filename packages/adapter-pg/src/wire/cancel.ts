import type pg from 'pg';
import { type BackendKey, socketOf } from './internals.js';

interface CancelConnection extends pg.Connection {
  readonly sslNegotiation?: string | undefined;
  connect(port: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: unknown): void;
}

/** The way to a server. */
export interface Route {
  /** A client that has yet to connect. It has the TLS settings and the `stream` of the others. */
  client(): pg.Client;
  /** Whether that stream is the user's, so that the host says nothing of where it leads. */
  readonly ownStream: boolean;
}

const PATIENCE = 3000;

/**
 * Asks the server to cancel what a client is running. The server hangs up once it has passed the request on, and
 * only then is this true. After false the request may yet arrive, and hit whatever the client runs by then.
 */
export async function requestCancel(
  client: pg.Client,
  key: BackendKey | undefined,
  route: Route,
): Promise<boolean> {
  if (!key) return false;
  const { ssl, host, port } = client;
  let timer: NodeJS.Timeout | undefined;
  let connection: CancelConnection | undefined;
  try {
    return await new Promise((resolve) => {
      const spare = (connection = route.client().connection as CancelConnection);
      let sent = false;
      timer = setTimeout(resolve, PATIENCE, false);
      spare.on('error', () => resolve(false)).on('end', () => resolve(sent));
      spare.on(ssl ? 'sslconnect' : 'connect', () => {
        sent = true;
        spare.cancel(key.processID, key.secretKey);
      });
      if (ssl && spare.sslNegotiation !== 'direct') spare.on('connect', () => spare.requestSsl());
      if (host.startsWith('/')) spare.connect(`${host}/.s.PGSQL.${port}`);
      // A name may stand for several servers, but TLS needs it to check the certificate.
      else spare.connect(port, ssl || route.ownStream ? host : (socketOf(client).remoteAddress ?? host));
    });
  } catch {
    // The user's stream could not be made.
    return false;
  } finally {
    clearTimeout(timer);
    connection?.stream.destroy();
  }
}
