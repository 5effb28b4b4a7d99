import { brandClass, isError } from '@relset/sql-ast/plugin';

/** A migration failed, or the files and the history disagree. The `cause` is what the migration threw. */
export class MigrationError extends Error {
  override readonly name: string = 'MigrationError';

  constructor(
    message: string,
    /** The names of the migrations at fault. */
    readonly migrations: readonly string[],
    options?: { readonly cause?: unknown },
  ) {
    super(message, options);
  }
}
brandClass(MigrationError, 'relset.MigrationError');

export function messageOf(error: unknown): string {
  return isError(error) ? error.message : String(error);
}
