import { accessSync, constants, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRoot } from './account.js';
import { createCertificate } from './certificate.js';
import { createMysqlDatabase, plainMysql } from './mysql-admin.js';
import { mysqlProgram } from './mysql-program.js';
import { HOST } from './ports.js';
import { runProgram } from './program.js';
import { Scratch } from './scratch.js';
import { startServer, type Server } from './server.js';

type Settings = Readonly<Record<string, string | number | boolean>>;

export interface MysqlOptions {
  /** Options of mysqld, such as `sql_mode` or `lower_case_table_names`, which override the defaults. */
  readonly settings?: Settings | undefined;
  /** Serves TLS with a certificate for loopback, in place of the nameless one that MySQL makes. */
  readonly tls?: boolean | undefined;
  /** Keeps a binary log, which `startReplica` needs. */
  readonly binlog?: boolean | undefined;
}

export interface MysqlServer extends Server {
  /** With `tls`, the PEM text that a client has to trust. */
  readonly ca: string | undefined;
  /** The path of its Unix socket. */
  readonly socketPath: string;
  /** Creates an empty database, and returns its URL. */
  createDatabase(): Promise<string>;
  /** Starts a read-only replica, which has to be stopped by itself. */
  startReplica(): Promise<MysqlServer>;
}

const DEFAULTS: Settings = {
  bind_address: HOST,
  loose_mysqlx: false,
  secure_file_priv: 'NULL',
  max_connections: 300,
  // Builds differ in these. They are MySQL's own defaults, under which text ignores case and accents.
  character_set_server: 'utf8mb4',
  collation_server: 'utf8mb4_0900_ai_ci',
  // A half-hour offset: code that takes the server for UTC fails here.
  default_time_zone: '-03:30',
  // Nothing has to survive a crash of the machine.
  performance_schema: false,
  innodb_doublewrite: 'OFF',
  innodb_flush_method: 'nosync',
  innodb_flush_log_at_trx_commit: 0,
  innodb_use_native_aio: false,
  innodb_redo_log_capacity: '64M',
  innodb_buffer_pool_dump_at_shutdown: false,
  innodb_buffer_pool_load_at_startup: false,
  // Making and removing a file is much of what DDL costs.
  innodb_file_per_table: false,
  // Its threads spin while they wait, which starves the tests on a small machine.
  innodb_log_writer_threads: false,
  sync_binlog: 0,
};

const REPLICATION: Settings = { gtid_mode: 'ON', enforce_gtid_consistency: 'ON' };

/** Starts a new MySQL server whose superuser, `root`, needs no password. Its `url` names no database. */
export async function startMysql({ settings, tls, binlog }: MysqlOptions = {}): Promise<MysqlServer> {
  const { command, args } = await mysqlProgram();
  const scratch = new Scratch('mysql', { parent: quickFolder() });
  return scratch.removeOnFailure(async () => {
    const at = (name: string): string => join(scratch.path, name);
    const ca = tls ? await createCertificate(scratch, scratch.path) : undefined;
    const common = [
      ...args,
      '--no-defaults',
      ...flags({
        ...DEFAULTS,
        ...(isRoot() && { user: 'root' }),
        ...(binlog ? REPLICATION : { skip_log_bin: true }),
        ...(tls && { ssl_cert: at('server.crt'), ssl_key: at('server.key') }),
        datadir: at('data'),
        tmpdir: scratch.path,
        socket: at('socket'),
        ...settings,
      }),
    ];
    await runProgram(scratch, command, [...common, '--initialize-insecure']);
    const server = await startServer(scratch, {
      command,
      shutdownSignal: 'SIGTERM',
      args: (port) => [...common, `--port=${port}`, `--server-id=${port}`],
      url: (port) => `mysql://root@${HOST}:${port}`,
      isReady: (output) => output.includes('ready for connections'),
    });
    return {
      ...server,
      ca,
      socketPath: at('socket'),
      createDatabase: () => createMysqlDatabase(server.url),
      startReplica: () =>
        binlog
          ? startReplica(server, settings)
          : Promise.reject(new Error('A replica needs a source that was started with { binlog: true }.')),
    };
  });
}

async function startReplica(source: Server, settings: Settings | undefined): Promise<MysqlServer> {
  const replica = await startMysql({ settings, binlog: true });
  try {
    await plainMysql(
      replica.url,
      `change replication source to source_host = ?, source_port = ?, source_user = 'root', source_auto_position = 1;
       start replica;
       set persist super_read_only = on`,
      [HOST, source.port],
    );
    return replica;
  } catch (error) {
    await replica.stop();
    throw error;
  }
}

function flags(settings: Settings): string[] {
  return Object.entries(settings).map(
    ([name, value]) => `--${name.replaceAll('_', '-')}=${typeof value === 'boolean' ? Number(value) : value}`,
  );
}

/** DDL syncs files whatever the settings say, so the data lives in memory where there is room for it. */
function quickFolder(): string {
  const memory = '/dev/shm';
  try {
    accessSync(memory, constants.W_OK);
    const { bavail, bsize } = statfsSync(memory);
    return bavail * bsize > 2 ** 31 ? memory : tmpdir();
  } catch {
    return tmpdir();
  }
}
