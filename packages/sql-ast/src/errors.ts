import { brandClass } from './copies.js';

/** A call that Relset cannot honour. Nothing was sent to the database. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}
brandClass(UsageError, 'relset.UsageError');

/** A feature that this database does not have. */
export class UnsupportedError extends UsageError {
  override readonly name: string = 'UnsupportedError';

  constructor(
    readonly feature: string,
    readonly database: string,
    advice?: string,
  ) {
    super(`${database} does not support ${feature}.${advice ? ` ${advice}` : ''}`);
  }
}
brandClass(UnsupportedError, 'relset.UnsupportedError');

/** A value that does not fit its column's type, on the way in or out. The message never holds the value. */
export class ValueError extends Error {
  override readonly name: string = 'ValueError';
}
brandClass(ValueError, 'relset.ValueError');
