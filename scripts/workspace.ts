import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
  readonly exports: Readonly<Record<string, string | { readonly types: string; readonly default: string }>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly peerDependenciesMeta?: Readonly<Record<string, { readonly optional?: boolean }>>;
  readonly [field: string]: unknown;
}

export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

export interface EntryPoint {
  /** What a user imports, such as `@relset/dataset/plugin`. */
  readonly specifier: string;
  readonly types: string;
  readonly code: string;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
}

export function publishedPackages(): Package[] {
  return readdirSync(join(ROOT, 'packages'))
    .map((name) => join(ROOT, 'packages', name))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ folder, manifest: readManifest(folder) }))
    .filter(({ manifest }) => !manifest.private)
    .map((found) => ({ ...found, name: found.manifest.name }));
}

export function entryPoints({ name, folder, manifest }: Package): EntryPoint[] {
  return Object.entries(manifest.exports).flatMap(([path, target]) => {
    if (path === './package.json') return [];
    if (typeof target === 'string') throw new Error(`The export "${path}" of ${name} has no "types".`);
    const specifier = name + path.slice(1);
    return { specifier, types: join(folder, target.types), code: join(folder, target.default) };
  });
}
