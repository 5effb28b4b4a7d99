// A process may hold several copies of each package, as when a framework bundles every route by itself. An object
// that one copy made then meets the code of another, which has its own classes and module variables.

const BRAND = Symbol.for('relset.brand');

/**
 * The one value of this name in the process: the first copy of a package to ask makes it, and the others get that
 * one. The copies may be of different versions, so a value that changes its shape needs a new name.
 *
 * @example const scopes = shared('my-plugin.scopes', () => new AsyncLocalStorage<Scope>());
 */
export function shared<T>(name: string, make: () => T): T {
  const key = Symbol.for(name);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: make(), configurable: true });
  return (globalThis as Record<symbol, unknown>)[key] as T;
}

/**
 * Makes `instanceof` hold for the instances of every copy of a class. The brand's last part becomes the class's
 * `name`, whatever a minifier has called it. A subclass without a brand of its own matches only its own instances.
 *
 * @example brandClass(QuotaExceeded, 'my-plugin.QuotaExceeded');
 */
export function brandClass(Class: abstract new (...args: never[]) => object, brand: string): void {
  const key = Symbol.for(brand);
  Object.defineProperty(Class.prototype, key, { value: true });
  Object.defineProperties(Class, {
    name: { value: brand.slice(brand.lastIndexOf('.') + 1) },
    [BRAND]: { value: key },
    [Symbol.hasInstance]: { value: hasInstance, writable: true, configurable: true },
  });
}

function hasInstance(this: { readonly [BRAND]: symbol }, value: unknown): boolean {
  // Subclasses inherit this function and the brand, which is not theirs.
  if (!Object.hasOwn(this, BRAND)) return Function.prototype[Symbol.hasInstance].call(this, value);
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype !== null && this[BRAND] in prototype;
}
