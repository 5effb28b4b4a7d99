import { binary } from './binaries.js';
import { HOST } from './ports.js';
import { Scratch } from './scratch.js';
import { startServer, type Server } from './server.js';

/** Starts Redis, with any further command-line arguments. Its data survives `shutdown()`. */
export async function startRedis(args: readonly string[] = []): Promise<Server> {
  const command = await binary('redis-server', 'redis-server');
  return startServer(new Scratch('redis'), {
    command,
    shutdownSignal: 'SIGTERM',
    // Redis saves on shutdown only if it has a save point. This one is never reached.
    args: (port) => ['--bind', HOST, '--port', String(port), '--save', '86400', '1', ...args],
    url: (port) => `redis://${HOST}:${port}`,
    isReady: (output) => /ready to accept/i.test(output),
  });
}
