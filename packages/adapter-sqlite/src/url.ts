import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { sqlite } from './better-sqlite3.js';

/** The adapter for `sqlite:PATH`, as the `relset` command asks for it. */
export function fromUrl(url: DatabaseUrl): Adapter {
  return sqlite(url.fileUrl());
}
