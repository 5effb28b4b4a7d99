import { brandClass } from '../copies.js';
import { kindOf } from '../messages.js';

/** Why a value does not fit a type. `encode` adds the column's name and turns it into a ValueError. */
export class Misfit extends Error {
  override readonly name: string = 'Misfit';
}
// A database's dialect may throw it into the compiler of another copy.
brandClass(Misfit, 'relset.Misfit');

export function expected(what: string, value: unknown): Misfit {
  return new Misfit(`expected ${what}, but got ${kindOf(value)}`);
}
