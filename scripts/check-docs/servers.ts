import {
  type MysqlServer,
  type PostgresServer,
  type Server,
  startMemcached,
  startMysql,
  startPostgres,
  startRedis,
} from '@relset/testing/servers';

/** Starts a server when the first page names its variable. */
export class Servers {
  readonly #started: Promise<Server>[] = [];
  #postgres: Promise<PostgresServer> | undefined;
  #mysql: Promise<MysqlServer> | undefined;

  /** Empty servers for one page. The caller's own variables never reach it. */
  async environment(code: string): Promise<NodeJS.ProcessEnv> {
    const url = async (name: string, start: () => Promise<Server>): Promise<string | undefined> =>
      code.includes(name) ? (await this.#keep(start())).url : undefined;
    return {
      DATABASE_URL: code.includes('DATABASE_URL')
        ? await (await (this.#postgres ??= this.#keep(startPostgres()))).createDatabase()
        : undefined,
      MYSQL_URL: code.includes('MYSQL_URL')
        ? await (await (this.#mysql ??= this.#keep(startMysql()))).createDatabase()
        : undefined,
      REDIS_URL: await url('REDIS_URL', startRedis),
      MEMCACHED_URL: await url('MEMCACHED_URL', startMemcached),
    };
  }

  async stop(): Promise<void> {
    await Promise.allSettled(this.#started.map(async (server) => (await server).stop()));
  }

  #keep<S extends Server>(server: Promise<S>): Promise<S> {
    this.#started.push(server);
    return server;
  }
}
