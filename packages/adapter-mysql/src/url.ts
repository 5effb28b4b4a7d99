import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { mysql } from './mysql.js';

/** The adapter for `mysql://...`, as the `relset` command asks for it. */
export function fromUrl(url: DatabaseUrl): Adapter {
  return mysql(url.address());
}
