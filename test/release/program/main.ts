// A lending library, written against the API of commit 65ca014. A later release has to run it unchanged.
import { sqlite } from '@relset/adapter-sqlite';
import { type Adapter, connect } from '@relset/dataset';
import * as datasets from './datasets.js';
import * as extensions from './extensions.js';
import { type Library, openLibrary } from './library.js';
import * as models from './models.js';
import * as postgres from './postgres.js';

/** Asserts its own results. */
export type Part = (library: Library) => Promise<void>;

export function partsFor(dialect: 'postgres' | 'sqlite'): Record<string, Part> {
  return { ...datasets, ...models, ...extensions, ...(dialect === 'postgres' ? postgres : {}) };
}

/** Runs parts, by default all, on an empty database, and gives their names. */
export async function run(adapter: Adapter, parts = partsFor(adapter.dialect.name)): Promise<string[]> {
  const [db, cold] = [connect(adapter), connect(sqlite())];
  try {
    const library = await openLibrary(db, cold);
    for (const part of Object.values(parts)) await part(library);
    return Object.keys(parts);
  } finally {
    await Promise.all([db.close(), cold.close()]);
  }
}
