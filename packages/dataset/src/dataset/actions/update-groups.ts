import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '@relset/sql-ast';
import { nodeOf } from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import type { StoredColumns } from './assignments.js';
import { gives } from './computed-values.js';
import { groupRows, looseKey } from './row-groups.js';

export function hasExpression(row: Row): boolean {
  for (const property in row) if (typeof row[property] === 'object' && nodeOf(row[property])) return true;
  return false;
}

export function changedBy(row: Row, key: readonly string[]): string[] {
  return Object.keys(row).filter((property) => row[property] !== undefined && !key.includes(property));
}

/** Rows that set the same columns to plain values share a statement. One with an expression has its own. */
export function groupsOf(rows: readonly Row[], key: readonly string[], columnFor: StoredColumns): Row[][] {
  const shapeOf = (index: number): string => {
    const row = rows[index]!;
    let shape = '';
    for (const property of Object.keys(row)) {
      // A key that is no column is an error, even where its value is undefined.
      if (row[property] === undefined) columnFor(property);
      else if (!key.includes(property)) shape += `${property}\0`;
    }
    if (shape === '')
      throw new UsageError(`Row ${index + 1} of updateMany() has nothing to set besides its key.`);
    return hasExpression(row) ? String(index) : shape;
  };
  const partOf = (index: number, property: string): string | number => {
    const part = gives(rows[index]!, property) ? looseKey(rows[index]![property]) : undefined;
    if (part !== undefined) return part;
    throw new UsageError(
      `Row ${index + 1} of updateMany() needs a plain value for its key "${property}", other than null.`,
    );
  };
  // For each token its latest row, from which `earlier` leads to the others.
  const latest = new Map<unknown, number>();
  const earlier: (number | undefined)[] = [];
  const keysOf = (index: number): unknown[] => {
    const token =
      key.length === 1 ? partOf(index, key[0]!) : key.map((property) => partOf(index, property)).join('\0');
    earlier.push(latest.get(token));
    for (let other = earlier[index]; other !== undefined; other = earlier[other]) {
      if (key.every((property) => isSame(rows[other]![property], rows[index]![property])))
        throw new UsageError(
          `Rows ${other + 1} and ${index + 1} of updateMany() have the same ${key.join(' and ')}.`,
        );
    }
    latest.set(token, index);
    return [token];
  };
  return groupRows(rows.length, shapeOf, keysOf).map((group) => group.map((index) => rows[index]!));
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && isDeepStrictEqual(a, b));
}
