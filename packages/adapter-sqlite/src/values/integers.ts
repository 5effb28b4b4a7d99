import type { DriverValue } from '@relset/sql-ast';

/** A row as SQLite stores it. An integer is a number where that is exact, and otherwise a bigint. */
export type StoredRow = DriverValue[];

const LARGEST = Number.MAX_SAFE_INTEGER;

/** A driver binds every number as a double, which a text column would store as '58.0'. */
export function bindable(values: readonly DriverValue[]): DriverValue[] {
  const bound = values.slice();
  for (let i = 0; i < bound.length; i++) {
    const value = bound[i];
    if (Number.isSafeInteger(value) || typeof value === 'boolean') bound[i] = BigInt(value as number);
  }
  return bound;
}

export function narrow(value: bigint): number | bigint {
  const number = Number(value);
  return number > LARGEST || number < -LARGEST ? value : number;
}

/** Narrows, in place, a row that was read with every integer as a bigint. */
export function narrowRow(row: StoredRow): StoredRow {
  for (let i = 0; i < row.length; i++) {
    const value = row[i];
    if (typeof value === 'bigint') row[i] = narrow(value);
  }
  return row;
}

/** Whether a row that was read with every integer as a number has one that may have been rounded. */
export function mayBeRounded(row: StoredRow): boolean {
  for (let i = 0; i < row.length; i++) {
    const value = row[i];
    if (typeof value === 'number' && (value > LARGEST || value < -LARGEST)) return true;
  }
  return false;
}
