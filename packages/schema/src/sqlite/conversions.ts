import { type Dialect, type Family, sqliteDialect, type ValueType, valueTypes } from '@relset/sql-ast/plugin';
import { isWhole, itemType } from '../definition/families.js';
import { type Epoch, epochOf } from './forms/recognize.js';

/** A change of stored values from one type to another. */
export interface Conversion {
  readonly from: ValueType | undefined;
  readonly to: ValueType;
  /** Uses SQLite's own functions alone, which other programs have too. They end at the millisecond. */
  readonly portable?: boolean | undefined;
}

/** Outside of DDL, the dialect converts with the adapter's exact functions. It asks a context for nothing else. */
const IN_QUERY = { inline: false, inDefinition: false } as Parameters<Dialect['conversion']>[0];

/** The adapter reads all whole numbers alike. */
export function widened(type: ValueType): ValueType {
  if (type.element) return { ...type, element: widened(type.element) };
  return type.family === 'integer' ? { family: 'bigint' } : type;
}

export function isTemporal(type: ValueType | undefined): boolean {
  return type?.family === 'timestamp' || type?.family === 'date' || type?.family === 'time';
}

/** The unit in which a conversion reads numbers. Where the old type has none, they are as the new type says. */
export function unitIn({ from, to }: Conversion): Epoch | undefined {
  return epochOf(from) ?? epochOf(to);
}

/** What PostgreSQL's cast would make of a value, where the column's affinity does not. Any other value stays. */
export function converted(stored: string, conversion: Conversion): string {
  const { from, to } = conversion;
  const value = inUsualForm(stored, conversion);
  switch (to.family) {
    case 'integer':
    case 'bigint':
      return losesDecimals(conversion) ? `iif(typeof(${value}) = 'real', round(${value}), ${value})` : value;
    case 'decimal':
      return toDecimal(value, losesDecimals(conversion) ? to.scale : undefined);
    case 'boolean': {
      const [yes, no] = to.storedAs ? ["'t'", "'f'"] : ['1', '0'];
      return `case when typeof(${stored}) = 'integer' then iif(${stored} <> 0, ${yes}, ${no})
        when lower(${stored}) in ('t', 'true', 'y', 'yes', 'on', '1') then ${yes}
        when lower(${stored}) in ('f', 'false', 'n', 'no', 'off', '0') then ${no} else ${stored} end`;
    }
    case 'text':
    case 'enum':
      return isTemporal(from) ? momentText(stored, conversion) : toText(value, conversion);
    case 'uuid':
      return toUuid(stored, to);
    case 'bytes':
      return `cast(${value} as blob)`;
    case 'date':
    case 'time':
    case 'timestamp':
      return toMoment(stored, conversion);
    case 'array':
      return toArray(stored, conversion);
    default:
      return value;
  }
}

/** A column may hold more decimals than its type says, and a type with as many or more is no reason to round them. */
function losesDecimals({ from, to }: Conversion): boolean {
  return decimalsOf(from) > decimalsOf(to);
}

function decimalsOf(type: ValueType | undefined): number {
  if (type && isWhole(type)) return 0;
  return (type?.family === 'decimal' ? type.scale : undefined) ?? Infinity;
}

export function isArray(value: string): string {
  return `iif(json_valid(${value}), json_type(${value}) = 'array', false)`;
}

/** Converts the items. Those of JSON text, whose type nobody knows, are read as the new ones. */
function toArray(value: string, { from, to, portable }: Conversion): string {
  const known = from?.element && itemType(from).family !== 'stored' ? widened(from) : to;
  if (
    portable ||
    to.sqlType ||
    [known, to].some((type) => itemType(type).family === 'custom' || itemType(type).sqlType)
  )
    return value;
  return `iif(${isArray(value)}, ${sqliteDialect.conversion(IN_QUERY, known, to, 'cast')!(value)}, ${value})`;
}

/** A column may hold 't' and 'f' whether or not a definition says so. */
function inUsualForm(value: string, { from, to }: Conversion): string {
  if (to.family === 'custom') return value;
  if (from?.family === 'boolean') return `case ${value} when 't' then 1 when 'f' then 0 else ${value} end`;
  return from?.family === 'uuid' && from.storedAs ? toUuid(value, { family: 'uuid' }) : value;
}

function toUuid(value: string, { storedAs }: ValueType): string {
  const digits = `replace(${value}, '-', '')`;
  const groups = ['1, 8', '9, 4', '13, 4', '17, 4', '21'].map((span) => `substr(${digits}, ${span})`);
  const spelled = storedAs === 'hex' ? digits : groups.join(" || '-' || ");
  const isUuid = `typeof(${value}) = 'text' and length(unhex(${digits})) = 16`;
  return `iif(${isUuid}, ${storedAs === 'uppercase' ? 'upper' : 'lower'}(${spelled}), ${value})`;
}

/** Text with more digits than a double keeps becomes a blob, which no affinity rounds and `fits` refuses. */
function toDecimal(value: string, scale: number | undefined): string {
  const point = `instr(${value}, '.')`;
  const kept =
    scale === undefined ? value : `iif(${point}, substr(${value}, 1, ${point} + ${scale}), ${value})`;
  return `case when typeof(${value}) not in ('text', 'real') or cast(${value} as numeric) <> ${value} then ${value}
    when typeof(${value}) = 'text' and cast(cast(${value} as integer) as text) = ${value} then ${value}
    when typeof(${value}) = 'text' and length(trim(replace(${kept}, '.', ''), ' +-0')) > 15 then cast(${value} as blob)
    else ${scale === undefined ? value : `round(${value}, ${scale})`} end`;
}

/** The affinity alone would drop a decimal's last zeros, and may cut a double to 15 digits. */
function toText(value: string, { from, portable }: Conversion): string {
  if (from?.family === 'boolean')
    return `case ${value} when 1 then 'true' when 0 then 'false' else ${value} end`;
  // A column of whole numbers or decimals may hold any double too, which a default of that type does not give.
  const mayHoldDouble = from && !portable && (isWhole(from) || from.family === 'decimal');
  if (from && from.family !== 'real' && !from.scale && !mayHoldDouble) return value;
  const rounded = `typeof(${value}) = 'real' and cast(cast(${value} as text) as real) <> ${value}`;
  const exact = `iif(${rounded}, printf('%!.17g', ${value}), ${value})`;
  if (from?.family !== 'decimal' || !from.scale) return exact;
  // A value may have more decimals than its type. What follows the 15th digit is only the noise of arithmetic.
  const hasScale = `printf('%.15g', ${value}) = printf('%.15g', round(${value}, ${from.scale}))`;
  return `case when typeof(${value}) = 'integer' then ${value} || '.${'0'.repeat(from.scale)}'
    when typeof(${value}) = 'real' and ${hasScale} then printf('%.${from.scale}f', ${value}) else ${exact} end`;
}

/**
 * SQLite's functions would also take a number or "now" for a moment, 31 February for a day in March, a time alone for
 * one in the year 2000, and a day alone for a time.
 */
export function isMomentText(value: string, family: Family = 'timestamp'): string {
  // PostgreSQL writes an offset without minutes, which SQLite does not read.
  const complete = `iif(${value} glob '*:*[+-][0-9][0-9]', ${value} || ':00', ${value})`;
  const day = `substr(${value}, 1, 10)`;
  const hasDay = `date(${day}, '+0 days') is ${day}`;
  const parts = family === 'time' ? `${value} glob '*:*' and (${value} glob '??:*' or ${hasDay})` : hasDay;
  return `typeof(${value}) = 'text' and ${parts} and datetime(${complete}) is not null`;
}

/** Digits count too: those of strftime('%s') are text until an affinity makes a number of them. */
export function isNumber(value: string): string {
  return `(typeof(${value}) in ('integer', 'real') or ${value} glob '[0-9]*' and ${value} not glob '*[^0-9.]*')`;
}

/** Text shows its own form. Only a number needs a type to say what it is. */
function toMoment(value: string, conversion: Conversion): string {
  const { from, to, portable } = conversion;
  const unit = unitIn(conversion);
  const convert = (source: ValueType): string =>
    (portable ? builtIn : exactly)(source.storedAs ? `(${value} + 0)` : value, source, to);
  const cases: string[] = [];
  if (unit) cases.push(`when ${isNumber(value)} then ${convert({ family: 'timestamp', storedAs: unit })}`);
  // A row that is in the usual form already keeps its spelling, by which other rows may refer to it.
  if (from?.family === to.family && !to.storedAs) {
    if (!from.storedAs && (portable || to.family !== 'timestamp') && to.family !== 'time') return value;
    if (to.family === 'time') cases.push(`when ${value} not glob '????-*' then ${value}`);
    else cases.push(`when substr(${value}, 11) not glob '*[TZtz+-]*' then ${value}`);
  }
  // The day and time of a timestamp are those in UTC, where text has its own.
  if (from?.family === 'timestamp' && to.family !== 'timestamp' && !portable)
    cases.push(
      `when ${value} glob '????-*' and ${isMomentText(value)} then ${convert(valueTypes.timestamp)}`,
    );
  cases.push(
    `when ${isMomentText(value, from?.family === 'timestamp' ? 'timestamp' : to.family)} then ${convert(valueTypes.text)}`,
  );
  return `case ${cases.join(' ')} else ${value} end`;
}

function momentText(value: string, { from, portable }: Conversion): string {
  const { family, storedAs, zone } = from!;
  const type = { family, storedAs, zone };
  const text = portable ? builtIn(value, type, { family }) : exactly(value, type, valueTypes.text);
  if (epochOf(from)) return `iif(${isNumber(value)}, ${text}, ${value})`;
  if (!storedAs && (portable || family !== 'timestamp')) return value;
  return `iif(${value} glob '????-*' and ${isMomentText(value)}, ${text}, ${value})`;
}

/** To `mix` keeps the microseconds that a cast would round. */
function exactly(value: string, from: ValueType, to: ValueType): string {
  return sqliteDialect.conversion(IN_QUERY, from, to, 'mix')?.(value) ?? value;
}

function builtIn(value: string, from: ValueType, { family, storedAs }: ValueType): string {
  const unit = epochOf(from);
  if (unit && unit === storedAs && family === 'timestamp') return value;
  const given = unit ? `${value}${unit === 'epoch-seconds' ? '' : ' / 1000.0'}, 'unixepoch'` : value;
  const moment = family === 'date' ? `date(${given})` : given;
  switch (storedAs) {
    case 'epoch-milliseconds':
      return `cast(round(unixepoch(${moment}, 'subsec') * 1000) as integer)`;
    case 'epoch-seconds':
      return `unixepoch(${moment}, 'subsec')`;
    case 'iso':
    case 'iso-offset':
      return `strftime('%Y-%m-%dT%H:%M:%f${storedAs === 'iso' ? 'Z' : '+00:00'}', ${moment})`;
    default:
      if (family === 'date') return moment;
      if (family === 'timestamp') return sqliteDialect.cast(() => moment, from, valueTypes.timestamp);
      return `replace(strftime('${storedAs ? '2000-01-01 ' : ''}%H:%M:%f', ${moment}), '.000', '')`;
  }
}
