import { isDataset, queryOf, untyped, type UntypedDataset } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf, type SourceNode } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { withTargetMethods } from './target-methods.js';

function sameSource(a: SourceNode | null, b: SourceNode | null): boolean {
  if (a?.kind !== 'table' || b?.kind !== 'table') return a === b;
  return a.name === b.name && a.schema === b.schema && a.alias === b.alias;
}

/** What a user's callback makes of a dataset. A subquery round it would hide the owners' keys and their limits. */
export function callbackResult(
  what: string,
  association: Association,
  callback: (dataset: never) => unknown,
  dataset: UntypedDataset,
): UntypedDataset {
  const result = callback(withTargetMethods(association, dataset) as never);
  if (!isDataset(result))
    throw new UsageError(`${what} must return a dataset, but returned ${kindOf(result)}.`);
  const [before, after] = [queryOf(dataset), queryOf(result)];
  if (sameSource(before.from, after.from) && after.joins.length >= before.joins.length)
    return untyped(result);
  throw new UsageError(
    `${what} must refine the dataset that it is given, without fromSelf() or union(). Filter by a subquery instead.`,
  );
}
