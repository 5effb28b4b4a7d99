import { mysql } from '@relset/adapter-mysql';
import { createMysqlDatabase, dropMysqlDatabase } from '../servers/mysql-admin.js';
import { type MysqlServer, startMysql } from '../servers/mysql.js';
import type { Backend } from './backend.js';

let started: Promise<MysqlServer> | undefined;

/**
 * The MySQL of this process's targets. It starts at first use, so that other runs do not wait for it, and ends with
 * the process. A process runs one file at a time, so a test may change a global variable if it sets it back.
 */
export function sharedMysql(): Promise<MysqlServer> {
  return (started ??= startMysql());
}

export const mysqlBackend: Backend = {
  kind: 'mysql',
  create: async () => createMysqlDatabase((await sharedMysql()).url),
  renew: (url) => dropMysqlDatabase(url, { recreate: true }).then(() => url),
  remove: (url) => dropMysqlDatabase(url),
  adapter: (url, options) => mysql({ url, ...options }),
};
