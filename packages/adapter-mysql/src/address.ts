import { readFileSync } from 'node:fs';
import { UsageError } from '@relset/sql-ast';
import { checkChoice, checkCount, didYouMean } from '@relset/sql-ast/plugin';
import type { ConnectionOptions } from 'mysql2';
import type { MysqlOptions } from './options.js';

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;
const PARAMETERS = ['socketPath', 'ssl', 'ssl-mode', 'ssl-ca', 'allowPublicKeyRetrieval'];
/** These tune another driver or its pool, or choose what Relset's sessions set anyway. */
const SKIPPED =
  /^(charset|timezone|parseTime|pool|(connection|queue)_?limit|(connect|pool|socket|idle)_?timeout|waitForConnections)$/i;
const SSL_MODES = ['disabled', 'required', 'verify_ca', 'verify_identity'];

type Address = Omit<MysqlOptions, 'ssl'> & {
  readonly ssl?: MysqlOptions['ssl'] | { readonly verifyIdentity: boolean } | undefined;
};

/** The driver's options for where to connect, and the password apart from them. */
export function addressIn(options: MysqlOptions): {
  config: ConnectionOptions;
  password: MysqlOptions['password'];
} {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const all: Address = {
    ...(options.url === undefined ? {} : parseUrl(options.url)),
    ...Object.fromEntries(given),
  };
  const { host = 'localhost', port = 3306, socketPath, user, database, ssl, serverPublicKey, password } = all;
  if (checkCount('The port', port, 1) > 65535)
    throw new UsageError(`The port must be at most 65535, but got ${port}.`);
  const config = {
    host,
    port,
    socketPath,
    user,
    database,
    serverPublicKey,
    allowPublicKeyRetrieval: all.allowPublicKeyRetrieval ?? LOOPBACK.test(host),
    // Unasked, the driver takes a certificate for any host.
    ssl: ssl ? { verifyIdentity: true, ...(ssl === true ? {} : ssl) } : undefined,
  };
  return { config: config as ConnectionOptions, password };
}

/** No message repeats the URL, which holds the password. */
function parseUrl(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'mariadb:')
    throw new UsageError('MariaDB is not supported. mysql() needs MySQL 8.4 or later.');
  if (url?.protocol !== 'mysql:' || url.hash || !url.href.startsWith('mysql://')) throw malformed();
  const query = url.searchParams;
  for (const name of query.keys())
    if (!PARAMETERS.includes(name) && !SKIPPED.test(name))
      throw new UsageError(`A MySQL URL has no parameter "${name}".${didYouMean(name, PARAMETERS)}`);
  return {
    host: decoded(url.hostname.replace(/^\[(.*)\]$/, '$1')),
    port: url.port ? Number(url.port) : undefined,
    user: decoded(url.username),
    password: decoded(url.password),
    database: decoded(url.pathname.slice(1)),
    socketPath: query.get('socketPath') ?? undefined,
    allowPublicKeyRetrieval: flag(query, 'allowPublicKeyRetrieval'),
    ssl: tlsIn(query),
  };
}

function tlsIn(query: URLSearchParams): Address['ssl'] {
  const file = query.get('ssl-ca');
  const usual = (flag(query, 'ssl') ?? file !== null) ? 'verify_identity' : 'disabled';
  const mode = checkChoice(
    'The parameter "ssl-mode"',
    query.get('ssl-mode')?.toLowerCase() ?? usual,
    SSL_MODES,
  );
  if (mode === 'disabled') return false;
  return {
    ca: file === null ? undefined : readFileSync(file),
    rejectUnauthorized: mode !== 'required',
    verifyIdentity: mode === 'verify_identity',
  };
}

function flag(query: URLSearchParams, name: string): boolean | undefined {
  return query.has(name)
    ? checkChoice(`The parameter "${name}"`, query.get(name), ['true', 'false']) === 'true'
    : undefined;
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw malformed();
  }
}

function malformed(): UsageError {
  return new UsageError(
    'The URL must look like mysql://user:password@host:3306/database. Write special characters as %23 and so on.',
  );
}
