import type { SqlFunctions } from '../driver.js';
import { arithmeticFunctions } from './arithmetic.js';
import { calendarFunctions } from './calendar.js';
import { conversionFunctions } from './conversions.js';
import { orderFunctions } from './order.js';
import { patternFunctions } from './patterns.js';

/** The functions that the dialect calls, for one connection. Their results are fixed, since an index may hold them. */
export function sqlFunctions(): SqlFunctions {
  return {
    ...patternFunctions(),
    ...arithmeticFunctions,
    ...calendarFunctions,
    ...conversionFunctions,
    ...orderFunctions,
  };
}
