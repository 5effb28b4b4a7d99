import type { AnyExpression, ElementOf, Expression, NullOf, Operand } from '@relset/sql-ast';

/** The keys and indexes that lead into a JSON value. The first four are checked. */
export type JsonPath<V, Depth extends readonly unknown[] = []> = unknown extends V
  ? readonly (string | number)[]
  : Depth['length'] extends 4
    ? readonly (string | number)[]
    : V extends readonly (infer E)[]
      ? readonly [] | readonly [number, ...JsonPath<E, [...Depth, 0]>]
      : V extends object
        ? | readonly []
          | { [K in keyof V & string]: readonly [K, ...JsonPath<V[K], [...Depth, 0]>] }[keyof V & string]
        : readonly [];

/** The value at a path. */
export type JsonAt<V, P> = P extends readonly [infer K, ...infer Rest]
  ? JsonAt<ElementOf<Exclude<V, null>, K>, Rest>
  : P extends readonly []
    ? V
    : unknown;

/** A JSON value with any of its properties left out, at any depth. */
export type JsonPart<V> = V extends readonly (infer E)[]
  ? readonly JsonPart<E>[]
  : V extends object
    ? { readonly [K in keyof V]?: JsonPart<V[K]> | undefined }
    : V;

/** The operators of a `jsonb` or `json` value. As an argument, null is JSON's null. */
export interface JsonOperators<V, From extends string> {
  /** `->`: the JSON at a path, or null. A negative index counts from the end. */
  get<const P extends JsonPath<V>>(...path: P): Expression<JsonAt<V, P> | null, From>;
  /** `->>`: the value at a path as text, or null. */
  text(...path: JsonPath<V>): Expression<string | null, From>;
  /** `@>` */
  contains(part: JsonPart<V> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `<@` */
  containedBy(whole: JsonPart<V> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `?` */
  hasKey(key: Operand<string>): Expression<boolean | NullOf<V>, From>;
  /** `?|` */
  hasAnyKey(keys: Operand<readonly string[]>): Expression<boolean | NullOf<V>, From>;
  /** `?&` */
  hasAllKeys(keys: Operand<readonly string[]>): Expression<boolean | NullOf<V>, From>;
  /** `@?`: whether an SQL/JSON path, such as `$.tags[*] ? (@ == "new")`, finds anything. */
  pathExists(path: Operand<string>): Expression<boolean | null, From>;
  /** `@@`: the result of an SQL/JSON predicate, such as `$.size > 3`. */
  pathMatches(predicate: Operand<string>): Expression<boolean | null, From>;
  /** `||`: with these top-level properties replaced or added, or with these items appended. A null side leaves the other. */
  merge(other: { [K in keyof V]?: V[K] | undefined } | AnyExpression): Expression<V, From>;
  /** `jsonb_set`: with another value at a path. What is missing or null on the way becomes an object or an array. */
  set<const P extends JsonPath<V>>(path: P, value: JsonAt<V, P> | AnyExpression): Expression<V, From>;
  /** `#-`: without the value at a path. */
  remove(...path: JsonPath<V>): Expression<V, From>;
  /** The number of items of a JSON array. */
  length(): Expression<number | NullOf<V>, From>;
  typeOf(): Expression<'object' | 'array' | 'string' | 'number' | 'boolean' | 'null' | NullOf<V>, From>;
}
