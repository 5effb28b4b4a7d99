import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { searchPath } from './binaries.js';
import { unpackFromUnstable } from './debian-unstable.js';

/** How to run `mysqld`: a command, and the arguments that come before the server's own. */
export interface MysqlProgram {
  readonly command: string;
  readonly args: readonly string[];
}

let found: Promise<MysqlProgram> | undefined;

/** The `mysqld` in the folder RELSET_MYSQL_BIN, or else an installed one, or else Debian's in a cache folder. */
export function mysqlProgram(): Promise<MysqlProgram> {
  return (found ??= findProgram());
}

async function findProgram(): Promise<MysqlProgram> {
  const chosen = process.env.RELSET_MYSQL_BIN;
  const command = (chosen ? [chosen] : searchPath())
    .map((folder) => join(folder, 'mysqld'))
    .find(isSupported);
  if (command) return { command, args: [] };
  if (chosen) throw new Error(`RELSET_MYSQL_BIN is ${chosen}, which holds no mysqld of MySQL 8.4 or later.`);

  const root = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'relset', 'mysql');
  try {
    if (!existsSync(root)) await unpackFromUnstable('mysql-server-core', root);
  } catch (cause) {
    throw new Error(
      "The tests need MySQL 8.4 or later, and could not unpack Debian's. Put its mysqld on the PATH, or name its " +
        'folder in RELSET_MYSQL_BIN.',
      { cause },
    );
  }
  return unpacked(root);
}

/** MariaDB installs a `mysqld` too, whose version numbers are higher. */
function isSupported(command: string): boolean {
  if (!existsSync(command)) return false;
  const text = spawnSync(command, ['--version'], { encoding: 'utf8' }).stdout ?? '';
  const [, major = 0, minor = 0] = (/Ver (\d+)\.(\d+)/.exec(text) ?? []).map(Number);
  return !/mariadb/i.test(text) && (major > 8 || (major === 8 && minor >= 4));
}

/** The server needs a newer C library than the system's, so that library's own loader runs it. */
function unpacked(root: string): MysqlProgram {
  const entry = (folder: string, pattern: RegExp): string => {
    const name = readdirSync(folder).find((each) => pattern.test(each));
    if (name) return join(folder, name);
    throw new Error(`The MySQL in ${root} is incomplete. Remove that folder, and the tests unpack it again.`);
  };
  const libraries = entry(join(root, 'usr/lib'), /-linux-gnu/);
  const path = `${libraries}:${join(root, 'usr/lib/mysql/private')}`;
  return {
    command: entry(libraries, /^ld-linux/),
    args: ['--library-path', path, join(root, 'usr/sbin/mysqld')],
  };
}
