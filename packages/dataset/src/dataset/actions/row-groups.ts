import { isBytes, isDate, nodeOf } from '@relset/sql-ast/plugin';

const DECIMAL = /^-?(\d*\.\d*|\d{1,15})$/;
const ASCII = /^[ -~]*$/;

/**
 * Splits rows into the groups that one statement each can write, as positions. Rows of one `shape` share a group, but
 * no row passes or joins an earlier one that has one of its `keys`: a statement cannot change a stored row twice.
 */
export function groupRows(
  count: number,
  shape: (index: number) => string,
  keys: (index: number) => readonly unknown[],
): number[][] {
  const groups: number[][] = [];
  const open = new Map<string, number[]>();
  const seen = new Set<unknown>();
  for (let index = 0; index < count; index++) {
    const own = keys(index);
    if (own.some((key) => seen.has(key))) {
      seen.clear();
      open.clear();
    }
    for (const key of own) seen.add(key);
    const name = shape(index);
    let group = open.get(name);
    if (!group) {
      open.set(name, (group = []));
      groups.push(group);
    }
    group.push(index);
  }
  return groups;
}

/**
 * A token that is the same for values that a database may take for equal, whatever the column's collation or type. It
 * is also the same for some that differ, which costs only a statement. Undefined for NULL and for an expression.
 */
export function looseKey(value: unknown): string | number | undefined {
  if (typeof value === 'string') {
    if (DECIMAL.test(value)) return Number(value);
    return (ASCII.test(value) ? value : value.normalize('NFKD').replace(/\p{M}/gu, '')).toUpperCase().trim();
  }
  if (value === null || value === undefined || nodeOf(value)) return undefined;
  if (typeof value !== 'object')
    return Number.isFinite(value) && Math.abs(value as number) < 1e15
      ? (value as number)
      : looseKey(String(value));
  if (isDate(value)) return String(value.getTime());
  if (isBytes(value)) return value.join();
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}
