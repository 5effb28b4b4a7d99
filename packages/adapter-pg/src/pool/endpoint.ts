import { UsageError } from '@relset/sql-ast';
import pg from 'pg';
import { parse } from 'pg-connection-string';
import { connectFailure } from '../errors/connection.js';
import type { PostgresOptions } from '../options.js';
import type { Route } from '../wire/cancel.js';
import {
  clientsLike,
  connectDeadline,
  hasOwnStream,
  socketOf,
  startupOptionsOf,
  withStartupSettings,
} from '../wire/internals.js';
import { destinationOf } from './url-parameters.js';

const SCHEME = /^(postgres(ql)?:\/\/|socket:|\/)/i;

/** A server, and all that it takes to log in there. It keeps the password out of sight. */
export class Endpoint implements Route {
  /** For messages. */
  readonly address: string;
  readonly identity: string;
  readonly database: string | undefined;
  readonly user: string | undefined;
  readonly #create: () => pg.Client;

  private constructor(
    create: () => pg.Client,
    /** What each connection must start with. */
    readonly settings: Readonly<Record<string, string>>,
    readonly ownStream = false,
    /** The schema that must come first in the search path that the server gives a connection. */
    readonly expectedSchema?: string,
  ) {
    this.#create = create;
    // A client that never connects tells what pg makes of the settings and the environment.
    const client = create();
    // The user's own kind of stream may have connected by itself.
    socketOf(client)
      .on('error', () => {})
      .destroy();
    ({ database: this.database, user: this.user } = client);
    this.address = `${client.host}:${client.port}/${client.database}`;
    this.identity = `postgres:${JSON.stringify([this.address, client.user, settings.search_path, startupOptionsOf(client)])}`;
  }

  static fromOptions(options: PostgresOptions): Endpoint {
    const { url, host, port, database, user, password, ssl, applicationName } = options;
    const given = { host, port, database, user, password, application_name: applicationName };
    const parsed = url === undefined ? undefined : parseUrl(url);
    const destination = destinationOf(url ?? '', parsed?.database);
    const config = {
      fallback_application_name: 'relset',
      ...parsed,
      database: destination.database,
      ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
      keepAlive: true,
      keepAliveInitialDelayMillis: 60_000,
    } as pg.ClientConfig;
    // pg hides the key by changing the object, so it gets a copy. `true` keeps the certificates of the URL.
    if (typeof ssl === 'object') config.ssl = { ...ssl, ...(ssl.key && { key: ssl.key }) };
    else if (ssl !== undefined) config.ssl = ssl && (config.ssl || true);
    // Prisma ends its URLs in ?schema=public. As a setting, that would fail behind a pooler and hide the rest of the
    // role's search path, so it is only checked.
    const expected =
      options.searchPath === undefined && destination.searchPath === 'public' ? 'public' : undefined;
    const path = options.searchPath !== undefined || expected ? options.searchPath : destination.searchPath;
    const searchPath = path === undefined ? undefined : searchPathText(path);
    // As start-up parameters these outlast RESET ALL, and PgBouncer carries the first two to every server session.
    const settings = { TimeZone: 'UTC', DateStyle: 'ISO', ...(searchPath && { search_path: searchPath }) };
    return new Endpoint(
      () => withStartupSettings(new pg.Client(config), settings),
      settings,
      false,
      expected,
    );
  }

  static fromPool(pool: pg.Pool): Endpoint {
    return new Endpoint(clientsLike(pool, pg.Client), {}, hasOwnStream(pool));
  }

  /** A client that has yet to connect. */
  client(): pg.Client {
    // Without a listener, a lost connection would end the process.
    return this.#create().on('error', () => {});
  }

  async connect(timeout: number): Promise<pg.Client> {
    const client = this.client();
    const timer = connectDeadline(client, timeout);
    try {
      await client.connect();
      return client;
    } catch (error) {
      socketOf(client).destroy();
      throw connectFailure(error, this.address);
    } finally {
      clearTimeout(timer);
    }
  }
}

function parseUrl(url: string): ReturnType<typeof parse> {
  const advice =
    'Write it as postgres://user:password@host:5432/database, with special characters percent-encoded.';
  if (!SCHEME.test(url)) throw new UsageError(`The database URL is not one for PostgreSQL. ${advice}`);
  try {
    return parse(url);
  } catch (error) {
    // The parser's own error may quote the URL, so it is not passed on.
    const { path } = error as NodeJS.ErrnoException;
    throw new UsageError(
      path
        ? `The database URL names the file ${path}, which cannot be read.`
        : `The database URL is malformed. ${advice}`,
    );
  }
}

function searchPathText(path: string | readonly string[]): string {
  const names: unknown =
    typeof path === 'string' ? path.split(',').map((name) => name.trim().replace(/^"(.*)"$/, '$1')) : path;
  const valid = (name: unknown): boolean => typeof name === 'string' && name !== '' && !name.includes('\0');
  if (!Array.isArray(names) || names.length === 0 || !names.every(valid)) {
    throw new UsageError(
      "The option \"searchPath\" must name one schema or more, such as ['app', 'public'].",
    );
  }
  return names.map((name: string) => pg.escapeIdentifier(name)).join(', ');
}
