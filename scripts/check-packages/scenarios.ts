// Each scenario is one kind of user, who installs into an empty folder and runs the application in app/.
import assert from 'node:assert/strict';
import { delimiter, join } from 'node:path';
import { type PostgresServer, type Server, startMemcached, startRedis } from '@relset/testing/servers';
import {
  addSources,
  compile,
  FORMATS,
  loadEveryEntry,
  runCommand,
  runJob,
  transpile,
} from './application.js';
import { locked, Project } from './project.js';
import { pathOutsideCheckout } from './run.js';
import type { Tarball } from './tarballs.js';

export interface Setting {
  /** A folder for this scenario alone. */
  readonly folder: string;
  readonly tarballs: readonly Tarball[];
  readonly postgres: PostgresServer;
}

const OLDEST_NODE = '20.19.0';

/** pnpm links only what a package declares, so an undeclared import or a type that cannot be named fails here. */
export async function everything(setting: Setting): Promise<void> {
  const project = new Project(setting.folder);
  project.write('pnpm-workspace.yaml', 'ignoredBuiltDependencies: [better-sqlite3]\n');
  const others = [
    'better-sqlite3',
    'pg',
    'mysql2',
    'ioredis',
    'memjs',
    'typescript',
    '@types/node',
    '@types/memjs',
  ];
  const tarballs = setting.tarballs.filter(isForApplications);
  await project.pnpmAdd([...filesOf(tarballs), ...others.map(locked)]);
  project.borrowSqliteAddon();
  addSources(project, tarballs);
  await compile(project);
  await runAll(project, setting);
}

export async function newestNode(setting: Setting): Promise<void> {
  const project = await projectOnNode(setting.folder, '24');
  const tarballs = setting.tarballs.filter(isForApplications);
  // ioredis 5 is the other end of its peer range.
  await project.npmInstall([...filesOf(tarballs), locked('pg'), 'better-sqlite3@13', 'ioredis@5']);
  addSources(project, tarballs);
  transpile(project);
  await runAll(project, setting);
}

/** Asks for few packages, and gets no others. `require` of ESM starts with this version of Node.js. */
export async function leanOnOldestNode({ folder, tarballs, postgres }: Setting): Promise<void> {
  const project = await projectOnNode(folder, OLDEST_NODE);
  const onPostgres = tarballs.filter(({ name }) => !/\/adapter-(?!pg$)/.test(name));
  const withoutModels = onPostgres.filter((tarball) => !needsModels(tarball));

  await project.npmInstall([...filesOf(withoutModels), locked('pg'), locked('memjs')]);
  project.assertLacks('@relset/model', '@relset/adapter-sqlite', 'better-sqlite3', 'ioredis');
  addSources(project, withoutModels);
  transpile(project);
  await loadEveryEntry(project);
  await runCommand(project, await postgres.createDatabase());
  await withServer(startMemcached, async (MEMCACHED_URL) =>
    runJob(project, 'module', 'memcached-job', {
      MEMCACHED_URL,
      DATABASE_URL: await postgres.createDatabase(),
    }),
  );

  await project.npmInstall(filesOf(onPostgres.filter(needsModels)));
  project.assertLacks('@relset/adapter-sqlite', 'better-sqlite3', 'ioredis');
  for (const format of FORMATS)
    await runJob(project, format, 'main-job', { DATABASE_URL: await postgres.createDatabase() });
}

async function runAll(project: Project, { postgres }: Setting): Promise<void> {
  await loadEveryEntry(project);
  for (const format of FORMATS) {
    await runJob(project, format, 'main-job');
    await runJob(project, format, 'main-job', { DATABASE_URL: await postgres.createDatabase() });
  }
  await withServer(startRedis, (REDIS_URL) => runJob(project, 'module', 'redis-job', { REDIS_URL }));
  await runCommand(project, 'sqlite:app.db');
}

/** A project in which `node`, and so `npm`, is a version from the npm package `node`. */
export async function projectOnNode(folder: string, version: string): Promise<Project> {
  const runtime = new Project(join(folder, 'runtime'));
  await runtime.npmInstall([`node@${version}`]);
  const PATH = [runtime.path('node_modules/.bin'), pathOutsideCheckout()].join(delimiter);
  const project = new Project(join(folder, 'project'), { PATH });
  assert.match(await project.run('node', ['--version']), new RegExp(`^v${version}\\b`));
  return project;
}

export async function withServer(
  start: () => Promise<Pick<Server, 'url' | 'stop'>>,
  work: (url: string) => Promise<void>,
): Promise<void> {
  const server = await start();
  try {
    await work(server.url);
  } finally {
    await server.stop();
  }
}

/** The published tests load only under Vitest, and have a check of their own. */
function isForApplications({ name }: Tarball): boolean {
  return name !== '@relset/adapter-tests';
}

/** By name, since the manifests are what is being checked. */
function needsModels({ name }: Tarball): boolean {
  return /\/(model|associations|plugin-(paranoid|archive|identity-map))$/.test(name);
}

export function filesOf(tarballs: readonly Tarball[]): string[] {
  return tarballs.map(({ file }) => file);
}
