import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { serverAccount } from './account.js';
import { binary } from './binaries.js';
import { createCertificate } from './certificate.js';
import { HOST } from './ports.js';
import { createDatabase } from './postgres-admin.js';
import { runProgram } from './program.js';
import { Scratch } from './scratch.js';
import { startServer, type Server } from './server.js';

type Settings = Readonly<Record<string, string | number | boolean>>;

export interface PostgresOptions {
  /** Entries of postgresql.conf, which override the defaults. */
  readonly settings?: Settings;
  /** Also accepts TLS connections, with a self-signed certificate. */
  readonly tls?: boolean;
}

export interface PostgresServer extends Server {
  /** With `tls`, the PEM text that a client has to trust. */
  readonly ca: string | undefined;
  /** Creates an empty database, and returns its URL. */
  createDatabase(): Promise<string>;
  /** Starts a streaming replica, which has to be stopped by itself. */
  startReplica(): Promise<PostgresServer>;
}

const DEFAULTS: Settings = {
  listen_addresses: HOST,
  unix_socket_directories: '',
  fsync: false,
  full_page_writes: false,
  max_connections: 200,
  max_prepared_transactions: 20,
  // A half-hour offset with daylight saving: code that takes the server for UTC fails here.
  timezone: 'America/St_Johns',
};

const DATA = 'data';

/** Starts a new PostgreSQL cluster whose superuser, `postgres`, needs no password. */
export async function startPostgres({
  settings,
  tls = false,
}: PostgresOptions = {}): Promise<PostgresServer> {
  const initdb = await binary('postgresql', 'initdb');
  const scratch = postgresScratch();
  return scratch.removeOnFailure(async () => {
    await runProgram(scratch, initdb, [
      ...['--pgdata', DATA, '--username=postgres', '--auth=trust', '--no-sync'],
      ...['--encoding=UTF8', '--locale=C.UTF-8'],
    ]);
    const data = join(scratch.path, DATA);
    const ca = tls ? await createCertificate(scratch, data) : undefined;
    await appendFile(join(data, 'postgresql.conf'), configuration({ ...DEFAULTS, ssl: tls, ...settings }));
    return serve(scratch, ca);
  });
}

async function startReplica(primary: Server, ca: string | undefined): Promise<PostgresServer> {
  const basebackup = await binary('postgresql', 'pg_basebackup');
  const scratch = postgresScratch();
  return scratch.removeOnFailure(async () => {
    await runProgram(scratch, basebackup, [
      ...['--pgdata', DATA, '--dbname', primary.url],
      ...['--write-recovery-conf', '--checkpoint=fast', '--no-sync'],
    ]);
    return serve(scratch, ca);
  });
}

async function serve(scratch: Scratch, ca: string | undefined): Promise<PostgresServer> {
  const server = await startServer(scratch, {
    command: await binary('postgresql', 'postgres'),
    // SIGTERM would wait for every client to leave.
    shutdownSignal: 'SIGINT',
    args: (port) => ['-D', DATA, '-p', String(port)],
    url: (port) => `postgres://postgres@${HOST}:${port}/postgres`,
    isReady: (output) => output.includes('ready to accept'),
  });
  return {
    ...server,
    ca,
    createDatabase: () => createDatabase(server.url),
    startReplica: () => startReplica(server, ca),
  };
}

/** SIGKILL would leave PostgreSQL's sessions and shared memory behind. */
function postgresScratch(): Scratch {
  return new Scratch('postgres', { owner: serverAccount(), killSignal: 'QUIT' });
}

function configuration(settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} = '${String(value).replace(/['\\]/g, '$&$&')}'\n`)
    .join('');
}
