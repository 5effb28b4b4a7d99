import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { binary } from './binaries.js';
import { HOST } from './ports.js';
import { startRedis } from './redis.js';
import type { Server } from './server.js';
import { waitUntil } from './wait-until.js';

export interface RedisCluster {
  /** The addresses, in the form that ioredis's `Cluster` takes. */
  readonly nodes: { host: string; port: number }[];
  readonly servers: readonly Server[];
  stop(): Promise<void>;
}

/** Starts three Redis nodes that share the hash slots. */
export async function startRedisCluster(): Promise<RedisCluster> {
  const servers: Server[] = [];
  const stop = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.stop()));
  };
  try {
    while (servers.length < 3) servers.push(await startRedis(['--cluster-enabled', 'yes']));
    await redisCli('--cluster', 'create', ...servers.map(({ port }) => `${HOST}:${port}`), '--cluster-yes');
    for (const { url } of servers) {
      await waitUntil(
        async () => (await redisCli('-u', url, 'cluster', 'info')).includes('cluster_state:ok'),
        () => `The Redis node at ${url} did not join its cluster.`,
      );
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { nodes: servers.map(({ port }) => ({ host: HOST, port })), servers, stop };
}

async function redisCli(...args: string[]): Promise<string> {
  const command = await binary('redis-server', 'redis-cli');
  return (await promisify(execFile)(command, args, { timeout: 30_000 })).stdout;
}
