import { existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { ConnectionError } from '@relset/dataset';
import { shared } from '@relset/sql-ast/plugin';
import { cannotStart } from '../errors.js';
import { Instance } from '../instance.js';
import { LOCK_FILE, lockFolder, unlockFolder } from './folder-lock.js';
import type { Storage } from './storage.js';

/** A folder in this process. Two instances on it would overwrite each other's pages, so its adapters share one. */
interface Folder {
  users: number;
  instance?: Promise<Instance> | undefined;
  /** The end of the instance before. */
  closed?: Promise<unknown> | undefined;
  /** An instance that the user has made on it. */
  owned?: WeakRef<PGlite> | undefined;
}

const folders = shared('relset.pglite.folders', () => new Map<string, Folder>());

function folderAt(path: string): Folder {
  return folders.get(path) ?? folders.set(path, { users: 0 }).get(path)!;
}

/** The database in a folder, which is made if it is missing. */
export function inFolder(given: string): Storage {
  const path = realPath(resolve(given));
  const folder = folderAt(path);
  return {
    identity: `pglite:${path}`,
    hasOwner: false,
    missingPath: () => (existsSync(join(path, 'PG_VERSION')) ? undefined : path),
    async open() {
      folder.users++;
      try {
        return await (folder.instance ??= start(path, folder));
      } catch (error) {
        if (--folder.users === 0) folder.instance = undefined;
        throw error;
      }
    },
    async close(instance) {
      if (--folder.users > 0) return;
      folder.instance = undefined;
      const closing = instance.close().finally(() => unlockFolder(path));
      folder.closed = closing.catch(() => {});
      await closing;
    },
  };
}

/** Keeps `inFolder` from starting a second instance on the folder of one that the user has made. */
export function noteOwned(driver: PGlite): void {
  const path = driver.dataDir?.replace(/^file:\/\//, '');
  if (path && !path.includes('://')) folderAt(realPath(resolve(path))).owned = new WeakRef(driver);
}

/** Follows the links in as much of an absolute path as exists. */
function realPath(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realPath(dirname(path)), basename(path));
}

async function start(path: string, folder: Folder): Promise<Instance> {
  await folder.closed;
  if (folder.owned?.deref()?.closed === false)
    throw new ConnectionError(
      `A PGlite of your own has ${path} open. Pass that to pglite(), and not its folder.`,
    );
  try {
    mkdirSync(path, { recursive: true });
    if (!existsSync(join(path, 'PG_VERSION')) && readdirSync(path).some((name) => name !== LOCK_FILE))
      throw new ConnectionError(
        `${path} holds other files, and no database. Give PGlite a folder of its own.`,
      );
    lockFolder(path);
  } catch (error) {
    throw error instanceof ConnectionError ? error : cannotStart(error);
  }
  try {
    return await new Instance(new PGlite(path)).started();
  } catch (error) {
    unlockFolder(path);
    throw error;
  }
}
