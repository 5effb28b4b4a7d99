// Benchmarks and scripts load this entry without vitest, so nothing under servers/ may import it.
export { serverAccount } from './servers/account.js';
export { installedPostgres } from './servers/binaries.js';
export { installServers } from './servers/install.js';
export { startMemcached } from './servers/memcached.js';
export { startMysql, type MysqlOptions, type MysqlServer } from './servers/mysql.js';
export { createMysqlDatabase, plainMysql, withMysql } from './servers/mysql-admin.js';
export { startPgBouncer, type PgBouncerOptions } from './servers/pgbouncer.js';
export { freePort } from './servers/ports.js';
export { startPostgres, type PostgresOptions, type PostgresServer } from './servers/postgres.js';
export { startRedis } from './servers/redis.js';
export { startRedisCluster, type RedisCluster } from './servers/redis-cluster.js';
export type { Server } from './servers/server.js';
export { startProxy } from './servers/proxy.js';
export type { Proxy, ProxyLink } from './servers/proxy.js';
