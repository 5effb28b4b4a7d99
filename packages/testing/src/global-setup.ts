import type { TestProject } from 'vitest/node';
import { installServers, startPostgres } from './servers.js';
import { majorVersion } from './servers/postgres-admin.js';
import { Scratch } from './servers/scratch.js';

/** Installs what is missing before any test's clock runs, and starts the PostgreSQL that targets share. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  await installServers();
  const server = await startPostgres();
  const [wanted, version] = [process.env.RELSET_POSTGRES_VERSION, await majorVersion(server.url)];
  if (wanted !== undefined && Number(wanted) !== version) {
    await server.stop();
    throw new Error(`This run is for PostgreSQL ${wanted}, but the server that started is ${version}.`);
  }
  project.provide('postgresVersion', version);
  project.provide('postgresUrl', server.url);
  const scratchFolder = new Scratch('files');
  project.provide('scratchFolder', scratchFolder.path);
  return async () => {
    await Promise.all([server.stop(), scratchFolder.remove()]);
  };
}
