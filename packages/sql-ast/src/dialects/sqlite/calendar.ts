import type { Context } from '../../compile/renderer.js';
import { MICROSECONDS, MONTHS } from '../../nodes/durations.js';
import type { CalendarCall } from '../dialect.js';
import { instantOf, NOW } from './conversions.js';

export function calendar(context: Context, call: CalendarCall): string {
  const { operation, operand, units, args } = call;
  const moment = operand.sql();
  const family = `'${operand.type!.family}'`;
  if (operation === 'diff') return `relset_diff(${moment}, ${args[0]!.sql()}, ${family}, '${units[0]}')`;
  if (operation === 'extract') return `relset_extract(${moment}, ${family}, '${units[0]}')`;
  const builtIn = context.inline && moment.includes(NOW) ? fromNow(moment, call) : undefined;
  if (builtIn) return builtIn;
  if (operation === 'startOf') return `relset_start_of(${moment}, ${family}, '${units[0]}')`;
  const amounts = args.map(({ sql }, index) => `${sql()}, '${units[index]}'`);
  return `relset_${operation}(${moment}, ${family}, ${amounts.join(', ')})`;
}

/** A default that other programs can compute too. SQLite's own functions keep all that its clock has. */
function fromNow(moment: string, { operation, operand, units, args }: CalendarCall): string | undefined {
  const { family } = operand.type!;
  const modified = (modifiers: string): string =>
    family === 'date' ? `date(${moment}, ${modifiers})` : instantOf(`${moment}, ${modifiers}`);
  if (family === 'time') return undefined;
  if (operation === 'startOf')
    return /^(year|month|day)$/.test(units[0]!) ? modified(`'start of ${units[0]}'`) : undefined;
  if (args.some(({ constant }) => typeof constant !== 'number')) return undefined;
  const total = (sizes: Readonly<Record<string, number>>): number =>
    (operation === 'plus' ? 1 : -1) *
    units.reduce((sum, unit, index) => sum + (sizes[unit] ?? 0) * (args[index]!.constant as number), 0);
  const seconds = (total(MICROSECONDS) / 1e6).toFixed(3);
  // Without 'floor', a month after 31 January would be in March.
  return modified(`${total(MONTHS) ? `'${total(MONTHS)} months', 'floor', ` : ''}'${seconds} seconds'`);
}
