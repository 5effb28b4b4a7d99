import type { AnyDataset } from '@relset/dataset';
import type { StandardSchemaV1 } from '@standard-schema/spec';

/** The name of a column of an instance type. */
export type FieldOf<I extends { readonly '~values': unknown }> = keyof I['~values'] & string;

/** What every rule takes. */
export interface RuleOptions {
  /** Replaces the rule's own message. */
  readonly message?: string | undefined;
}

/** The least and the greatest value that are allowed. */
export interface Bounds<V> extends RuleOptions {
  readonly min?: V | undefined;
  readonly max?: V | undefined;
}

/** The options of the uniqueness rule. */
export interface UniqueOptions extends RuleOptions {
  /** The rows to compare with, as a dataset of the model. The default is every row, whatever the model's scopes. */
  readonly among?: AnyDataset | undefined;
}

/**
 * The rules that `validate` can state. None needs an await. All but `presence` and `schema` let null pass, and all
 * pass over a column that was not read or that holds an SQL expression.
 */
export interface Validator<I extends { readonly '~values': unknown }> {
  /** Refuses null, blank text, an empty list, and a missing value where the column has no default. */
  presence(fields: FieldOf<I> | readonly FieldOf<I>[], options?: RuleOptions): void;
  /** Limits the number of characters, elements or bytes. */
  length(field: FieldOf<I>, bounds: Bounds<number>): void;
  format(field: FieldOf<I>, pattern: RegExp, options?: RuleOptions): void;
  /** Limits a number, a decimal, a date or a time. */
  range(field: FieldOf<I>, bounds: Bounds<number | bigint | string | Date>): void;
  inclusion(field: FieldOf<I>, allowed: readonly unknown[], options?: RuleOptions): void;
  /** Asks the database whether another row has this value, or these values together. */
  unique(fields: FieldOf<I> | readonly FieldOf<I>[], options?: UniqueOptions): void;
  /** Checks an object of all columns with a Standard Schema, such as zod's or valibot's. Its output is not used. */
  schema(schema: StandardSchemaV1): void;
  /** Checks one column with a Standard Schema. */
  schema(field: FieldOf<I>, schema: StandardSchemaV1): void;
  /** Adds a message of your own. */
  add(field: FieldOf<I> | 'base', message: string): void;
}
