import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

// Relset imports a few of pg's own helper packages. They are bundled, and so count against it.
const DRIVERS = ['pg'];
// Those are CommonJS, and need `require` for Node.js's modules.
const REQUIRE = `import{createRequire as __r}from"node:module";const require=__r(import.meta.url);`;

/** Writes a program's minified bundle where it finds the driver, and gives its path and its sizes in bytes. */
export async function bundle(program) {
  const path = fileURLToPath(new URL(`../.tmp/bundles/${basename(program)}`, import.meta.url));
  await build({
    entryPoints: [program],
    outfile: path,
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    external: DRIVERS,
    banner: { js: REQUIRE },
    // A tsconfig.json could lead to Relset's sources, in place of what it publishes.
    tsconfigRaw: {},
  });
  const code = readFileSync(path);
  return { path, bytes: code.length, gzipped: gzipSync(code).length };
}
