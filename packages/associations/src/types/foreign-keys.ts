import type { AssociationsOf } from './declarations.js';

// Which columns an association fills. The types cannot read `references`, so where a declaration names no key they go
// by the columns' names, and count every column that may be the key: a doubt must not refuse values that would work.

type Suffix = 'Id' | 'ID' | '_id' | 'Uuid' | '_uuid' | 'Code' | '_code' | 'Key' | '_key';

type KeyLike<Columns> = Extract<Columns, `${string}${Suffix}`>;

type TargetRow<A> = A extends { readonly '~target': { readonly '~row': infer Row } } ? Row : never;

/** The names of the associations whose key the owner has. */
export type ParentName<As> = {
  [K in keyof As]: As[K] extends { readonly '~shape': 'parent' } ? K : never;
}[keyof As];

/** The key that a parent's declaration names, or else the column that is named after it. */
export type NamedKey<As, Row, K extends keyof As> = K extends unknown
  ? As[K] extends { readonly '~key': infer Key }
    ? Extract<keyof Row, string extends Key ? `${K & string}${Suffix}` : Key>
    : never
  : never;

/** The parents that may be rows of the table `Other`. */
type ParentsIn<As, Other> = {
  [K in ParentName<As>]: true extends SameRow<TargetRow<As[K]>, Other> ? K : never;
}[ParentName<As>];

type SameRow<A, B> = A extends B ? ([B] extends [A] ? true : false) : false;

/** The columns that are not known to refer to another table than `Other`. */
type Unclaimed<As, Row, Other> = Exclude<
  keyof Row,
  NamedKey<As, Row, Exclude<ParentName<As>, ParentsIn<As, Other>>>
>;

/** Of some columns, those that look like a key, or hold numbers as the `id` of `Other` does. */
type Likely<Row, Other, Columns extends keyof Row> = Other extends { readonly id: infer Id }
  ? | KeyLike<Columns>
    | (Id extends string ? never : { [C in Columns]: Id extends Row[C] ? C : never }[Columns])
  : never;

type OrElse<A, B> = [A] extends [never] ? B : A;

/** The parts of a composite key that have the same name in both tables. */
type Shared<As, Row, Other> = keyof Other &
  (Other extends { readonly id: unknown } ? KeyLike<Unclaimed<As, Row, Other>> : keyof Row);

/** The columns of a row with the associations `As` that may refer to a row of `Other`. */
export type MayReferTo<As, Row, Other, Free extends keyof Row = Unclaimed<As, Row, Other>> = [
  NamedKey<As, Row, ParentsIn<As, Other>>,
] extends [never]
  ? OrElse<Likely<Row, Other, Exclude<Free, 'id'>>, Free> | ('id' & Free)
  : NamedKey<As, Row, ParentsIn<As, Other>> | KeyLike<Free> | Shared<As, Row, Other>;

/** For each parent, the columns that it fills when it is nested. */
export type ParentKeys<As, Row> = {
  [K in ParentName<As>]: As[K] extends { readonly '~key': infer Key }
    ? string extends Key
      ? [NamedKey<As, Row, K>] extends [never]
        ? MayReferTo<As, Row, TargetRow<As[K]>>
        : NamedKey<As, Row, K> | Shared<As, Row, TargetRow<As[K]>>
      : Key
    : never;
};

/** The columns of an instance type. */
export type RowOfInstance<I> = I extends { readonly '~values': infer Row } ? Row : never;

/** The columns of a target `I` that its owner fills. A declaration without a key says that any column may be one. */
export type FilledBy<OwnerRow, I, Declared> = unknown extends OwnerRow
  ? Declared
  : keyof RowOfInstance<I> extends Declared
    ? MayReferTo<AssociationsOf<I>, RowOfInstance<I>, OwnerRow>
    : Declared;
