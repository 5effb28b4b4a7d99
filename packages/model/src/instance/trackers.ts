import type { DialectName } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  isBytes,
  isDate,
  isPlainObject,
  nodeOf,
  precisionOf,
  snapshot,
} from '@relset/sql-ast/plugin';
import { sameData } from './equality.js';

/** Remembers one column's values in a form that a later change in place cannot reach. */
export interface ChangeTracker {
  /** Whether values are kept as they are. */
  readonly plain: boolean;
  keep(value: unknown): unknown;
  /** The value that was kept, as a copy. */
  recall(kept: unknown): unknown;
  matches(kept: unknown, value: unknown): boolean;
}

const immutable: ChangeTracker = {
  plain: true,
  keep: (value) => value,
  recall: (kept) => kept,
  matches: (kept, value) => kept === value || Object.is(kept, value),
};

// A number takes a fraction of a Date's memory, and serves unless the Date remembers more than that.
const dates: ChangeTracker = {
  plain: false,
  keep: (value) => (isDate(value) ? (precisionOf(value) ? snapshot(value) : value.getTime()) : value),
  recall: (kept) => (typeof kept === 'number' ? new Date(kept) : copy(kept)),
  matches(kept, value) {
    if (!isDate(value)) return typeof value !== 'number' && kept === value;
    if (!Object.is(isDate(kept) ? kept.getTime() : kept, value.getTime())) return false;
    // A Date that came back through JSON or a form has lost its microseconds, and is no change.
    const finer = precisionOf(value)?.nanoseconds;
    return finer === undefined || finer === (isDate(kept) ? precisionOf(kept)!.nanoseconds : 0);
  },
};

const copies: ChangeTracker = { plain: false, keep: copy, recall: copy, matches: sameData };

function copy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy);
  if (isDate(value)) return snapshot(value);
  if (isBytes(value)) return Buffer.isBuffer(value) ? Buffer.from(value) : value.slice();
  if (!isPlainObject(value) || nodeOf(value)) return value;
  // Spreading makes own properties, so a key named __proto__ stays data.
  const result = { ...value };
  for (const key of Object.keys(result)) if (typeof result[key] === 'object') result[key] = copy(result[key]);
  return result;
}

/** An object of the user's own class cannot be copied, so a change in it shows only in what its codec writes. */
function coded(encode: (value: unknown) => unknown): ChangeTracker {
  const encoded = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || nodeOf(value)) return value;
    try {
      return copy(encode(value));
    } catch {
      // Validation may yet refuse the value, or a hook mend it. If not, the statement reports it.
      return value;
    }
  };
  return {
    plain: false,
    keep: (value) => (value === undefined ? value : [copy(value), encoded(value)]),
    recall: (kept) => copy((kept as unknown[] | undefined)?.[0]),
    matches: (kept, value) => sameData((kept as unknown[] | undefined)?.[1], encoded(value)),
  };
}

export function trackerFor(column: ColumnDefinition, dialect: DialectName): ChangeTracker {
  const { family, encode, element } = column;
  if (encode) return coded((value) => encode(value as never, dialect));
  if (element?.encode) {
    const each = (item: unknown): unknown => (item === null ? item : element.encode!(item as never, dialect));
    return coded((value) => (Array.isArray(value) ? value.map(each) : value));
  }
  if (family === 'timestamp') return column.asString ? immutable : dates;
  return ['json', 'array', 'bytes', 'custom', 'stored'].includes(family) ? copies : immutable;
}
