import { mkdtemp, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import type { connect } from '@relset/dataset';
import { inject } from 'vitest';
import { createDatabase, dropDatabase, emptyDatabase } from '../servers/postgres-admin.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
    postgresVersion: number;
    scratchFolder: string;
  }
}

export type Adapter = Parameters<typeof connect>[0];

/** How to make, empty, remove and reach the databases of one kind. */
export interface Backend {
  readonly kind: 'postgres' | 'sqlite' | 'mysql';
  create(): Promise<string>;
  /** Returns the URL of an empty database that takes this one's place. */
  renew(url: string): Promise<string>;
  remove(url: string): Promise<void>;
  adapter(url: string, options?: object): Adapter;
}

export const postgresBackend: Backend = {
  kind: 'postgres',
  create: () => createDatabase(inject('postgresUrl')),
  // Emptying a database is much quicker than making one.
  renew: (url) => emptyDatabase(url).then(() => url),
  remove: (url) => dropDatabase(inject('postgresUrl'), url),
  adapter: (url, options) => postgres({ url, ...options }),
};

export const sqliteBackend: Backend = {
  kind: 'sqlite',
  // A folder each, since SQLite puts its journal files beside the database.
  create: async () => join(await mkdtemp(join(inject('scratchFolder'), 'db-')), 'test.db'),
  renew: (path) => sqliteBackend.remove(path).then(sqliteBackend.create),
  remove: (path) => rm(dirname(path), { recursive: true, force: true }),
  adapter: (path, options) => sqlite(path, options),
};
