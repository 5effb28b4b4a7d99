import type { NamedKey, ParentName } from './foreign-keys.js';

/** The columns that a new row must have: those without a default, and the nullable keys of required parents. */
export type Needed<Values, As, Row> =
  | { [C in keyof Values]-?: object extends Pick<Values, C> ? never : C }[keyof Values]
  | Nullable<
      Row,
      NamedKey<
        As,
        Row,
        { [K in ParentName<As>]: As[K] extends { readonly '~required': true } ? K : never }[ParentName<As>]
      >
    >;

type Nullable<Row, C> = C extends keyof Row ? (null extends Row[C] ? C : never) : never;

/** The parents that fill a column. */
type FillersOf<Keys, C> = { [K in keyof Keys]: C extends Keys[K] ? K : never }[keyof Keys];

/** The columns that the same parents fill. As one choice they keep the union of all choices small. */
type FilledBySame<Keys, Columns, Fillers> = Columns extends unknown
  ? [FillersOf<Keys, Columns>, Fillers] extends [Fillers, FillersOf<Keys, Columns>]
    ? Columns
    : never
  : never;

/** Values that must be there, and not be null. */
export type Given<Values, Names> = {
  readonly [K in Names & keyof Values]: Exclude<Values[K], null | undefined>;
};

/**
 * Some columns, or one of the parents that fill them, as the parameter of a function. Neither side names the other's
 * properties, so the compiler words its error by the side that the caller took.
 */
type Choice<Values, Nested, Columns, Fillers> = (
  values: (Fillers extends unknown ? Given<Nested, Fillers> : never) | Given<Values, Columns>,
) => void;

type Choices<Values, Nested, Keys, All, C = All> = C extends unknown
  ? Choice<Values, Nested, FilledBySame<Keys, All, FillersOf<Keys, C>>, FillersOf<Keys, C>>
  : never;

type Every<Functions> = [Functions] extends [(values: infer Values) => void] ? Values : never;

type Rest<Values, Names> = { readonly [K in Exclude<keyof Values, Names>]?: Values[K] | undefined };

/**
 * Values with each column of `Need`, as itself or as a parent in `Nested`. The order serves the compiler's errors:
 * `Need` is printed first, and a column that only the caller can give is missed before a key.
 */
export type Requiring<Need, Values, Nested, Keys, Open = Extract<Need, Keys[keyof Keys]>> = Pick<
  Values,
  Exclude<Need, Open> & keyof Values
> &
  Rest<Values, Need> &
  Rest<Nested, FillersOf<Keys, Open>> &
  Every<Choices<Values, Nested, Keys, Open>>;
