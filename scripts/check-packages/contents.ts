import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import { type Manifest, readManifest, ROOT } from '../workspace.js';
import { run } from './run.js';
import type { Tarball } from './tarballs.js';

const CORE = ['@relset/sql-ast', '@relset/dataset'];
const FIELDS = ['description', 'keywords', 'license', 'sideEffects', 'engines'];

/** What is wrong with the files and the manifest in a tarball. */
export async function contentProblems({ file, folder: original }: Tarball): Promise<string[]> {
  const folder = file.replace(/\.tgz$/, '');
  mkdirSync(folder);
  await run('tar', ['-xzf', file, '--strip-components=1'], { cwd: folder });
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const read = (path: string): string => readFileSync(join(folder, path), 'utf8');
  const manifest = readManifest(folder);
  const built = files.filter((path) => /^dist\/.*\.(js|d\.ts)$/.test(path));

  const { messages, pkg } = await publint({ pkgDir: folder, pack: false, strict: true, level: 'warning' });
  const problems = messages.map((message) => `publint: ${formatMessage(message, pkg, { color: false })}`);

  for (const field of FIELDS) if (!(field in manifest)) problems.push(`package.json has no "${field}".`);
  // pnpm would pack the workspace's licence in its place, but not in an install from git.
  const licence = join(original, 'LICENSE');
  if (!existsSync(licence) || readFileSync(licence, 'utf8') !== readFileSync(join(ROOT, 'LICENSE'), 'utf8'))
    problems.push("LICENSE is not a copy of the repository's.");
  if (!files.includes('README.md')) problems.push('There is no README.md.');
  for (const path of files) if (/^test\/|\.tsbuildinfo$/.test(path)) problems.push(`${path} is packed.`);

  for (const path of built) {
    const map = files.includes(`${path}.map`) && (JSON.parse(read(`${path}.map`)) as { sources: string[] });
    if (!map) problems.push(`${path} has no source map.`);
    else if (!map.sources.every((source) => files.includes(join(dirname(path), source))))
      problems.push(
        `The source of ${path} is not packed. If it was deleted or renamed, run \`pnpm run clean\`.`,
      );
  }
  return [...problems, ...dependencyProblems(manifest, importedPackages(built.map(read)))];
}

function importedPackages(texts: readonly string[]): Set<string> {
  return new Set(
    texts
      .flatMap((text) => ts.preProcessFile(text, true, true).importedFiles)
      .map(({ fileName }) => fileName)
      .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
      .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)![0]),
  );
}

function dependencyProblems(manifest: Manifest, imported: ReadonlySet<string>): string[] {
  const { dependencies = {}, peerDependencies = {}, peerDependenciesMeta = {} } = manifest;
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  // An optional peer states the range of something that the user passes in, and the core is the peer of peers.
  const unused = declared.filter(
    (name) =>
      !imported.has(name.replace(/^@types\//, '')) &&
      !peerDependenciesMeta[name]?.optional &&
      !CORE.includes(name),
  );
  const missing = [...imported].filter((name) => !declared.includes(name));
  const bundled = Object.keys(dependencies).filter((name) => name.startsWith('@relset/'));
  return [
    ...unused.map((name) => `${name} is declared, but never imported.`),
    ...missing.map((name) => `${name} is imported, but is neither a dependency nor a peer.`),
    ...bundled.map((name) => `${name} must be a peer, so that an application has one copy of it.`),
  ];
}

/** Fails unless the types of every entry point resolve, for ESM and for bundlers. */
export async function checkTypesResolve({ file }: Tarball): Promise<void> {
  const attw = join(ROOT, 'node_modules/.bin/attw');
  await run(attw, [file, '--profile', 'esm-only', '--no-definitely-typed', '--format', 'ascii'], {
    cwd: ROOT,
  });
}
