import type { TestProject } from 'vitest/node';
import { installServers, startPostgres } from './servers.js';
import { Scratch } from './servers/scratch.js';

/** Installs what is missing before any test's clock runs, and starts the PostgreSQL that targets share. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  await installServers();
  const server = await startPostgres();
  project.provide('postgresUrl', server.url);
  const sqliteFolder = new Scratch('sqlite');
  project.provide('sqliteFolder', sqliteFolder.path);
  return async () => {
    await Promise.all([server.stop(), sqliteFolder.remove()]);
  };
}
