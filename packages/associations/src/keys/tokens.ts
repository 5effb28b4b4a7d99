import type { Row } from '@relset/dataset';
import {
  type Dialect,
  encode,
  instantText,
  isBytes,
  isDate,
  precisionOf,
  type TableDefinition,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { numberText } from './numbers.js';

/** Reads a key as one value for a Map. It gives null if a part is NULL, and undefined if a part is missing. */
export type KeyReader = (row: Row) => unknown;

function primitive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isDate(value)) return precisionOf(value)?.nanoseconds ? instantText(value) : value.getTime();
  if (isBytes(value)) return Buffer.from(value).toString('hex');
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}

function whole(value: unknown): unknown {
  if (typeof value === 'number') return value;
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : String(value);
}

/** Gives equal results for the values that SQL finds equal to one value of this type; for text, only the same. */
function tokenizer(dialect: Dialect, type: ValueType | undefined): (value: unknown) => unknown {
  switch (type?.family) {
    case undefined:
      return primitive;
    case 'integer':
    case 'bigint':
      return whole;
    case 'decimal':
    case 'real':
      return numberText;
    case 'text':
    case 'enum':
      return String;
    case 'timestamp':
      // A dialect may keep the spelling that was read, of which one instant has many. So it only words the error.
      return (value) => {
        try {
          return instantText(value);
        } catch {
          return encode(dialect, value, type, 'compare');
        }
      };
    default:
      return (value) => primitive(encode(dialect, value, type, 'compare'));
  }
}

function reader(names: readonly string[], tokens: readonly ((value: unknown) => unknown)[]): KeyReader {
  if (names.length === 1) {
    const [name, token] = [names[0]!, tokens[0]!];
    return (row) => {
      const value = row[name];
      return value === null || value === undefined ? value : token(value);
    };
  }
  return (row) => {
    let key = '';
    for (let i = 0; i < names.length; i++) {
      const value = row[names[i]!];
      if (value === null || value === undefined) return value;
      const part = String(tokens[i]!(value));
      key += `${part.length}:${part}`;
    }
    return key;
  };
}

/** Reads keys that are to be compared with columns of these types. */
export function keyReader(
  dialect: Dialect,
  names: readonly string[],
  types: readonly (ValueType | undefined)[],
): KeyReader {
  return reader(
    names,
    types.map((type) => tokenizer(dialect, type)),
  );
}

/** Reads keys that are only compared with other values of the same columns. With `table`, a decimal's scale is ignored. */
export function identityReader(names: readonly string[], table?: TableDefinition): KeyReader {
  return reader(
    names,
    names.map((name) => (table?.columns.get(name)?.family === 'decimal' ? numberText : primitive)),
  );
}
