import { UsageError } from '@relset/sql-ast';

/** Puts an object's methods and getters on a prototype, as a class would have them. */
export function defineMethods(prototype: object, methods: object): void {
  for (const key of Reflect.ownKeys(methods)) {
    Object.defineProperty(prototype, key, {
      ...Object.getOwnPropertyDescriptor(methods, key),
      enumerable: false,
    });
  }
}

const REPLACEABLE = Symbol.for('relset.replaceable');

/**
 * Marks methods that came after the first release. A program may already have a plugin or a scope of the same name,
 * which then takes the method's place.
 */
export function replaceable<Methods extends Record<string, (...args: never[]) => unknown>>(
  methods: Methods,
): Methods {
  for (const method of Object.values(methods)) Object.defineProperty(method, REPLACEABLE, { value: true });
  return methods;
}

/** Whether an object has a member of this name that is not `replaceable`. */
export function isTaken(prototype: object | null, key: PropertyKey): boolean {
  if (!prototype) return false;
  const found = Object.getOwnPropertyDescriptor(prototype, key);
  if (!found) return isTaken(Object.getPrototypeOf(prototype) as object | null, key);
  return typeof found.value !== 'function' || !(REPLACEABLE in found.value);
}

/** A subclass with more methods. `owner` and `subject` are for the error when a name is taken. */
export function extendClass<C extends new (...args: never[]) => object>(
  base: C,
  methods: object | undefined,
  owner: string,
  subject: string,
): C {
  if (!methods) return base;
  for (const key of Reflect.ownKeys(methods)) {
    if (isTaken(base.prototype as object, key) || key === 'then') {
      throw new UsageError(`${owner} cannot add "${String(key)}" to ${subject}: that name is taken.`);
    }
  }
  const extended = class extends (base as unknown as new (...args: unknown[]) => object) {};
  defineMethods(extended.prototype, methods);
  return extended as unknown as C;
}
