import type { DialectName } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';

/** A Standard Schema with its JSON Schema. Its `validate` never returns a promise. */
export interface TableSchema<Input = unknown, Output = Input> {
  /**
   * Returns the values to write, or throws an `InputError`.
   *
   * @example await db.from(albums).insert(newAlbum.parse(body))
   */
  parse(input: unknown): Output;
  readonly '~standard': StandardJSONSchemaV1.Props<Input, Output> & {
    /** Returns the values to write, or the issues with the input. */
    readonly validate: (
      value: unknown,
      options?: StandardSchemaV1.Options,
    ) => StandardSchemaV1.Result<Output>;
  };
}

/** The options of `insertSchema` and `updateSchema`. */
export interface TableSchemaOptions<Picked = string, Omitted = string, Form extends boolean = boolean> {
  /** The only columns that the input may have. */
  readonly pick?: readonly Picked[] | undefined;
  /** Columns that the input may not have. */
  readonly omit?: readonly Omitted[] | undefined;
  /** Also takes what an HTML form sends: `FormData`, `URLSearchParams`, and text for every type. */
  readonly form?: Form | undefined;
  /** The one database whose limits count. Without it, a value must fit both PostgreSQL and SQLite. */
  readonly dialect?: DialectName | Dialect | undefined;
}

/** A value, or what JSON has in its place: text for a Date, a bigint or bytes. */
export type JsonSpelling<V> = V extends bigint
  ? V | string | number
  : V extends Uint8Array
    ? Uint8Array | string
    : V extends { toJSON(): string }
      ? V | string
      : V extends (infer Item)[]
        ? Item[] extends V
          ? JsonSpelling<Item>[]
          : V
        : V;

/** What a schema takes for some values. */
export type JsonInput<Values> = { [K in keyof Values]: JsonSpelling<Values[K]> } & {};

/** What a schema with `form: true` takes for some values. */
export type FormInput<Values> =
  | FormData
  | URLSearchParams
  | { [K in keyof Values]?: JsonSpelling<Values[K]> | string | string[] | undefined };

/** The schema for the properties `Keys` of some values. */
export type SchemaOf<Values, Keys, Form extends boolean> = {
  -readonly [K in keyof Values as K extends Keys ? K : never]: Values[K];
} extends infer Output
  ? TableSchema<Form extends true ? FormInput<Output> : JsonInput<Output>, Output>
  : never;
