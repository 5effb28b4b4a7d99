import { type CalendarCall, type Context, MICROSECONDS, MONTHS, type Piece } from '@relset/sql-ast/dialect';

/** A time of day is moved on this day, so that it goes round the clock. */
const ANY_DAY = "date '5000-01-01'";

const STARTS: Readonly<Record<string, string>> = {
  year: '%Y-01-01',
  month: '%Y-%m-01',
  day: '%Y-%m-%d',
  hour: '%Y-%m-%d %H:00:00',
  minute: '%Y-%m-%d %H:%i:00',
  second: '%Y-%m-%d %H:%i:%s',
};

export function calendar(_context: Context, call: CalendarCall): string {
  const { operation, operand, units, args } = call;
  const { family } = operand.type!;
  const unit = units[0]!;
  const momentOf = (sql: Piece): Piece => (family === 'time' ? () => `timestamp(${ANY_DAY}, ${sql()})` : sql);
  const moment = momentOf(operand.sql);
  const asOperand = (text: string): string =>
    `cast(${text} as ${family === 'date' ? 'date' : family === 'time' ? 'time(6)' : 'datetime(6)'})`;
  switch (operation) {
    case 'plus':
    case 'minus':
      return asOperand(moved(moment, call));
    case 'startOf':
      return asOperand(startOf(moment, unit));
    case 'extract':
      return extract(moment, unit, family === 'time' ? ANY_DAY : "date '1970-01-01'");
    case 'diff': {
      const earlier = momentOf(args[0]!.sql);
      return Object.hasOwn(MONTHS, unit)
        ? `(${monthsBetween(moment, earlier)} / ${MONTHS[unit]})`
        : `(${microseconds(earlier, moment)} / ${MICROSECONDS[unit]})`;
    }
  }
}

/** All months first, since the end of a month cuts the day short, and then the units of a fixed length. */
function moved(moment: Piece, { operation, units, args }: CalendarCall): string {
  const step = (sizes: Readonly<Record<string, number>>, name: string): string => {
    const amounts = args.flatMap(({ sql }, index) =>
      Object.hasOwn(sizes, units[index]!) ? [`${sql()} * ${sizes[units[index]!]}`] : [],
    );
    return amounts.length === 0
      ? ''
      : ` ${operation === 'plus' ? '+' : '-'} interval round(${amounts.join(' + ')}) ${name}`;
  };
  return `cast(${moment()} as datetime(6))${step(MONTHS, 'month')}${step(MICROSECONDS, 'microsecond')}`;
}

function startOf(moment: Piece, unit: string): string {
  if (unit === 'week') return `date(${moment()}) - interval weekday(${moment()}) day`;
  if (unit === 'quarter')
    return `date(${startOf(moment, 'year')}) + interval (quarter(${moment()}) - 1) quarter`;
  if (unit === 'millisecond') return `${moment()} - interval (microsecond(${moment()}) % 1000) microsecond`;
  return `date_format(${moment()}, '${STARTS[unit]}')`;
}

function extract(moment: Piece, field: string, epoch: string): string {
  switch (field) {
    case 'second':
      return `((second(${moment()}) * 1000000 + microsecond(${moment()})) / 1e6)`;
    case 'epoch':
      return `cast(timestampdiff(microsecond, ${epoch}, ${moment()}) * 0.000001 as double)`;
    case 'dow':
      return `(dayofweek(${moment()}) - 1)`;
    case 'isodow':
      return `(weekday(${moment()}) + 1)`;
    case 'doy':
      return `dayofyear(${moment()})`;
    case 'week':
      return `week(${moment()}, 3)`;
    case 'isoyear':
      return `(yearweek(${moment()}, 3) div 100)`;
    default:
      return `extract(${field} from ${moment()})`;
  }
}

function microseconds(from: Piece, to: Piece): string {
  return `cast(timestampdiff(microsecond, ${from()}, ${to()}) as double)`;
}

/** Whole months, and the rest as a share of the month in which it falls. */
function monthsBetween(later: Piece, earlier: Piece): string {
  const months = (): string =>
    `((year(${later()}) - year(${earlier()})) * 12 + month(${later()}) - month(${earlier()}))`;
  const anchor = (): string => `(${earlier()} + interval ${months()} month)`;
  const next = (): string =>
    `(${earlier()} + interval (${months()} + if(${later()} < ${anchor()}, -1, 1)) month)`;
  return `(${months()} + ${microseconds(anchor, later)} / abs(${microseconds(anchor, next)}))`;
}
