import { isPlainObject, parseJson, valueTypes } from '@relset/sql-ast/plugin';
import { Refusal } from '../refusal.js';
import { type Field, type Place, stored } from './field.js';
import { textField } from './scalars.js';

/** Databases and JavaScript's own JSON functions recurse, and each gives up at some depth beyond this. */
const MOST_LEVELS = 500;

export function jsonField(place: Place): Field {
  const text = textField({ ...place, type: valueTypes.text });

  /** Checks strings and keys as text. In the document's own text, an escape hides what a database may refuse. */
  function checkMembers(value: unknown, level: number): unknown {
    if (typeof value === 'string') return text.read(value);
    if (!Array.isArray(value) && !isPlainObject(value)) return value;
    if (level === MOST_LEVELS) return new Refusal(`The JSON is nested more than ${MOST_LEVELS} levels deep.`);
    const refusal = new Refusal();
    for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (refusal.full) break;
      refusal.note(key, checkMembers(key, level));
      refusal.note(key, checkMembers(member, level + 1));
    }
    return refusal.or(value);
  }

  return {
    // Where SQL's NULL is not allowed, null is JSON's own.
    nullable: true,
    read(value) {
      const checked = checkMembers(value, 0);
      // The result is parsed anew, so it is plain data whatever came in.
      return checked instanceof Refusal ? checked : stored(place, value, (json: string) => parseJson(json));
    },
    spellings: () => [{}],
    fromForm(json) {
      try {
        return parseJson(json);
      } catch {
        return new Refusal('Expected JSON.');
      }
    },
  };
}
