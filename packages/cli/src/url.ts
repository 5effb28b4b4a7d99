import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { UnsupportedError, UsageError } from '@relset/sql-ast';
import { ALIASES, schemeOfPath, URL_FORMS } from './databases.js';
import { ArgumentError } from './failure.js';
import { type FileTarget, fileTarget, pathTarget, toFileUrl } from './file-url.js';

interface UrlModule {
  fromUrl(url: DatabaseUrl): Adapter;
}

const NOT_FOUND = ['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND'];

/** The adapter for a URL, from the package that its scheme names. `origin` says where the user gave it. */
export async function adapterFor(given: string, origin: string, cwd: string): Promise<Adapter> {
  const { scheme, url } = parseUrl(given.trim(), origin, cwd);
  const alias = ALIASES.get(scheme);
  const packages = (alias?.adapters ?? [scheme]).map((name) => `@relset/adapter-${name}`);
  let driver = alias?.driver;
  for (const name of packages) {
    try {
      return (await urlModuleOf(name, cwd)).fromUrl(url);
    } catch (error) {
      // A second choice that cannot run here leaves the advice to install the first.
      if (name !== packages[0] && error instanceof UnsupportedError) continue;
      if (!isNotFound(error)) throw error;
      driver ??= missingImport(error, name);
    }
  }
  if (!driver) {
    throw new ArgumentError(
      `The scheme "${scheme}:" of ${origin} needs the package ${packages[0]}. Install it, or use the form ${URL_FORMS}.`,
    );
  }
  throw new UsageError(
    `This database needs the packages ${packages[0]} and ${driver}. Run: npm install ${packages[0]} ${driver}`,
  );
}

function parseUrl(text: string, origin: string, cwd: string): { scheme: string; url: DatabaseUrl } {
  const malformed = (form: string): never => {
    throw new ArgumentError(`${origin} must have the form ${form}.`);
  };
  // One letter is a drive, and no scheme.
  const [, start, slashes, rest = text] = /^([a-z][a-z\d-]+):(\/\/)?(.*)$/is.exec(text) ?? [];
  const scheme = start?.toLowerCase() ?? schemeOfPath(text) ?? malformed(URL_FORMS);
  const target = (): FileTarget =>
    scheme === 'file' ? fileTarget(text, cwd) : rest ? pathTarget(rest, cwd) : malformed(`${scheme}:PATH`);
  const url: DatabaseUrl = {
    address: () => (slashes ? text : malformed(`${scheme}://USER@HOST/DATABASE`)),
    path() {
      const { path, query } = target();
      return query ? malformed(`${scheme}:PATH, without parameters`) : path;
    },
    fileUrl: () => toFileUrl(target()),
  };
  return { scheme, url };
}

/** From beside the command, or else from the user's project, which a strict installer keeps apart. */
async function urlModuleOf(name: string, cwd: string): Promise<UrlModule> {
  const specifier = `${name}/url`;
  try {
    return (await import(specifier)) as UrlModule;
  } catch (error) {
    if (!isNotFound(error) || missingImport(error, name)) throw error;
    const path = createRequire(join(cwd, 'package.json')).resolve(specifier);
    return (await import(pathToFileURL(path).href)) as UrlModule;
  }
}

function isNotFound(error: unknown): error is Error {
  return NOT_FOUND.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** The package that an installed adapter could not import. */
function missingImport({ message }: Error, adapter: string): string | undefined {
  const name = /^Cannot find package '([^']+)'/.exec(message)?.[1];
  return name?.startsWith(adapter) ? undefined : name;
}
