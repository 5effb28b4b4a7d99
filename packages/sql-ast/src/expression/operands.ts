import type { FIELDS, UNITS } from '../nodes/durations.js';
import type { Operation, SIGNATURES } from '../nodes/signatures.js';
import type { Family } from '../values/value-type.js';
import type { AnyExpression, Subquery } from './types.js';

/** The families that an operator or a function takes as one of its operands. */
export type FamiliesTaken<
  Name extends Operation,
  Index extends 0 | 1 = 0,
> = (typeof SIGNATURES)[Name][number] extends infer S
  ? S extends { readonly takes: { readonly [I in Index]: readonly (infer Sort)[] } }
    ? Sort & Family
    : never
  : never;

/** An expression that an operator or a function takes. */
export interface TakenBy<Name extends Operation, Index extends 0 | 1 = 0> {
  readonly '~value': unknown;
  '~family'?(family: FamiliesTaken<Name, Index>): void;
}

/** The second operand of arithmetic. Text stands for a decimal, or beside a timestamp for an interval. */
export type SecondOperand<Name extends Operation> =
  number | bigint | string | Subquery | (AnyExpression & TakenBy<Name, 1>);

/** The family of an expression, or never where the types do not know it. */
export type FamilyOf<E> = E extends { '~family'?(family: infer F): void }
  ? Family extends F
    ? never
    : F
  : never;

/** An amount of time. Each part is a number or an expression, and only those from hours down may have a fraction. */
export type Duration = {
  readonly [Unit in Exclude<(typeof UNITS)[number], 'quarter'> as `${Unit}s`]?:
    number | Subquery | (AnyExpression & TakenBy<'times'>) | undefined;
};

/** A unit of time, in the singular or the plural. */
export type TimeUnit = (typeof UNITS)[number] | `${(typeof UNITS)[number]}s`;

/** A field of a date or a time, as PostgreSQL's EXTRACT names it. */
export type TimeField = (typeof FIELDS)[number];
