import { isDeepStrictEqual } from 'node:util';
import { isBytes, isDate, isPlainObject, nodeOf } from '@relset/sql-ast/plugin';

/** Whether two values hold the same data. `isDeepStrictEqual` alone tells equal values of two realms apart. */
export function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.findIndex((item, i) => !sameData(item, b[i])) < 0;
  if (isPlainObject(a) && isPlainObject(b) && !nodeOf(a) && !nodeOf(b)) {
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && sameData(a[key], b[key]))
    );
  }
  if (isDate(a) && isDate(b)) return Object.is(a.getTime(), b.getTime());
  return isBytes(a) && isBytes(b) ? Buffer.compare(a, b) === 0 : isDeepStrictEqual(a, b);
}
