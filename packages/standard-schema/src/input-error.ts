import { ValueError } from '@relset/sql-ast';
import { brandClass } from '@relset/sql-ast/plugin';
import type { StandardSchemaV1 } from '@standard-schema/spec';

/** An input that a schema's `parse` refused. The message names its fields, and holds none of their values. */
export class InputError extends ValueError {
  override readonly name: string = 'InputError';
  /** The issues, as `validate` returns them. */
  readonly issues: readonly StandardSchemaV1.Issue[];
  /** The messages by field, in the form of a model's errors. Those about the whole input are under `base`. */
  readonly errors: Record<string, string[]>;

  constructor(issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[]) {
    const errors = new Map<string | number, string[]>();
    for (const {
      path: [field = 'base'],
      message,
    } of issues)
      errors.set(field, [...new Set(errors.get(field)).add(message)]);
    const problems = [...errors].map(
      ([field, messages]) => `${JSON.stringify(field)}: ${messages.join(' ')}`,
    );
    super(`The input is not valid. ${problems.join(' ')}`);
    this.issues = issues;
    this.errors = Object.fromEntries(errors);
  }
}
brandClass(InputError, 'relset.InputError');
