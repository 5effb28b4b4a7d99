import { UsageError } from '@relset/sql-ast';
import { isPromise, kindOf, nodeOf } from '@relset/sql-ast/plugin';
import { checkFunction } from '../../transaction/connection.js';
import { type DatasetBase, isDatasetBase } from '../state.js';

export function when(this: DatasetBase, condition: unknown, refine: unknown): DatasetBase {
  checkFunction('when', refine);
  // Each of these would always count as true.
  if (typeof condition === 'function' || isPromise(condition) || nodeOf(condition)) {
    throw new UsageError(
      'The condition of when() is a value that is known now, not a function, a promise or an SQL expression.',
    );
  }
  if (!condition) return this;
  const refined = (refine as (dataset: DatasetBase, value: unknown) => unknown)(this, condition);
  if (isDatasetBase(refined)) return refined;
  throw new UsageError(`The function of when() must return a dataset, but returned ${kindOf(refined)}.`);
}
