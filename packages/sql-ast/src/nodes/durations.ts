import { UsageError } from '../errors.js';
import { checkChoice } from '../messages.js';
import { list, node, valueNode } from './build.js';
import type { CalendarNode, ExpressionNode } from './expression-nodes.js';

export const DAY_UNITS = ['year', 'quarter', 'month', 'week', 'day'] as const;
export const CLOCK_UNITS = ['hour', 'minute', 'second', 'millisecond'] as const;
export const UNITS = [...DAY_UNITS, ...CLOCK_UNITS] as const;

export const FIELDS = [
  ...DAY_UNITS,
  'hour',
  'minute',
  'second',
  'dow',
  'isodow',
  'doy',
  'isoyear',
  'epoch',
] as const;

export const DURATION_KEYS = UNITS.filter((unit) => unit !== 'quarter').map((unit) => `${unit}s`);

export function isDayUnit(unit: string): boolean {
  return (DAY_UNITS as readonly string[]).includes(unit);
}

/** A unit in the singular, from either number. */
export function checkUnit(call: string, unit: unknown): string {
  return checkChoice(
    `The unit of ${call}()`,
    typeof unit === 'string' ? unit.replace(/s$/, '') : unit,
    UNITS,
  );
}

export function calendarNode(
  operation: CalendarNode['operation'],
  operand: ExpressionNode,
  units: readonly string[],
  args: readonly ExpressionNode[] = [],
): CalendarNode {
  if (units.length === 0) throw new UsageError(`${operation}() needs an amount, as in { days: 7 }.`);
  return node({ kind: 'calendar', operation, operand, units: list([...units]), args: list([...args]) });
}

const PART = /([+-]?\d{1,9}) *(year|month|mon|week|day|hour|minute|min|second|sec|millisecond)s? */giy;

/** The amounts in text such as `'1 day 2 hours'`. PostgreSQL has more ways to write one, which give undefined. */
export function parseDuration(text: string): { units: string[]; args: ExpressionNode[] } | undefined {
  const parts = [...text.trim().matchAll(PART)];
  if (parts.length === 0 || parts.map(([part]) => part).join('') !== text.trim()) return undefined;
  return {
    units: parts.map((part) => UNITS.find((unit) => unit.startsWith(part[2]!.toLowerCase()))!),
    args: parts.map((part) => valueNode(Number(part[1]))),
  };
}

/** The units that are counted in months. */
export const MONTHS: Readonly<Record<string, number>> = { year: 12, quarter: 3, month: 1 };

/** The units that have a fixed length at UTC. */
export const MICROSECONDS: Readonly<Record<string, number>> = {
  week: 604_800e6,
  day: 86_400e6,
  hour: 3_600e6,
  minute: 60e6,
  second: 1e6,
  millisecond: 1e3,
};
