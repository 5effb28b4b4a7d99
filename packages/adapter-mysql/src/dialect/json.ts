import { type Context, type Form, hex, isNumeric } from '@relset/sql-ast/dialect';
import type { ValueType } from '@relset/sql-ast/plugin';
import { toText } from './conversions.js';
import { DOUBLE_TEXT, isDocument, TEXT_COLLATION, WIDEST_DECIMAL } from './types.js';
import { literal } from './values.js';

export function subscript(text: string, type: ValueType | undefined, key: string | number): string {
  if (typeof key === 'string') return `json_extract(${text}, ${pathLiteral(`$.${JSON.stringify(key)}`)})`;
  if (type?.family !== 'array') return `json_extract(${text}, '$[${key < 0 ? `last-${-key - 1}` : key}]')`;
  const path = `'$[${key < 1 ? 2 ** 31 : key - 1}]'`;
  const element = type.element!;
  if (isDocument(element)) return `json_extract(${text}, ${path})`;
  const item = `json_value(${text}, ${path} returning ${itemType(element)})`;
  if (element.family === 'bytes') return `unhex(${item})`;
  return itemType(element).startsWith('char') ? `cast(${item} as char)` : item;
}

/** A backslash in a string means what the session says, and hexadecimal digits always mean the same. */
function pathLiteral(path: string): string {
  return path.includes('\\') ? `_utf8mb4 x'${hex(Buffer.from(path))}'` : literal(path);
}

function itemType({ family }: ValueType): string {
  if (family === 'integer' || family === 'bigint' || family === 'boolean') return 'signed';
  const names: Partial<Record<string, string>> = {
    real: 'double',
    decimal: WIDEST_DECIMAL,
    date: 'date',
    time: 'time(6)',
    timestamp: 'datetime(6)',
  };
  return names[family] ?? 'char(4000000)';
}

export function inArray(left: string, array: string, negated: boolean, element?: ValueType): string {
  const name = element
    ? itemType(element)
        .replace('signed', 'bigint')
        .replace(/^char.*/, `longtext collate ${TEXT_COLLATION}`)
    : 'longtext';
  const item = element?.family === 'bytes' ? 'unhex(`item`)' : '`item`';
  // The table of NULL has no rows, and the answer must be NULL.
  const items = `json_table(coalesce(${array}, '[null]'), '$[*]' columns (\`item\` ${isDocument(element) ? 'json' : name} path '$'))`;
  // As a semijoin, MySQL 8.4 finds no row.
  return `coalesce(${left} ${negated ? 'not in' : 'in'} (select ${item} from ${items} as \`relset_items\`))`;
}

/** A value as the JSON text that it has in a stored array. NULL stays NULL. */
export function itemText(context: Context, type: ValueType | undefined): Form {
  if (!type || type.family === 'custom' || type.family === 'stored')
    return (text) => untypedItem(context, text);
  if (type.family === 'boolean') return toText(context, type)!;
  if (type.family === 'real') return (text) => `cast(${text} as ${DOUBLE_TEXT})`;
  if (isDocument(type) || (isNumeric(type) && type.family !== 'decimal'))
    return (text) => `cast(${text} as char)`;
  if (type.family === 'bytes') return (text) => `cast(json_quote(lower(hex(${text}))) as char)`;
  if (type.family === 'timestamp')
    return (text) => `cast(json_quote(date_format(${text}, '%Y-%m-%d %H:%i:%s.%f')) as char)`;
  const asText = toText(context, type);
  return (text) => `cast(json_quote(${asText?.(text) ?? `convert(${text} using utf8mb4)`}) as char)`;
}

/** A decimal becomes text, as when it is read alone, since a JSON number would be read as a double. */
function untypedItem(context: Context, text: string): string {
  const json = (sql: string): string => `json_extract(json_array(${sql}), '$[0]')`;
  const again = (): string => `cast(${json(context.repeat(text))} as char)`;
  return `if(json_type(${json(text)}) = 'DECIMAL', concat('"', ${again()}, '"'), nullif(${again()}, 'null'))`;
}
