// `instanceof` fails for an object from another realm, such as a `vm` context. Under Jest that is the usual case:
// Relset runs inside a context, and Node's modules and native drivers outside. An object of this realm is settled by
// `instanceof` alone, which keeps these checks cheap enough for every value.

function isForeign(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Object);
}

function isForeignWith(value: unknown, tag: string): boolean {
  return isForeign(value) && Object.prototype.toString.call(value) === tag;
}

/** Whether a value is a Date of any realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || isForeignWith(value, '[object Date]');
}

/** Whether a value is a Uint8Array or a Buffer of any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || isForeignWith(value, '[object Uint8Array]');
}

/** Whether a value is a RegExp of any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || isForeignWith(value, '[object RegExp]');
}

/** Whether a value is a Promise of any realm. Other objects with a `then` are not. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || isForeignWith(value, '[object Promise]');
}

export function isSet(value: unknown): value is ReadonlySet<unknown> {
  return value instanceof Set || isForeignWith(value, '[object Set]');
}

/** Whether a value inherits from the Error of any realm. */
export function isError(value: unknown): value is Error {
  if (!isForeign(value)) return value instanceof Error;
  // Not by its tag: a DOMException and the errors of better-sqlite3 have Error's prototype without being made by it.
  for (let link = parentOf(value); link; link = parentOf(link))
    if (Object.hasOwn(link, 'message') && (link as Error).name === 'Error') return true;
  return false;
}

/** Whether an object was written as a literal, in any realm. */
export function isLiteral(value: object): boolean {
  const prototype = parentOf(value);
  if (prototype === Object.prototype) return true;
  return prototype !== null && parentOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

function parentOf(value: object): object | null {
  return Object.getPrototypeOf(value) as object | null;
}
