import type { Flat } from '@relset/dataset';

/**
 * Marks an instance type whose `toJSON` also gives those properties of `Names` that the type has, as a plugin's
 * `serialize` adds them. The mark exists in the types alone.
 */
export interface Nesting<Names = unknown> {
  readonly '~nesting'?: Names;
}

/** An instance's own data, with the JSON of what it nests. What the instance may lack is optional there too. */
export type NestedJson<Own, I extends Nesting> = 0 extends 1 & I
  ? Own
  : Flat<Own & { -readonly [K in keyof I as K & keyof NonNullable<I['~nesting']>]: JsonOf<I[K]> }>;

/** What `toJSON` gives for an instance type, with its loaded associations. Of a list it gives the list of that. */
export type JsonOf<I> = I extends { readonly '~values': unknown; toJSON(): infer Own }
  ? '~nesting' extends keyof I
    ? NestedJson<Own, I & Nesting>
    : Own
  : I extends readonly (infer Item extends { readonly '~values': unknown })[]
    ? JsonOf<Item>[]
    : I;
