import type { ColumnState } from '@relset/schema/plugin';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { isMoment, isText, normalType, sizeOf } from '../column-types.js';

const INTEGER_BITS: Readonly<Record<string, number>> = { tiny: 8, small: 16, medium: 24, '': 32, big: 64 };
const LONG_BITS: Readonly<Record<string, number>> = { tiny: 8, '': 16, medium: 24, long: 32 };

/** The least and the greatest value of a type of whole numbers. */
function rangeOf(type: string): readonly [number, number] | undefined {
  const bits = INTEGER_BITS[/^(\w*)int\b/.exec(type)?.[1] ?? 'none'];
  if (bits === undefined) return undefined;
  return type.includes('unsigned') ? [0, 2 ** bits] : [-(2 ** (bits - 1)), 2 ** (bits - 1)];
}

/** The bytes that a type of text or bytes holds, with four for each character. */
function capacityOf(type: string): number | undefined {
  const bits = LONG_BITS[/^(\w*)(?:text|blob)$/.exec(type)?.[1] ?? 'none'];
  if (bits !== undefined) return 2 ** bits - 1;
  return /^(var)?(char|binary)/.test(type) ? sizeOf(type)! * (isText(type) ? 4 : 1) : undefined;
}

/** Whether a change of type keeps every value, for the types that only MySQL has. */
export function keepsValues(from: ColumnState, to: ColumnState): boolean | undefined {
  const [was, is] = [normalType(from.sqlType), normalType(to.sqlType)];
  if (is.startsWith('enum('))
    return from.type.values?.every((value) => to.type.values?.includes(value)) ?? false;
  // TIMESTAMP ends in 2038.
  if (is.startsWith('timestamp') && !was.startsWith('timestamp')) return false;
  if (isMoment(was) && isMoment(is)) return (sizeOf(is) ?? 0) >= (sizeOf(was) ?? 0);

  const [old, next] = [rangeOf(was), rangeOf(is)];
  if (old && next) return to.type.family !== 'boolean' && next[0] <= old[0] && next[1] >= old[1];
  if (is.includes('unsigned') && !was.includes('unsigned')) return false;
  if (was.startsWith('bigint unsigned') && is.startsWith('decimal')) return false;

  const [held, room] = [capacityOf(was), capacityOf(is)];
  if (room === undefined) return undefined;
  // CHAR drops trailing spaces, and BINARY adds zeros.
  if (/^(char|binary)/.test(is) && !(was.startsWith('char') && is.startsWith('char'))) return false;
  const isUnicode = (to.collation ?? TEXT_COLLATION).startsWith('utf8mb4') || to.collation === from.collation;
  if (held === undefined) return is === 'longtext' && isUnicode;
  // A text of one byte a character is the longest that TEXT holds.
  const needed = /text$/.test(was) && is.startsWith('varchar') ? held * 4 : held;
  return isText(was) === isText(is) && isUnicode && room >= needed;
}
