import { readFile } from 'node:fs/promises';
import * as dataset from '@relset/dataset';
import * as sqlAst from '@relset/sql-ast';
import { UsageError } from '@relset/sql-ast';
import * as sqlAstPlugin from '@relset/sql-ast/plugin';
import { isError } from '@relset/sql-ast/plugin';
import type { Jiti } from 'jiti';

/**
 * Runs a TypeScript or JavaScript file afresh, and gives its exports. Its imports are resolved from its own
 * folder. The core packages are the copies that are already running, so `instanceof` holds for their errors.
 */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const source = decode(await readFile(path), path);
  const jiti = await loaderFor(path);
  const exports = await jiti.evalModule(source, { filename: path, async: true, forceTranspile: true });
  return exports as Record<string, unknown>;
}

async function loaderFor(path: string): Promise<Jiti> {
  // Applications that never load a file do not pay for the compiler.
  const { createJiti } = await import('jiti');
  const options = {
    interopDefault: false,
    // The cache would lie in the system's temporary folder, where other users and other migrators write too.
    fsCache: false,
    virtualModules: {
      '@relset/sql-ast': sqlAst,
      '@relset/sql-ast/plugin': sqlAstPlugin,
      '@relset/dataset': dataset,
    },
  };
  try {
    return createJiti(path, { ...options, tsconfigPaths: true });
  } catch {
    // In production, a tsconfig.json may extend a package that is installed only for development.
    return createJiti(path, options);
  }
}

/** A lenient decoder would put U+FFFD into the names and values that the file sends to the database. */
function decode(bytes: Buffer, path: string): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // UTF-16 without a byte-order mark passes for UTF-8 with a NUL in every character.
    if (!text.slice(0, 2).includes('\0')) return text;
  } catch (error) {
    if (!isError(error) || error.name !== 'TypeError') throw error;
  }
  throw new UsageError(`${path} is not UTF-8 text. Save it as UTF-8.`);
}
