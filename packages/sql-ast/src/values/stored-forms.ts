import type { Family } from './value-type.js';

/** The forms in which other programs store a type on SQLite, which has no type of its own for any of these. */
export const STORED_FORMS = {
  timestamp: ['epoch-milliseconds', 'epoch-seconds', 'iso', 'iso-offset'],
  date: ['epoch-milliseconds', 'epoch-seconds'],
  time: ['dummy-date'],
  boolean: ['t/f'],
  uuid: ['uppercase', 'hex'],
} as const satisfies Partial<Record<Family, readonly string[]>>;

/** The forms that `storedAs` takes for a family of types. */
export type StoredForm<F extends Family = Family> = (typeof STORED_FORMS)[F &
  keyof typeof STORED_FORMS][number];
