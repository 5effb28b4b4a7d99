import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Package, publishedPackages, ROOT } from '../workspace.js';
import { run } from './run.js';

export interface Tarball extends Package {
  readonly file: string;
}

/** Packs every published package into a folder. */
export async function packAll(destination: string): Promise<Tarball[]> {
  const packages = publishedPackages();
  mkdirSync(destination);
  // They are built already. The install from git is what tries `prepack`.
  const args = ['--config.ignore-scripts=true', 'pack', '--pack-destination', destination];
  await run('pnpm', [...packages.flatMap(({ name }) => ['--filter', name]), ...args], { cwd: ROOT });
  return packages.map((found) => ({
    ...found,
    file: join(destination, `${found.name.slice(1).replace('/', '-')}-${found.manifest.version}.tgz`),
  }));
}
