import type { DriverValue } from '@relset/sql-ast';

// A parameter keeps the type that it had when its statement was prepared, also once another client has changed its
// column's. The server reads a value as that old type first, and then converts it. These tests say where that is harmless.

/** Whether a value means the same by way of a parameter's type as it would to any column directly. */
export type Test = (value: NonNullable<DriverValue>) => boolean;

function whole(limit: number): Test {
  return (value) =>
    (Number.isSafeInteger(value) || /^(0|-?[1-9]\d*)$/.test(String(value))) &&
    Math.abs(Number(value)) < limit;
}

function matching(pattern: RegExp): Test {
  return (value) => typeof value !== 'object' && pattern.test(String(value));
}

function without(pattern: RegExp): Test {
  return (value) => !pattern.test(String(value));
}

const INTEGERS: readonly (readonly [number, Test])[] = [
  [21, whole(2 ** 15)],
  [23, whole(2 ** 31)],
  [20, whole(2 ** 63)],
];

/** For a read: the types that would cut a value short or refuse it, and their arrays. real, date, timestamp, char(n), name, integers. */
const IN_READS = new Map<number, Test>([
  [700, without(/[1-9](\.?\d){6}/)],
  [1021, without(/[1-9](\.?\d){6}/)],
  [1082, without(/:/)],
  [1182, without(/:/)],
  [1114, without(/:.*[+-](?!00(:?00)?$)\d/)],
  [19, (value) => Buffer.byteLength(String(value)) < 64],
  [1042, without(/ $/)],
  [1014, without(/ "/)],
  ...INTEGERS,
]);

/** For a write: the values that a type gives back as the very same text. text and varchar do that with all. */
const IN_WRITES = new Map<number, Test | undefined>([
  [25, undefined],
  [1043, undefined],
  [1042, without(/ $/)],
  [16, matching(/^(true|false)$/)],
  [1082, matching(/^\d{4}-\d\d-\d\d$/)],
  [2950, matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)],
  // A fraction would be rounded into a column that has become an integer, where it should be refused.
  [1700, whole(Infinity)],
  [700, whole(1e6)],
  [701, whole(1e15)],
  ...INTEGERS,
]);

const NEVER: Test = () => false;

/** The tests that values must pass for a prepared statement to serve, by the index of each parameter. */
export function testsFor(types: readonly number[], writes: boolean): (readonly [number, Test])[] {
  return types.flatMap((oid, index) => {
    const test = !writes ? IN_READS.get(oid) : IN_WRITES.has(oid) ? IN_WRITES.get(oid) : NEVER;
    return test ? [[index, test] as const] : [];
  });
}
