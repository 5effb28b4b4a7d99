import { isBytes, valueTypes } from '@relset/sql-ast/plugin';
import { expected, Refusal } from '../refusal.js';
import { type Field, type Place, stored, TextForm, tightest } from './field.js';

const WITHOUT_NUL = new TextForm('text without the character NUL', String.raw`[^\x00]*`);
const UUID = new TextForm('a UUID', String.raw`[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}`);
// A pattern that counts in fours would overflow the stack on a few megabytes.
const BASE64 = new TextForm('bytes in base64', '[A-Za-z0-9+/]*={0,2}');
const FORM_BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...['on', 'true', '1'].map((text) => [text, true] as const),
  ...['off', 'false', '0'].map((text) => [text, false] as const),
]);

export function textField({ type, dialects }: Place): Field {
  const size = type.size ?? tightest({ type, dialects }, 'size');
  const place = { type: { ...type, size }, dialects };
  const holdsNul = !(stored({ type: valueTypes.text, dialects }, '\0') instanceof Refusal);
  return {
    read(value) {
      if (typeof value !== 'string') return expected('text', value);
      return (holdsNul ? undefined : WITHOUT_NUL.refusalOf(value)) ?? stored(place, value);
    },
    spellings: () => [
      {
        ...(holdsNul ? { type: 'string' } : WITHOUT_NUL.schema),
        ...(size !== undefined && { maxLength: size }),
      },
    ],
  };
}

export function uuidField(place: Place): Field {
  return {
    read: (value) => UUID.refusalOf(value) ?? stored(place, value),
    spellings: () => [{ ...UUID.schema, format: 'uuid' }],
  };
}

export function enumField(place: Place): Field {
  return {
    read: (value) => stored(place, value),
    spellings: () => [{ type: 'string', enum: [...new Set(place.type.values)] }],
  };
}

export function booleanField(place: Place): Field {
  return {
    read: (value) => stored(place, value),
    spellings: () => [{ type: 'boolean' }],
    fromForm: (text) => FORM_BOOLEANS.get(text) ?? text,
  };
}

export function bytesField(): Field {
  return {
    read(value) {
      if (isBytes(value)) return Buffer.from(value);
      const refusal = BASE64.refusalOf(value);
      if (refusal) return refusal;
      const text = value as string;
      return text.length % 4 === 0
        ? Buffer.from(text, 'base64')
        : new Refusal('Expected bytes in base64, with its padding.');
    },
    spellings: ({ base64 }) => [{ ...BASE64.schema, ...base64 }],
  };
}
