import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { pglite } from './pglite.js';

/** The adapter for `pglite:FOLDER`, as the `relset` command asks for it. */
export function fromUrl(url: DatabaseUrl): Adapter {
  return pglite(url.path());
}
