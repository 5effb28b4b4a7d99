import type { Family, ValueType } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { decoder } from '../values/decoders.js';
import { narrow } from '../values/integers.js';

const types = new LRUCache<string, ValueType>({ max: 200 });

/** The type that the dialect described: by its family alone, or in JSON. */
export function described(text: string): ValueType {
  let type = types.get(text);
  if (!type)
    types.set(text, (type = text[0] === '{' ? (JSON.parse(text) as ValueType) : { family: text as Family }));
  return type;
}

/** The type of a stored value of which nothing else is known. */
export function storedType(stored: unknown): ValueType {
  if (typeof stored === 'object') return described('bytes');
  return described(typeof stored === 'string' ? 'text' : typeof stored === 'bigint' ? 'bigint' : 'real');
}

/** The JavaScript value of an operand that is not NULL. */
export function read(stored: unknown, type: ValueType): unknown {
  const value = typeof stored === 'bigint' ? narrow(stored) : stored;
  const decode = decoder(type.family === 'integer' ? described('bigint') : type, 'an operand');
  return decode ? decode(value as never) : value;
}
