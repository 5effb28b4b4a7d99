import { UsageError } from '@relset/sql-ast';
import { checkOptions, type Lock, sourceOf } from '@relset/sql-ast/plugin';
import { change, type DatasetBase } from '../state.js';
import type { LockOptions } from '../options.js';

function lock(dataset: DatasetBase, strength: Lock['strength'], options: LockOptions = {}): DatasetBase {
  checkOptions('A row lock', options, ['nowait', 'skipLocked', 'of']);
  if (options.nowait && options.skipLocked)
    throw new UsageError('A row lock takes nowait or skipLocked, not both.');
  const wait = options.nowait ? 'nowait' : options.skipLocked ? 'skip locked' : undefined;
  return change(dataset, {
    lock: Object.freeze({ strength, wait, of: options.of?.map((source) => sourceOf(source).alias) }),
  });
}

export function forUpdate(this: DatasetBase, options?: LockOptions): DatasetBase {
  return lock(this, 'update', options);
}

export function forNoKeyUpdate(this: DatasetBase, options?: LockOptions): DatasetBase {
  return lock(this, 'no key update', options);
}

export function forShare(this: DatasetBase, options?: LockOptions): DatasetBase {
  return lock(this, 'share', options);
}

export function forKeyShare(this: DatasetBase, options?: LockOptions): DatasetBase {
  return lock(this, 'key share', options);
}
