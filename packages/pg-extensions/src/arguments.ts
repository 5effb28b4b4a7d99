import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== 'function')
    throw new UsageError(`${what} must be a function, but got ${kindOf(value)}.`);
}

export function checkList<T>(what: string, items: readonly T[] | undefined, least = 0): readonly T[] {
  if (!Array.isArray(items)) throw new UsageError(`${what} must be a list, but got ${kindOf(items)}.`);
  if (items.length < least) throw new UsageError(`${what} cannot be empty.`);
  return items;
}
