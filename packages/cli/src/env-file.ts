import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { Environment } from './environment.js';

/** Variables by name. */
export type Variables = Readonly<Record<string, string>>;

const ASSIGNMENT = /^[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*=[^\S\n]*("[^"]*"|'[^']*'|`[^`]*`|.*)/gm;

/**
 * The variables of `.env` in the working folder that the environment lacks. The file may be meant for another program,
 * so what cannot be read is a warning.
 */
export async function readEnvFile(
  { cwd, env }: Environment,
  warn: (text: string) => void,
): Promise<Variables> {
  const bytes = await readFile(join(cwd, '.env')).catch((error: NodeJS.ErrnoException) => {
    // Python's virtual environments are folders of this name.
    if (error.code !== 'ENOENT' && error.code !== 'EISDIR') warn(`.env cannot be read: ${error.message}`);
    return Buffer.alloc(0);
  });
  const variables = Object.entries(parse(decode(bytes))).filter(([name, value]) => {
    if (env[name] !== undefined) return false;
    const garbled = value.includes('\ufffd');
    if (garbled) warn(`${name} in .env is left out, since it is not UTF-8 text. Save the file as UTF-8.`);
    return !garbled;
  });
  return Object.fromEntries(variables);
}

/** Runs work with these variables in `process.env`, where the config file and migrations look. */
export async function withVariables(variables: Variables, work: () => Promise<void>): Promise<void> {
  const added = Object.keys(variables).filter((name) => process.env[name] === undefined);
  for (const name of added) process.env[name] = variables[name];
  try {
    await work();
  } finally {
    for (const name of added) delete process.env[name];
  }
}

/** PowerShell writes UTF-16. Without a byte-order mark, the NUL beside the first character tells. */
function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = /^(fffe|..00)$/.test(mark)
    ? 'utf-16le'
    : /^(feff|00..)$/.test(mark)
      ? 'utf-16be'
      : 'utf-8';
  // Its >> appends UTF-16 to a file in any encoding.
  return new TextDecoder(encoding).decode(bytes).replaceAll('\0', '').replace(/\r\n?/g, '\n');
}

/** One assignment at a time, since Node.js 20 takes a line of blanks, an indent or a stray word for part of a name. */
function parse(text: string): Variables {
  const assignments = [...text.matchAll(ASSIGNMENT)].map(([, name, value]) =>
    parseEnv(`${name}=${value!.trim()}\n`),
  );
  return Object.assign({}, ...assignments) as Variables;
}
