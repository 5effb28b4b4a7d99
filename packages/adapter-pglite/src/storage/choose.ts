import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { PGlite } from '@electric-sql/pglite';
import { UsageError } from '@relset/sql-ast';
import { kindOf, shared } from '@relset/sql-ast/plugin';
import { Instance } from '../instance.js';
import { inFolder, noteOwned } from './folder.js';
import type { Storage } from './storage.js';

const MEMORY = 'memory://';

/** Adapters on one instance share its lock and its identity, also across copies of this package. */
const given = shared('relset.pglite.given', () => new WeakMap<PGlite, Storage>());

/** The storage for the first argument of `pglite`. */
export function storageOf(target: unknown): Storage {
  if (target === undefined || target === MEMORY) return inMemory();
  if (isInstance(target)) return given.get(target) ?? given.set(target, owned(target)).get(target)!;
  const path = target instanceof URL ? target.href : target;
  if (typeof path !== 'string' || path === '') {
    throw new UsageError(
      `pglite() takes nothing, a folder or a PGlite, but got ${path === '' ? 'an empty path' : kindOf(path)}. ` +
        'For a promise from PGlite.create(), await it first.',
    );
  }
  // A URL's parser would read file:data as /data.
  if (/^file:(?!\/)|^file:\/\/\.\.?\//.test(path))
    throw new UsageError("A file: URL cannot be relative. Give pglite() a plain path, such as './data'.");
  if (path.startsWith('file:')) return inFolder(fileURLToPath(path));
  if (path !== ':memory:' && !/^[\w+-]{2,}:\/\//.test(path)) return inFolder(path);
  throw new UsageError(
    'pglite() takes the path of a folder, and no other kind of URL than file:. For a database in memory, ' +
      'pass nothing. For a server, use postgres().',
  );
}

function inMemory(): Storage {
  return {
    identity: `pglite:${randomUUID()}`,
    hasOwner: false,
    open: () => new Instance(new PGlite()).started(),
    close: (instance) => instance.close(),
  };
}

/** Its folder does not identify it, since its owner may have chosen another database or role there. */
function owned(driver: PGlite): Storage {
  const instance = new Instance(driver);
  noteOwned(driver);
  return {
    identity: `pglite:${randomUUID()}`,
    hasOwner: true,
    open: () => instance.started(),
    close: async () => {},
  };
}

/** By its methods, since it may come from another copy of PGlite. */
function isInstance(value: unknown): value is PGlite {
  const methods = ['execProtocol', 'runExclusive', '_runExclusiveTransaction', 'isInTransaction'] as const;
  return methods.every((name) => typeof (value as Partial<PGlite> | null)?.[name] === 'function');
}
