import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverAccount } from './account.js';
import { binary } from './binaries.js';
import { HOST } from './ports.js';
import { Scratch } from './scratch.js';
import { startServer, type Server } from './server.js';

export interface PgBouncerOptions {
  /** Server connections for each database. The default is 2. */
  readonly poolSize?: number;
}

/** Starts PgBouncer in transaction mode. Its `url` leads to the same database as the given one. */
export async function startPgBouncer(url: string, { poolSize = 2 }: PgBouncerOptions = {}): Promise<Server> {
  const upstream = new URL(url);
  const command = await binary('pgbouncer', 'pgbouncer');
  const scratch = new Scratch('pgbouncer', { owner: serverAccount() });
  return startServer(scratch, {
    command,
    shutdownSignal: 'SIGQUIT',
    args(port) {
      const file = join(scratch.path, 'pgbouncer.ini');
      writeFileSync(file, configuration(upstream, port, poolSize));
      scratch.handOver(file);
      return [file];
    },
    url: (port) => `postgres://${upstream.username}@${HOST}:${port}${upstream.pathname}`,
    isReady: (output) => output.includes('process up'),
  });
}

function configuration(upstream: URL, port: number, poolSize: number): string {
  return `
[databases]
* = host=${upstream.hostname} port=${upstream.port} user=${upstream.username}

[pgbouncer]
listen_addr = ${HOST}
listen_port = ${port}
unix_socket_dir =
so_reuseport = 0
auth_type = any
pool_mode = transaction
default_pool_size = ${poolSize}
max_client_conn = 200
`;
}
