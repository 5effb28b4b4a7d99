import { UnsupportedError } from '@relset/sql-ast';
import {
  type Context,
  declaredType,
  type Form,
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  isWhole,
} from '@relset/sql-ast/dialect';
import { type Dialect, type ValueType, valueTypes } from '@relset/sql-ast/plugin';
import { DOUBLE_TEXT, isDocument, MOST_DIGITS, typeName, WIDEST_DECIMAL } from './types.js';

type Reason = Parameters<Dialect['conversion']>[3];

/**
 * Text that does not convert makes the server go on with a guess, and a warning. The session turns that into an
 * error, so the casts here need no checks of their own.
 */
export function conversion(
  context: Context,
  from: ValueType | undefined,
  to: ValueType,
  reason: Reason,
): Form | undefined {
  if (to.family === 'stored' || from?.guessedFrom === 'array' || to.guessedFrom === 'array') return undefined;
  if (isOpaque(to)) {
    const content = from?.member ? toText(context, from) : undefined;
    return reason === 'cast' ? (text) => `cast(${content?.(text) ?? text} as ${typeName(to)})` : content;
  }
  if (!from || isOpaque(from) || from.guessedFrom === 'nulls')
    return reason === 'cast' ? cast(to, reason) : undefined;
  if (from.family === 'json' && to.family !== 'json') {
    const content = from.member || !isText(to) ? memberText(context) : toText(context, from)!;
    return then(content, conversion(context, valueTypes.text, to, reason));
  }
  return convert(context, from, to, reason);
}

function convert(context: Context, from: ValueType, to: ValueType, reason: Reason): Form | undefined {
  const same = from.family === to.family;
  const explicit = reason === 'cast';
  switch (to.family) {
    case 'text':
    case 'enum': {
      // A cast leaves the column's character set and collation behind, and so compares exactly.
      const text = toText(context, from) ?? (explicit ? plain : undefined);
      return explicit && to.size !== undefined ? then(text, (value) => `left(${value}, ${to.size})`) : text;
    }
    case 'integer':
    case 'bigint':
      if (isWhole(from)) return undefined;
      // A decimal rounds half away from zero, and a double to the even neighbour.
      return then(
        from.family === 'boolean' ? undefined : (text) => `cast(${text} as decimal(${MOST_DIGITS},0))`,
        cast(to, reason),
      );
    case 'real':
    case 'decimal':
      if (!explicit && isNumeric(from) && (same || isWhole(from) || reason === 'store')) return undefined;
      // Empty text, and any text straight from a TEXT column, would become a double of 0 with no warning.
      return then(
        isText(from) ? (text) => `if(${text} = '', 'empty', concat(${context.repeat(text)}))` : undefined,
        cast(to, reason),
      );
    case 'boolean':
      return same ? undefined : isText(from) ? (text) => truthOf(context, text) : (text) => `(${text} <> 0)`;
    case 'uuid':
      return same ? undefined : (text) => `convert(bin_to_uuid(uuid_to_bin(${text})) using utf8mb4)`;
    case 'timestamp':
    case 'date':
    case 'time':
      return same && !explicit ? undefined : then(isText(from) ? isoText(to) : undefined, cast(to, reason));
    case 'json':
      return same ? undefined : toJson(context, from, to);
    default:
      if (same) return undefined;
      if (to.family === 'array') throw new UnsupportedError('a conversion from text to array', 'MySQL');
      return (text) => bytesOf(context, text);
  }
}

function then(first: Form | undefined, second: Form | undefined): Form | undefined {
  return first && second ? (text) => second(first(text)) : (first ?? second);
}

/** CAST has names of its own for the types. Only an explicit one cuts and rounds. */
export function cast(to: ValueType, reason: Reason): Form {
  if (to.family === 'boolean') return (text) => `(${text} <> 0)`;
  return (text) => `cast(${text} as ${castName(to, reason === 'cast')})`;
}

function castName(to: ValueType, cuts: boolean): string {
  if (isDocument(to)) return 'json';
  if (isWhole(to)) return /unsigned/i.test(declaredType(to, 'mysql') ?? '') ? 'unsigned' : 'signed';
  if (isText(to) || to.family === 'uuid') return 'char';
  if (to.family === 'bytes') return 'binary';
  if (!cuts && to.family === 'decimal') return WIDEST_DECIMAL;
  return typeName({ ...to, sqlType: undefined, asString: to.asString || !cuts });
}

/** The server reads an offset only as `+00:00`. A date or a time of day is that of the text, whatever its offset. */
function isoText({ family }: ValueType): Form {
  const zone = String.raw`(?<=:[0-9]{2}|[.][0-9]{1,9}) ?`;
  if (family !== 'timestamp') return (text) => `regexp_replace(${text}, '${zone}([Zz]|[+-][0-9:]+)$', '')`;
  return (text) =>
    `regexp_replace(regexp_replace(${text}, '${zone}([Zz]|[+-]00(:?00)?)$', ''), '${zone}([+-][0-9]{2})$', '$1:00')`;
}

/** Text is its own bytes, unless it is the hexadecimal form that bytes have as text. */
function bytesOf(context: Context, text: string): string {
  return `if(hex(left(${text}, 2)) = '5C78', unhex(substr(${context.repeat(text)}, 3)), cast(${context.repeat(text)} as binary))`;
}

function truthOf(context: Context, text: string): string {
  const word = (value: string): string => `lower(trim(${value}))`;
  return (
    `(case when ${word(text)} in ('t', 'true', 'y', 'yes', 'on', '1') then true ` +
    `when ${word(context.repeat(text))} in ('f', 'false', 'n', 'no', 'off', '0') then false ` +
    `else cast(concat('no boolean: ', ${context.repeat(text)}) as signed) end)`
  );
}

/** The text of a string, and the JSON of anything else. JSON's null is NULL. */
function memberText(context: Context): Form {
  return (text) =>
    `if(${plain(`json_type(${text})`)} = 'NULL', null, ${plain(`json_unquote(${context.repeat(text)})`)})`;
}

/** JSON functions give text whose collation ignores trailing spaces. */
function plain(text: string): string {
  return `cast(${text} as char)`;
}

function withoutZeros(text: string): string {
  return `trim(trailing '.' from trim(trailing '0' from ${text}))`;
}

/** How a value is written as text, which is as on the other databases. */
export function toText(context: Context, from: ValueType): Form | undefined {
  switch (from.family) {
    case 'text':
    case 'enum':
    case 'uuid':
      return undefined;
    case 'boolean':
      return (text) => `elt(1 + (${text} <> 0), 'false', 'true')`;
    case 'timestamp':
      return (text) =>
        `concat(${withoutZeros(`date_format(${text}, '%Y-%m-%d %H:%i:%s.%f')`)}, '${from.zone === false ? '' : '+00'}')`;
    case 'time':
      return (text) => withoutZeros(`time_format(${text}, '%H:%i:%s.%f')`);
    case 'decimal':
      return from.scale === undefined
        ? (text) => withoutZeros(plain(`cast(${text} as ${WIDEST_DECIMAL})`))
        : (text) => plain(`cast(${text} as decimal(${MOST_DIGITS},${from.scale}))`);
    case 'real':
      return (text) => realText(context, text);
    case 'bytes':
      return (text) => `concat(char(92 using utf8mb4), 'x', lower(hex(${text})))`;
    case 'json':
      return from.member ? memberText(context) : plain;
    case 'array':
      throw new UnsupportedError('a conversion from array to text', 'MySQL');
    default:
      return plain;
  }
}

/**
 * A number below 0.0001 or from 1e15 on has an exponent, with a sign and two digits. The server's own choice goes by
 * the length of the text.
 */
function realText(context: Context, text: string): string {
  const value = (): string => context.repeat(text);
  const written = (): string => `cast(${value()} as ${DOUBLE_TEXT})`;
  const usual = (): string => withoutZeros(plain(`cast(${value()} as ${WIDEST_DECIMAL})`));
  const digits = (): string =>
    `trim(trailing '.' from regexp_replace(${written()}, '0[.]0*([1-9])', '$1.', 1, 1))`;
  const exponent = (): string =>
    `lpad(regexp_instr(${written()}, '[1-9]') - locate('.', ${written()}), 2, '0')`;
  return (
    `(case when ${text} = 0 or abs(${value()}) >= 1e-4 and abs(${value()}) < 1e15 then ${usual()} ` +
    `when locate('e', ${written()}) = 0 and abs(${value()}) > 1 then concat(regexp_replace(replace(${written()}, '.', ''), '([1-9])', '$1.', 1, 1), 'e+15') ` +
    `when locate('e', ${written()}) = 0 then concat(${digits()}, 'e-', ${exponent()}) ` +
    `else regexp_replace(regexp_replace(${written()}, 'e(?=[0-9])', 'e+'), 'e-(?=[0-9]$)', 'e-0') end)`
  );
}

function toJson(context: Context, from: ValueType, to: ValueType): Form | undefined {
  if (from.family === 'array') return undefined;
  if (from.family === 'boolean') return (text) => `cast(${text} <> 0 as json)`;
  // A decimal in a document would be of a type of its own, which the server writes as a string.
  if (isNumeric(from)) return (text) => `cast(${from.family === 'real' ? text : plain(text)} as json)`;
  if (isText(from) && !to.member) return (text) => `cast(${text} as json)`;
  return then(
    isTemporal(from) ? toText(context, from) : undefined,
    (text) => `cast(json_quote(${text}) as json)`,
  );
}

/** The columns of a recursion are only as wide as the values of its first part. */
export function recursiveForm(type: ValueType | undefined): Form | undefined {
  // The branch that is never taken widens the text, and leaves it its collation.
  if (isText(type)) return (text) => `if(true, ${text}, space(4000000))`;
  if (type?.family === 'decimal') return cast({ family: 'decimal', scale: type.scale }, 'cast');
  return type?.family === 'integer' || isTemporal(type) ? cast(type!, 'mix') : undefined;
}
