import type { Row } from '@relset/dataset';
import { setOwn } from '@relset/dataset/adapter';
import type { Info } from '../class/recipe.js';
import type { Instance } from './types.js';

/** The mark of a `toJSON` that writes bigints as text when `JSON.stringify` calls it. */
export const STRINGIFIES: unique symbol = Symbol.for('relset.model.stringifies');

const DEEPEST = 16;

/** What `toJSON` gives when it is called directly. */
export function dataOf({ trackers, plugins, copyColumns }: Info, instance: Instance): Row {
  const keys = Object.keys(instance);
  let data = copyColumns(instance, keys);
  for (const key of keys) {
    if (trackers.has(key)) data[key] = instance[key];
    else {
      // An own getter is a plugin's, which knows better how to serialise it.
      const held = Object.getOwnPropertyDescriptor(instance, key)!;
      if ('value' in held) Object.defineProperty(data, key, held);
    }
  }
  for (const parts of plugins) data = parts.serialize?.(data, instance) ?? data;
  return data;
}

/** The result of a `toJSON` that got `key`. Only `JSON.stringify` passes one, and it cannot write a bigint. */
export function forCaller(data: unknown, key: unknown): unknown {
  // A program that has taught bigints a JSON of its own keeps it.
  return typeof key === 'string' && !('toJSON' in BigInt.prototype) && mayHoldBigint(data, 0)
    ? withoutBigints(data, [])
    : data;
}

/** A class's own `toJSON` mostly calls `super.toJSON()` without the key, and may add bigints itself. */
export function coverOwnToJson({ construct }: Info): void {
  const prototype = construct.prototype as { toJSON: (...args: unknown[]) => unknown };
  const own = prototype.toJSON;
  if (typeof own !== 'function' || STRINGIFIES in own) return;
  let holder = prototype;
  while (!Object.hasOwn(holder, 'toJSON')) holder = Object.getPrototypeOf(holder) as typeof holder;
  function toJSON(this: object, ...args: unknown[]): unknown {
    return forCaller(own.apply(this, args), args[0]);
  }
  Reflect.defineProperty(holder, 'toJSON', { value: Object.assign(toJSON, { [STRINGIFIES]: true }) });
}

/** A quick look, since most data has none. It gives up on what is deep enough to be a cycle. */
function mayHoldBigint(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  if (depth > DEEPEST) return true;
  if (Array.isArray(value)) return value.some((item) => mayHoldBigint(item, depth + 1));
  if (ArrayBuffer.isView(value) || (depth > 0 && typeof (value as Row).toJSON === 'function')) return false;
  for (const key in value) if (mayHoldBigint((value as Row)[key], depth + 1)) return true;
  return false;
}

/** Copies only what holds a bigint. `open` has the objects around the value, so that a cycle is left as it is. */
function withoutBigints(value: unknown, open: object[]): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || open.includes(value)) return value;
  const source = value as Row;
  if (ArrayBuffer.isView(value) || (open.length > 0 && typeof source.toJSON === 'function')) return value;
  let copy: Row | undefined;
  open.push(value);
  for (const key of Object.keys(source)) {
    const member = source[key];
    const written = withoutBigints(member, open);
    if (Object.is(written, member)) continue;
    copy ??= (Array.isArray(value) ? [...(value as unknown[])] : { ...source }) as Row;
    setOwn(copy, key, written);
  }
  open.pop();
  return copy ?? value;
}
