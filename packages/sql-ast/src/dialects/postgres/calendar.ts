import type { Context } from '../../compile/renderer.js';
import { MICROSECONDS, MONTHS } from '../../nodes/durations.js';
import type { ValueType } from '../../values/value-type.js';
import type { CalendarCall, Term } from '../dialect.js';

/** A date or a timestamp as a timestamp without a zone, on which the session's time zone has no effect. */
export function inUtc(text: string, type: ValueType): string {
  if (type.family === 'date') return `${text}::timestamp`;
  return type.family === 'time' || type.zone === false ? text : `(${text} at time zone 'UTC')`;
}

/** The way back from `inUtc`. */
export function fromUtc(text: string, type: ValueType): string {
  if (type.family !== 'timestamp') return `${text}::${type.family}`;
  return type.zone === false ? text : `(${text} at time zone 'UTC')`;
}

function utcOf({ sql, type }: Term): string {
  return inUtc(sql(), type!);
}

export function calendar(_context: Context, { operation, operand, units, args }: CalendarCall): string {
  const type = operand.type!;
  const unit = units[0]!;
  const moment = utcOf(operand);
  switch (operation) {
    case 'plus':
    case 'minus': {
      const parts = args.map(({ sql }, index) => `${sql()}::double precision * interval '1 ${units[index]}'`);
      return fromUtc(`(${moment} ${operation === 'plus' ? '+' : '-'} (${parts.join(' + ')}))`, type);
    }
    case 'startOf':
      return fromUtc(`date_trunc('${unit}', ${moment}${type.family === 'time' ? '::interval' : ''})`, type);
    case 'extract':
      return `extract(${unit} from ${moment})::${unit === 'second' || unit === 'epoch' ? 'double precision' : 'integer'}`;
    case 'diff': {
      const earlier = utcOf(args[0]!);
      return Object.hasOwn(MONTHS, unit)
        ? `(${monthsBetween(moment, earlier)} / ${MONTHS[unit]})`
        : `(${microseconds(`${moment} - ${earlier}`)} / ${MICROSECONDS[unit]})`;
    }
  }
}

function microseconds(interval: string): string {
  return `(extract(epoch from ${interval})::numeric * 1000000)::double precision`;
}

/** Whole months, and the rest as a share of the month in which it falls. Parameters have numbers, so text can repeat. */
function monthsBetween(later: string, earlier: string): string {
  const index = (moment: string): string =>
    `(extract(year from ${moment}) + (extract(year from ${moment}) < 0)::integer) * 12 + extract(month from ${moment})`;
  const months = `(${index(later)} - (${index(earlier)}))::integer`;
  const after = (count: string): string => `(${earlier} + ${count} * interval '1 month')`;
  const anchor = after(months);
  const step = `case when ${later} < ${anchor} then -1 else 1 end`;
  return `(${months} + ${microseconds(`${later} - ${anchor}`)} / abs(${microseconds(`${after(`(${months} + ${step})`)} - ${anchor}`)}))`;
}
