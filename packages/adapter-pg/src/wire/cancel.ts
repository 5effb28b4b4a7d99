import type { Socket } from 'node:net';
import pg from 'pg';

/** The parts of pg's client and connection that its types leave out. */
export interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
  readonly sslNegotiation?: string;
}

interface CancelConnection extends pg.Connection {
  connect(port: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: number): void;
}

const PATIENCE = 3000;

/**
 * Asks the server to cancel what a client is running. The server hangs up once it has passed the request on, and
 * only then is this true. After false the request may yet arrive, and hit whatever the client runs by then.
 */
export function requestCancel(client: pg.Client): Promise<boolean> {
  const { processID, secretKey, sslNegotiation } = client as unknown as BackendKey;
  const { ssl, host, port } = client;
  const connection = new pg.Connection({ ssl, sslNegotiation } as pg.ConnectionConfig) as CancelConnection;
  return new Promise((resolve) => {
    let sent = false;
    const finish = (delivered: boolean): void => {
      clearTimeout(timer);
      connection.stream.destroy();
      resolve(delivered);
    };
    const timer = setTimeout(finish, PATIENCE, false);
    connection.on('error', () => finish(false)).on('end', () => finish(sent));
    connection.on(ssl ? 'sslconnect' : 'connect', () => {
      sent = true;
      connection.cancel(processID, secretKey);
    });
    if (ssl && sslNegotiation !== 'direct') connection.on('connect', () => connection.requestSsl());
    if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`);
    // A name may stand for several servers, but TLS needs it to check the certificate.
    else connection.connect(port, ssl ? host : ((client.connection.stream as Socket).remoteAddress ?? host));
  });
}
