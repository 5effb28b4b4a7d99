import { type Dialect, storable, type ValueType } from '@relset/sql-ast/plugin';
import { expected, Refusal } from '../refusal.js';

export type JsonSchema = Record<string, unknown>;

/** Tells a field which JSON Schema is wanted. */
export interface Describer {
  readonly side: 'input' | 'output';
  /** The keywords for text in base64. */
  readonly base64: JsonSchema;
  schemaOf(field: Field): JsonSchema;
}

/** How the values of one type are taken in. */
export interface Field {
  readonly nullable?: boolean | undefined;
  /** Of an array. */
  readonly item?: Field | undefined;
  /** Returns the value as the database would return it, or a `Refusal`. */
  read(value: unknown): unknown;
  /** The JSON Schema of each spelling of a value, apart from null. */
  spellings(describer: Describer): JsonSchema[];
  /** Turns a form's text into what JSON would have. Text that is no such value stays, for `read` to refuse. */
  fromForm?(text: string): unknown;
}

/** A type, and the databases that must be able to hold its values. */
export interface Place {
  readonly type: ValueType;
  readonly dialects: readonly Dialect[];
}

/** Checks a value as an insert does on each database, and returns what `finish` makes of its normal form. */
export function stored<Normal>(
  { type, dialects }: Place,
  value: unknown,
  finish?: (normal: Normal) => unknown,
): unknown {
  let normal: unknown;
  for (const dialect of dialects) {
    const result = storable(dialect, value, type);
    if ('reason' in result)
      return new Refusal(`${result.reason[0]!.toUpperCase()}${result.reason.slice(1)}.`);
    normal = result.value;
  }
  return finish ? finish(normal as Normal) : normal;
}

/** A form of text. One pattern serves `validate` and the JSON Schema, so that they agree. */
export class TextForm {
  readonly #what: string;
  readonly #pattern: RegExp;

  constructor(what: string, pattern: string) {
    this.#what = what;
    this.#pattern = new RegExp(`^${pattern}$`);
  }

  get schema(): JsonSchema {
    return { type: 'string', pattern: this.#pattern.source };
  }

  refusalOf(value: unknown): Refusal | undefined {
    if (typeof value !== 'string') return expected(this.#what, value);
    return this.#pattern.test(value) ? undefined : new Refusal(`Expected ${this.#what}.`);
  }
}

/** The least of a limit that each database may set. */
export function tightest(
  { type, dialects }: Place,
  limit: 'bits' | 'size' | 'precision' | 'scale',
): number | undefined {
  const limits = dialects.flatMap((dialect) => dialect.limitsOf?.(type)[limit] ?? []);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}
