import type { Context } from '../../compile/renderer.js';
import { UnsupportedError } from '../../errors.js';
import {
  hasMicroseconds,
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  isWhole,
  type ValueType,
} from '../../values/value-type.js';
import type { Dialect, Form, Piece } from '../dialect.js';
import { literal, typeName } from './values.js';

type Reason = Parameters<Dialect['conversion']>[3];

export const NOW = "'now'";

/** A timestamp in the usual form, to the millisecond. */
export function instantOf(text: string): string {
  return `replace(strftime('%Y-%m-%d %H:%M:%f', ${text}), '.000', '')`;
}

/** A type as the relset_ functions take it: the family alone, or JSON. */
export function describe(type: ValueType | undefined): string {
  const facts = (each: ValueType): object => {
    const { family, storedAs, scale, precision, size, member, zone, element } = each;
    return {
      family,
      storedAs,
      scale,
      precision,
      size,
      member,
      zone: zone === false ? false : undefined,
      element: element && facts(element),
    };
  };
  const text = JSON.stringify(isOpaque(type) ? { family: 'stored' } : facts(type!));
  return literal(/^\{"family":"(\w+)"\}$/.exec(text)?.[1] ?? text);
}

/** A decimal is a double here, so 0.1 * 3 equals 0.3 only once it is rounded. */
export function scaled(text: string, from: ValueType | undefined, to: ValueType | undefined): string {
  if (isWhole(to) && isNumeric(from) && !isWhole(from)) return `round(${text})`;
  if (to?.family !== 'decimal' || to.scale === undefined || isWhole(from)) return text;
  const fits = from?.family === 'decimal' && from.scale !== undefined && from.scale <= to.scale;
  return fits ? text : `round(${text}, ${to.scale})`;
}

/** A cast with SQLite's own functions alone. */
export function cast(operand: Piece, from: ValueType | undefined, to: ValueType): string {
  if (to.family === 'text' && from?.family === 'decimal' && from.scale) {
    // printf would write NULL as zero.
    const digits = `case when (${operand()}) is not null then printf('%.${from.scale}f', ${operand()}) end`;
    return to.size === undefined ? digits : `substr(${digits}, 1, ${to.size})`;
  }
  const text = operand();
  switch (to.family) {
    case 'integer':
    case 'bigint':
      return `cast(${isNumeric(from) && !isWhole(from) ? `round(${text})` : text} as integer)`;
    case 'decimal':
      return scaled(`cast(${text} as numeric)`, from, to);
    case 'boolean':
      if (from?.family !== 'text') return `((${text}) <> 0)`;
      return `(lower(${text}) in ('t', 'true', 'y', 'yes', 'on', '1'))`;
    case 'text':
    case 'enum':
    case 'uuid':
      if (from?.family === 'boolean') return `case ${text} when 1 then 'true' when 0 then 'false' end`;
      return to.size === undefined ? `cast(${text} as text)` : `substr(${text}, 1, ${to.size})`;
    case 'date':
    case 'time':
    case 'json':
      return `${to.family}(${text})`;
    case 'timestamp':
      return instantOf(text);
    case 'array':
      throw new UnsupportedError('a cast to an array', 'SQLite');
    default:
      return `cast(${text} as ${typeName(to)})`;
  }
}

export function conversion(
  context: Context,
  from: ValueType | undefined,
  to: ValueType,
  reason: Reason,
): Form | undefined {
  const builtIn: Form = (text) => cast(() => text, from, to);
  if (
    reason === 'cast' &&
    from?.element &&
    to.element &&
    !isOpaque(from.element) &&
    !isOpaque(to.element) &&
    !context.inline
  )
    return (text) => `relset_cast(${text}, ${describe(from)}, ${describe(to)})`;
  if (isOpaque(to) || to.family === 'array') return reason === 'cast' ? builtIn : undefined;
  if (from?.guessedFrom === 'nulls') return undefined;
  if (!from && to.storedAs && reason !== 'cast' && !context.inline)
    return (text) => `relset_form(${text}, ${describe(to)})`;
  if (isOpaque(from)) {
    if (reason !== 'cast')
      return reason === 'store' && to.scale !== undefined && !context.inline
        ? (text) => scaled(text, from, to)
        : undefined;
    if (!isTemporal(to) && !to.storedAs) return builtIn;
  } else if (!changes(from!, to, reason)) {
    return reason === 'cast' && (isText(to) || isNumeric(to)) ? builtIn : undefined;
  }
  if (from?.family === 'boolean' && to.family === 'boolean')
    return to.storedAs
      ? (text) => `case ${text} when 1 then 't' when 0 then 'f' end`
      : (text) => `(${text} = 't')`;
  const plain = !from?.storedAs && !to.storedAs;
  if (plain && isExact(from, to, reason)) return builtIn;

  const limits = reason === 'mix' ? { size: undefined, scale: undefined, precision: undefined } : undefined;
  const rounds =
    to.family === 'timestamp' &&
    !to.asString &&
    !to.sqlType &&
    (reason === 'cast' ||
      (reason === 'store' && from?.family !== 'date' && (hasMicroseconds(from) || !isTemporal(from))));
  const target = describe({ ...to, ...limits, ...(rounds && { scale: 3 }) });
  const ours: Form = (text) =>
    `relset_${reason === 'mix' ? 'convert' : reason}(${text}, ${describe(from)}, ${target})`;
  if (!context.inline) return ours;
  // Other programs lack the relset_ functions, and could not use a table or a view that calls one.
  return (text) => {
    if (text.includes(NOW) && isTemporal(from) && isTemporal(to)) return fromNow(text, to);
    if (from?.member && plain && !context.inDefinition && (isText(to) || isNumeric(to)))
      return builtIn(content(text));
    // Such text, and a date, are spellings that the column reads as they are.
    const readable = isText(from)
      ? isTemporal(to) || to.family === 'json'
      : isTemporal(from) && to.family === 'timestamp';
    if (plain && readable && reason === 'store') return text;
    const alike =
      plain &&
      from?.family !== 'json' &&
      to.family !== 'json' &&
      (context.inDefinition || (!isTemporal(from) && !isTemporal(to)));
    return alike && from?.family !== 'array' ? builtIn(text) : ours(text);
  };
}

/** Whether a value of one type may need a change to be one of the other. */
function changes(from: ValueType, to: ValueType, reason: Reason): boolean {
  const fits = (own: number | undefined, limit: number | undefined): boolean =>
    reason === 'mix' || limit === undefined || (own !== undefined && own <= limit);
  if (from.storedAs !== to.storedAs) return true;
  if (isText(from) && isText(to)) return !fits(from.size, to.size);
  if (isNumeric(from) && isNumeric(to)) {
    if (to.family === 'real') return from.family === 'bigint';
    if (isWhole(to)) return !isWhole(from);
    const digits = (type: ValueType): number | undefined => type.precision && type.precision - type.scale!;
    return (
      from.family === 'real' ||
      !fits(isWhole(from) ? 0 : from.scale, to.scale) ||
      !fits(digits(from), digits(to))
    );
  }
  if (from.family !== to.family) return true;
  return (
    to.family === 'timestamp' &&
    !to.asString &&
    (reason === 'cast' || (reason === 'store' && hasMicroseconds(from)))
  );
}

/** Whether SQLite's own cast gives what PostgreSQL's does. */
function isExact(from: ValueType | undefined, to: ValueType, reason: Reason): boolean {
  if (isText(to) && (to.size === undefined || reason !== 'store'))
    return reason !== 'mix' || to.size === undefined
      ? isWhole(from) || isText(from) || (from?.family === 'boolean' && to.size === undefined)
      : false;
  if (to.family === 'boolean' || to.family === 'real') return isNumeric(from) || from?.family === 'boolean';
  return (
    (isWhole(to) && from?.family === 'boolean') || (to.family === 'date' && from?.family === 'timestamp')
  );
}

function content(member: string): string {
  return `case json_type(${member}) when 'text' then ${member} ->> '$' when 'null' then null else ${member} end`;
}

/** SQLite's clock has milliseconds, which its own date functions keep. */
function fromNow(text: string, { family, storedAs }: ValueType): string {
  const moment = family === 'date' ? `date(${text})` : text;
  switch (storedAs) {
    case 'epoch-milliseconds':
      return `cast(round(unixepoch(${moment}, 'subsec') * 1000) as integer)`;
    case 'epoch-seconds':
      return `unixepoch(${moment}, 'subsec')`;
    case 'iso':
    case 'iso-offset':
      return `strftime('%Y-%m-%dT%H:%M:%f${storedAs === 'iso' ? 'Z' : '+00:00'}', ${text})`;
    default:
      if (family === 'time') return `strftime('${storedAs ? '2000-01-01 ' : ''}%H:%M:%f', ${text})`;
      return family === 'date' ? moment : instantOf(text);
  }
}
