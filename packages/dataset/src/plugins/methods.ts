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

/** A subclass with more methods. `owner` and `subject` are for the error when a name is taken. */
export function extendClass<C extends new (...args: never[]) => object>(
  base: C,
  methods: object | undefined,
  owner: string,
  subject: string,
): C {
  if (!methods) return base;
  for (const key of Reflect.ownKeys(methods)) {
    if (key in base.prototype || key === 'then') {
      throw new UsageError(`${owner} cannot add "${String(key)}" to ${subject}: that name is taken.`);
    }
  }
  const extended = class extends (base as unknown as new (...args: unknown[]) => object) {};
  defineMethods(extended.prototype, methods);
  return extended as unknown as C;
}
