import { isPromise } from '@relset/sql-ast/plugin';

/** A value, or a promise of it. Planning waits only for types that the database must report, so `toSql` can work. */
export type Eventual<T> = T | Promise<T>;

export function once<T, R>(value: Eventual<T>, next: (value: T) => Eventual<R>): Eventual<R> {
  return isPromise(value) ? value.then(next) : next(value);
}

/** Maps one item after another, so that no promise is left unwatched when a later item throws. */
export function inTurn<T, R>(items: readonly T[], map: (item: T) => Eventual<R>): Eventual<R[]> {
  let results: Eventual<R[]> = [];
  for (const item of items) {
    results = once(results, (done: R[]) => once(map(item), (result: R) => [...done, result]));
  }
  return results;
}
