import { shared } from '../copies.js';
import type { StoredForm } from './stored-forms.js';

/** What a database held for an instant, where that is more than a Date says. */
export interface Original {
  readonly stored: string | number;
  readonly form: StoredForm | undefined;
}

export interface Precision {
  readonly nanoseconds: number;
  readonly original: Original | undefined;
}

/** A constructor that returns its argument lets a subclass put private fields on any object. */
class Host {
  constructor(date: Date) {
    return date;
  }
}

// Private fields are invisible to equality checks, logs and JSON, and far quicker than a WeakMap.
class Precise extends Host {
  readonly #time: number;
  readonly #nanoseconds: number;
  readonly #original: Original | undefined;

  constructor(date: Date, time: number, nanoseconds: number, original: Original | undefined) {
    super(date);
    this.#time = time;
    this.#nanoseconds = nanoseconds;
    this.#original = original;
  }

  static of(date: Date): Precision | undefined {
    // A Date that was set to another time is no longer the value that was read.
    if (!(#time in date) || date.#time !== (date as Date).getTime()) return undefined;
    return { nanoseconds: date.#nanoseconds, original: date.#original };
  }
}

/** Two installed copies of this package must share the class, since only it can read its fields. */
const Shared = shared('relset.preciseDate', () => Precise);

/**
 * A Date that also remembers the nanoseconds past its millisecond, and how they were stored. Bound to a
 * statement, it stands for that exact instant.
 */
export function preciseDate(time: number, nanoseconds: number, original?: Original): Date {
  const date = new Date(time);
  if (nanoseconds !== 0 || original) new Shared(date, time, nanoseconds, original);
  return date;
}

/** What a Date remembers beyond its millisecond, if it was made by `preciseDate` and has not been changed. */
export function precisionOf(date: Date): Precision | undefined {
  return Shared.of(date);
}

export function copyDate(date: Date): Date {
  const precision = precisionOf(date);
  return preciseDate(date.getTime(), precision?.nanoseconds ?? 0, precision?.original);
}
