import type { Context } from '../../compile/renderer.js';
import {
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  isWhole,
  type ValueType,
  valueTypes,
} from '../../values/value-type.js';
import { declaredType, type Dialect, type Form } from '../dialect.js';
import { fromUtc, inUtc } from './calendar.js';
import { isPlainJson, typedParameter, typeName } from './values.js';

type Reason = Parameters<Dialect['conversion']>[3];

const NAME = /^("[^"]*"\.?)+$/;

/** A column of unknown type as a timestamp with a zone. One that has none is at UTC, whatever the session says. */
function zoned(column: string): string {
  const plain = `pg_typeof(${column}) in ('date'::regtype, 'timestamp'::regtype)`;
  return `case when ${plain} then ${column}::timestamp at time zone 'UTC' else ${column}::timestamptz end`;
}

export function conversion(
  context: Context,
  from: ValueType | undefined,
  to: ValueType,
  reason: Reason,
): Form | undefined {
  const prepare =
    from && !isOpaque(from) && from.guessedFrom !== 'nulls' && (!isOpaque(to) || from.member)
      ? preparation(from, to)
      : undefined;
  if (reason === 'cast') {
    if (!from && to.family === 'timestamp' && to.zone !== false && !context.inline)
      return (text) => `cast(${NAME.test(text) ? zoned(text) : text} as ${typeName(to)})`;
    const wide = to.family === 'integer' && !to.sqlType && !context.keepsTypes;
    return (text) => `cast(${prepare?.(text) ?? text} as ${wide ? 'bigint' : typeName(to)})`;
  }
  if (!from || !(prepare || needsCast(from, to, reason))) return undefined;
  if (prepare && isTemporal(from) && isTemporal(to)) return prepare;
  // A column cuts and rounds by itself, and refuses what a cast would silently cut.
  const whole = isWhole(to) && !(context.keepsTypes && to.family === 'integer') ? valueTypes.bigint : to;
  return (text) => typedParameter(prepare?.(text) ?? text, whole, 0);
}

/** Whether PostgreSQL would refuse to assign or mix the two types. */
function needsCast(from: ValueType, to: ValueType, reason: Reason): boolean {
  if (from.guessedFrom === 'array' || to.guessedFrom === 'array' || to.family === 'stored') return false;
  if (from.guessedFrom && !to.guessedFrom) return !isText(to) || to.sqlType !== undefined;
  if (isOpaque(from) || isOpaque(to)) return false;
  if (isNumeric(from) && isNumeric(to))
    return reason === 'mix' && from.family === 'real' && to.family === 'decimal';
  const [own, wanted] = [declaredType(from, 'postgres'), declaredType(to, 'postgres')];
  // An enum that names a type is one of the database's own, which is no text.
  if (isText(from) && isText(to))
    return (
      own !== wanted &&
      ((from.family === 'enum' && own !== undefined) || (to.family === 'enum' && wanted !== undefined))
    );
  if (from.family === 'json' && to.family === 'json') return isPlainJson(from) && !isPlainJson(to);
  return from.family !== to.family;
}

/** The text of a timestamp at UTC, with the offset that PostgreSQL writes in that time zone. */
function withOffset(text: string): string {
  return `regexp_replace(${text}, '(?<=[0-9])(?=( BC)?$)', '+00')`;
}

/** What must happen before a plain cast, so that it gives the answer that SQLite gives, in every session. */
function preparation(from: ValueType, to: ValueType): Form | undefined {
  if (from.family === 'json') {
    if (to.family === 'json') return undefined;
    if (!from.member && isText(to)) return isPlainJson(from) ? (text) => `${text}::jsonb` : undefined;
    const rest = isOpaque(to) ? undefined : preparation(valueTypes.text, to);
    const content: Form = (text) => `(${text}${isPlainJson(from) ? '::jsonb' : ''} #>> '{}')`;
    return rest ? (text) => rest(content(text)) : content;
  }
  if (to.family === 'json') {
    if (isText(from) && !to.member) return undefined;
    const item = from.element ?? from;
    if (isNumeric(item) || item.family === 'boolean' || item.family === 'json')
      return (text) => `to_jsonb(${text})`;
    const asText = preparation(from, valueTypes.text);
    return (text) => `to_jsonb(${asText?.(text) ?? text}::text${from.element ? '[]' : ''})`;
  }
  if (from.family === 'timestamp' && from.zone !== false && isText(to))
    return (text) => withOffset(`${inUtc(text, from)}::text`);
  if (isTemporal(from) && isTemporal(to)) {
    const same = from.family === to.family && (from.zone === false) === (to.zone === false);
    return same ? undefined : (text) => fromUtc(inUtc(text, from), to);
  }
  // A numeric is written with the decimals that it happens to have, and a double may be -0.
  if (isText(to) && from.scale !== undefined) return (text) => `round(${text}::numeric, ${from.scale})`;
  if (isText(to) && from.family === 'real') return (text) => `(${text} + '0')`;
  if (from.family === 'boolean' && isNumeric(to)) return (text) => `${text}::integer`;
  if (isNumeric(from) && to.family === 'boolean') return (text) => `(${text} <> 0)`;
  // A numeric rounds half away from zero, and a double to the even neighbour. Its text keeps all of its digits.
  if (isWhole(to) && from.family === 'real') return (text) => `${text}::text::numeric`;
  if (isWhole(to) && isText(from)) return (text) => `${text}::numeric`;
  return from.family === 'enum' && from.sqlType && !isText(to) ? (text) => `${text}::text` : undefined;
}
