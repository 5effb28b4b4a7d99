import { AsyncLocalStorage } from 'node:async_hooks';

// Before version 24, Node.js keeps every AsyncLocalStorage that has run, and visits each one for every promise of the
// process. One for each database would slow a program down with every database that it opens, even after `close`.
const storage = new AsyncLocalStorage<ReadonlyMap<object, unknown>>();

/** A value that follows the running code across `await`, as in an `AsyncLocalStorage`, and costs nothing while unset. */
export class Ambient<T> {
  getStore(): T | undefined {
    return storage.getStore()?.get(this) as T | undefined;
  }

  run<Result>(value: T, work: () => Result): Result {
    return storage.run(new Map(storage.getStore()).set(this, value), work);
  }
}
