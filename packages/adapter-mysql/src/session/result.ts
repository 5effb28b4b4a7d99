import type { Query, Result } from '@relset/dataset/adapter';
import { decodeRows } from '../values/rows.js';
import type { Answer } from './link.js';

const CHANGES = new Set(['insert', 'update', 'delete', 'replace', 'with', 'load', 'call']);

export function changedRows({ header }: Answer, verb: string): number {
  if (!header || !CHANGES.has(verb)) return 0;
  // On a pool without the flag FOUND_ROWS, the count leaves out the rows that already had their values.
  return Number(/^Rows matched: (\d+)/.exec(header.info)?.[1] ?? header.affectedRows);
}

/** The driver reads it with a sign. */
export function generatedKey({ header }: Answer): bigint | null {
  return header?.insertId ? BigInt.asUintN(64, BigInt(header.insertId)) : null;
}

export function resultOf(answer: Answer, { shape, stored: wanted }: Query, verb: string): Result {
  const count = answer.fields ? answer.rows.length : changedRows(answer, verb);
  if (!shape && !wanted) return { rows: [], count, generatedKey: generatedKey(answer) };
  const stored = { fields: answer.fields ?? [], rows: answer.rows };
  if (!wanted) return { rows: decodeRows(stored, shape!), count };
  return { rows: [], count, stored };
}
