import { copyDigits } from '../values/json-numbers.js';
import { copyDate } from '../values/precise-date.js';
import { isBytes, isDate, isLiteral } from '../values/realms.js';

/** Deeper than this a value is shared, so that the stack cannot overflow. */
const MAX_LEVELS = 200;

/** A copy of a value that no later change by the caller can reach. Instances of other classes are shared. */
export function snapshot(value: unknown, copies?: Map<object, unknown>, level = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return copyDate(value);
  if (isBytes(value)) return Uint8Array.prototype.slice.call(value);
  const isList = Array.isArray(value);
  if (level > MAX_LEVELS || (!isList && !isLiteral(value))) return value;
  const earlier = copies?.get(value);
  if (earlier) return earlier;

  const copy = (isList ? value.slice() : { ...value }) as Record<string | number, unknown>;
  copyDigits(value, copy);
  const keys = isList ? undefined : Object.keys(copy);
  const length = (keys ?? (value as unknown[])).length;
  for (let i = 0; i < length; i++) {
    const key = keys ? keys[i]! : i;
    // Only a value that holds objects can hold itself.
    if (typeof copy[key] === 'object')
      copy[key] = snapshot(copy[key], (copies ??= new Map()).set(value, copy), level + 1);
  }
  return level === 0 && isList ? Object.freeze(copy) : copy;
}
