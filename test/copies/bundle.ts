import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction, createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { publishedPackages, ROOT } from '../../scripts/workspace.js';

/** Every entry point of every published package. */
export const entryPoints = publishedPackages().flatMap(({ name, manifest }) =>
  Object.keys(manifest.exports ?? {})
    .filter((path) => !path.endsWith('.json'))
    .map((path) => name + path.slice(1)),
);

const entry = `
  ${entryPoints.map((name, i) => `import * as entry${i} from '${name}';`).join('\n')}
  export const entries = { ${entryPoints.map((name, i) => `'${name}': entry${i}`).join(', ')} };
  export * from './shop.js';`;

/** All packages and the shop as one CommonJS file, without the drivers. */
export async function bundle({ minify }) {
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: import.meta.dirname },
    tsconfig: join(ROOT, 'tsconfig.sources.json'),
    external: ['pg', 'better-sqlite3', 'jiti', 'ioredis', 'memjs'],
    bundle: true,
    write: false,
    minify,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

/** A realm as Jest makes one: its own built-ins, and Node's globals from outside. */
export function sandbox() {
  const context = createContext();
  const own = new Set(runInContext('Object.getOwnPropertyNames(globalThis)', context));
  for (const name of Object.getOwnPropertyNames(globalThis))
    if (!own.has(name) && name !== 'global') context[name] = globalThis[name];
  return context;
}

/** Runs a bundle, in this realm or in another, and gives all exports of that new copy in one object. */
export function load(code, parsingContext?) {
  const module = { exports: {} };
  const run = compileFunction(code, ['module', 'require'], { parsingContext, filename: 'bundle.cjs' });
  run(module, createRequire(import.meta.url));
  const { entries, ...rest } = module.exports;
  const inOrder = entryPoints.toSorted((a, b) => b.split('/').length - a.split('/').length);
  return Object.assign({ entries }, ...inOrder.map((name) => entries[name]), rest);
}
