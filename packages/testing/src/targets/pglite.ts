import { existsSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { cube } from '@electric-sql/pglite/contrib/cube';
import { earthdistance } from '@electric-sql/pglite/contrib/earthdistance';
import { moddatetime } from '@electric-sql/pglite/contrib/moddatetime';
import { pglite } from '@relset/adapter-pglite';
import { inject } from 'vitest';
import { EMPTY_DATABASE } from '../servers/postgres-admin.js';
import type { Backend } from './backend.js';

const instances = new Map<string, PGlite>();
/** The names of those that no target has. Emptying one is much quicker than starting one. */
const free: string[] = [];

/** The instance behind a target's `url`. */
export function pgliteAt(url: string): PGlite {
  return instances.get(url)!;
}

export const pgliteBackend: Backend = {
  kind: 'postgres',
  create: () => (free.length > 0 ? pgliteBackend.renew(free.pop()!) : start()),
  async renew(url) {
    for (const script of ['rollback', 'discard all', EMPTY_DATABASE]) await pgliteAt(url).exec(script);
    return url;
  },
  remove: async (url) => void free.push(url),
  adapter(url, given: { max?: number; acquireTimeout?: number } = {}) {
    // The size of a pool means nothing here. Any other option of postgres() is refused.
    const { max: _max, acquireTimeout, ...options } = given;
    return pglite(pgliteAt(url), { waitTimeout: acquireTimeout, ...options });
  },
};

/** The first instance of a run saves its new data folder, which spares the others initdb. */
async function start(): Promise<string> {
  const template = join(inject('scratchFolder'), 'pglite.tar');
  const saved = existsSync(template) ? { loadDataDir: new Blob([await readFile(template)]) } : undefined;
  const instance = await PGlite.create({
    ...saved,
    extensions: { btree_gist, citext, cube, earthdistance, moddatetime },
  });
  if (!saved) {
    await writeFile(`${template}.${process.pid}`, (await instance.dumpDataDir('none')).stream());
    await rename(`${template}.${process.pid}`, template);
  }
  const url = `pglite:${instances.size}`;
  instances.set(url, instance);
  return url;
}
