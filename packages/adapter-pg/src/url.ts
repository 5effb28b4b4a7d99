import type { Adapter, DatabaseUrl } from '@relset/dataset/adapter';
import { postgres } from './postgres.js';

/** The adapter for `postgres://...`, as the `relset` command asks for it. */
export function fromUrl(url: DatabaseUrl): Adapter {
  return postgres(url.address());
}
