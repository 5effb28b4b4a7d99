// `instanceof` fails for an object from another realm, such as a `vm` context or Jest's sandbox.

function isForeign(value: unknown, tag: string): boolean {
  return (
    typeof value === 'object' && !(value instanceof Object) && Object.prototype.toString.call(value) === tag
  );
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || isForeign(value, '[object Date]');
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || isForeign(value, '[object Uint8Array]');
}
