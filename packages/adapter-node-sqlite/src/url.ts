import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { nodeSqlite } from './adapter.js';

/** The adapter for `sqlite:PATH` where better-sqlite3 is not installed, as the `relset` command asks for it. */
export function fromUrl(url: DatabaseUrl): Adapter {
  return nodeSqlite(url.fileUrl());
}
