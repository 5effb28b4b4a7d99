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
  const firstWith = new Map<string, number[]>();
  const keysOf = (index: number): string[] => {
    const row = rows[index]!;
    let token = '';
    for (const property of key) {
      const part = gives(row, property) ? looseKey(row[property]) : undefined;
      if (part === undefined)
        throw new UsageError(
          `Row ${index + 1} of updateMany() needs a plain value for its key "${property}", other than null.`,
        );
      token += `${part}\0`;
    }
    const alike = firstWith.get(token);
    const same = alike?.find((other) =>
      key.every((property) => isSame(rows[other]![property], row[property])),
    );
    if (same !== undefined)
      throw new UsageError(
        `Rows ${same + 1} and ${index + 1} of updateMany() have the same ${key.join(' and ')}.`,
      );
    if (alike) alike.push(index);
    else firstWith.set(token, [index]);
    return [token];
  };
  return groupRows(rows.length, shapeOf, keysOf).map((group) => group.map((index) => rows[index]!));
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && isDeepStrictEqual(a, b));
}
