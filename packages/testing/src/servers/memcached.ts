import { serverAccount } from './account.js';
import { binary } from './binaries.js';
import { acceptsConnections, HOST } from './ports.js';
import { Scratch } from './scratch.js';
import { startServer, type Server } from './server.js';

/** Starts Memcached, with any further command-line arguments. Its `url` is `host:port`, as memjs takes it. */
export async function startMemcached(args: readonly string[] = []): Promise<Server> {
  const command = await binary('memcached', 'memcached');
  return startServer(new Scratch('memcached', { owner: serverAccount() }), {
    command,
    // It has nothing to save, and a clean exit takes a second.
    shutdownSignal: 'SIGKILL',
    args: (port) => ['-l', HOST, '-p', String(port), '-U', '0', ...args],
    url: (port) => `${HOST}:${port}`,
    isReady: (_output, port) => acceptsConnections(port),
  });
}
