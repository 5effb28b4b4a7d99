import { markOf, MATCHER, NODE } from '../marks.js';
import { kindOf } from '../messages.js';
import { digitsRead, STAND_IN } from './json-numbers.js';
import { Misfit } from './misfit.js';

const JSON_NULL: unique symbol = Symbol.for('relset.jsonNull');

const STAND_INS = new RegExp(`"${STAND_IN}([^"]+)"`, 'g');

/** The type of `jsonNull`. */
export type JsonNull = typeof JSON_NULL;

/** JSON's own null, for a JSON column in which `null` means SQL NULL. It reads back as `null`. */
export const jsonNull: JsonNull = JSON_NULL;

/** JSON text that reads back as the value. What JSON.stringify would silently change is refused. */
export function jsonText(value: unknown): string {
  if (value === jsonNull) return 'null';
  try {
    const text = JSON.stringify(value, refuseLoss);
    return text.includes(STAND_IN) ? text.replace(STAND_INS, '$1') : text;
  } catch (error) {
    if (error instanceof Misfit) throw error;
    // The engine's message for a cycle lists keys of the value.
    throw new Misfit('the value cannot be written as JSON, since it is circular or too deep');
  }
}

function refuseLoss(this: object, key: string, value: unknown): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number': {
      const digits = digitsRead(this, key, value);
      if (digits !== undefined) return STAND_IN + digits;
      if (Number.isFinite(value)) return value;
      break;
    }
    case 'bigint':
      if (!Number.isSafeInteger(Number(value))) return STAND_IN + String(value);
      throw new Misfit('JSON cannot hold a bigint below 2^53, which would read back as a number');
    case 'undefined':
      if (!Array.isArray(this)) return value;
      break;
    case 'object':
      if (markOf(value, NODE) || markOf(value, MATCHER))
        throw new Misfit('JSON cannot hold an SQL expression');
      if (value === null || Array.isArray(value)) return value;
      if (Object.prototype.toString.call(value) === '[object Object]') return value;
      throw new Misfit(`JSON cannot hold a ${value.constructor.name}`);
    case 'symbol':
      if (value === jsonNull) return null;
  }
  throw new Misfit(`JSON cannot hold ${kindOf(value)}`);
}
