import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ArgumentError } from './failure.js';

/** A database in a file or folder. */
export interface FileTarget {
  /** Absolute, or undefined for a database in memory. */
  readonly path: string | undefined;
  /** What follows the question mark. */
  readonly query: string;
}

/** The target of a plain path, which may be followed by parameters. */
export function pathTarget(text: string, cwd: string): FileTarget {
  // A name may have a question mark in it.
  const [path = '', ...query] = existsSync(resolve(cwd, text)) ? [text] : text.split('?');
  if (path === '') throw new ArgumentError('The database URL names no file.');
  return { path: path === ':memory:' ? undefined : resolve(cwd, path), query: query.join('?') };
}

/** The target of `file:PATH` or `file:///PATH`, in which characters may be percent-encoded. */
export function fileTarget(text: string, cwd: string): FileTarget {
  const [, host, rest = '', query = ''] = /^file:(?:\/\/([^/?]*))?([^?]*)\??(.*)$/is.exec(text)!;
  if (rest === '' || (host && host.toLowerCase() !== 'localhost'))
    throw new ArgumentError('A file: URL must have the form file:./PATH or file:///ABSOLUTE/PATH.');
  if (host !== undefined) return { path: fileURLToPath(`file://${rest.replaceAll('#', '%23')}`), query };
  if (rest === ':memory:') return { path: undefined, query };
  const [path, ofPrisma] = [resolve(cwd, unescape(rest)), resolve(cwd, 'prisma', unescape(rest))];
  // Prisma starts from the folder of its schema. A new, empty database beside its own would pass for the real one.
  if (!existsSync(path) && existsSync(ofPrisma) && existsSync(join(cwd, 'prisma', 'schema.prisma')))
    throw new ArgumentError(
      `There is no database at ${path}, but there is one at ${ofPrisma}. Pass --url with the one that you mean.`,
    );
  return { path, query };
}

export function toFileUrl({ path, query }: FileTarget): URL {
  const url = pathToFileURL(path ?? ':memory:');
  url.search = query;
  if (path === undefined) url.searchParams.set('mode', 'memory');
  return url;
}
