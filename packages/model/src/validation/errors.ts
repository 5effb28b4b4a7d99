import { brandClass } from '@relset/sql-ast/plugin';

/** The messages for each field that failed. Those about the whole row are under `base`. */
export type FieldErrors = Record<string, string[]>;

/** An instance failed its validation, and nothing was written. The message holds none of its values. */
export class ValidationError extends Error {
  override readonly name: string = 'ValidationError';

  constructor(
    model: string,
    readonly errors: FieldErrors,
    options?: { readonly cause?: unknown },
  ) {
    const problems = Object.entries(errors).flatMap(([field, messages]) =>
      messages.map((message) => `${field}: ${message}`),
    );
    super(`This ${model} is not valid. ${problems.join('; ')}`, options);
  }
}
brandClass(ValidationError, 'relset.ValidationError');
