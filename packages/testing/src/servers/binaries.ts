import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installDebianPackages } from './debian-packages.js';

/** The programs that each server needs, by the name of its Debian package. */
const PROGRAMS = {
  postgresql: ['postgres', 'initdb', 'pg_basebackup'],
  pgbouncer: ['pgbouncer'],
  'redis-server': ['redis-server', 'redis-cli'],
  memcached: ['memcached'],
  openssl: ['openssl'],
} as const;

type PackageName = keyof typeof PROGRAMS;

const POSTGRES_VERSIONS = '/usr/lib/postgresql';

/** The path of a program, after installing its package if need be. */
export async function binary<Name extends PackageName>(
  name: Name,
  program: (typeof PROGRAMS)[Name][number],
): Promise<string> {
  await install([name]);
  const folder = folderOf(name);
  if (!folder) throw new Error(`The package ${name} is installed, but ${program} is not on the PATH.`);
  return join(folder, program);
}

/** Installs every missing package in one go, or throws with the command that does. */
export function installPackagedServers(): Promise<void> {
  return install(Object.keys(PROGRAMS) as PackageName[]);
}

/** The folder with the programs of this major version of PostgreSQL, if it is installed. */
export function installedPostgres(version: number): string | undefined {
  return searchPath().find((folder) => {
    if (!holds(folder, 'postgresql')) return false;
    const { stdout } = spawnSync(join(folder, 'postgres'), ['--version'], { encoding: 'utf8' });
    return Number(/\d+/.exec(stdout ?? '')?.[0]) === version;
  });
}

async function install(names: readonly PackageName[]): Promise<void> {
  const missing = names.filter((name) => !folderOf(name));
  if (missing.length > 0) await installDebianPackages(missing);
}

/** One folder has to hold all of a package's programs, so that they are of one version. */
function folderOf(name: PackageName): string | undefined {
  const chosen = name === 'postgresql' ? process.env.RELSET_POSTGRES_BIN : undefined;
  return chosen ?? searchPath().find((folder) => holds(folder, name));
}

function holds(folder: string, name: PackageName): boolean {
  return PROGRAMS[name].every((program) => existsSync(join(folder, program)));
}

/** Debian keeps PostgreSQL off the PATH, and /usr/sbin off an ordinary user's. */
export function searchPath(): string[] {
  const versions = existsSync(POSTGRES_VERSIONS) ? readdirSync(POSTGRES_VERSIONS) : [];
  return [
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
    ...versions
      .sort((a, b) => Number(b) - Number(a))
      .map((version) => join(POSTGRES_VERSIONS, version, 'bin')),
    '/usr/sbin',
  ];
}
