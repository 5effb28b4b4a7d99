import type Driver from 'better-sqlite3';
import { arithmeticFunctions } from './arithmetic.js';
import { calendarFunctions } from './calendar.js';
import { conversionFunctions } from './conversions.js';
import { orderFunctions } from './order.js';
import { patternFunctions } from './patterns.js';

/** SQL functions by name. An integer comes and goes as a bigint, and a number is a double. */
export type SqlFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

/** Defines the functions that the dialect calls. Their results are fixed, since an index may hold them. */
export function defineFunctions(handle: Driver.Database): void {
  const all = {
    ...patternFunctions(),
    ...arithmeticFunctions,
    ...calendarFunctions,
    ...conversionFunctions,
    ...orderFunctions,
  };
  for (const [name, run] of Object.entries(all))
    handle.function(name, { deterministic: true, safeIntegers: true, varargs: true }, run as never);
}
