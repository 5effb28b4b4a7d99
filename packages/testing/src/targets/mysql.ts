import { createMysqlDatabase, dropMysqlDatabase } from '../servers/mysql-admin.js';
import { type MysqlServer, startMysql } from '../servers/mysql.js';
import type { Adapter, Backend } from './backend.js';

// Hidden from the compiler. The package adds a name to `Dialects`, and the type tests also hold the released program,
// which lists every name.
const PACKAGE = '@relset/adapter-mysql';
let mysql: (options: object) => Adapter;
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
  async create() {
    ({ mysql } = (await import(PACKAGE)) as { mysql: typeof mysql });
    return createMysqlDatabase((await sharedMysql()).url);
  },
  renew: (url) => dropMysqlDatabase(url, { recreate: true }).then(() => url),
  remove: (url) => dropMysqlDatabase(url),
  adapter: (url, options) => mysql({ url, ...options }),
};
