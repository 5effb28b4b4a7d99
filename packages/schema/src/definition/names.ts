import { createHash } from 'node:crypto';
import { UsageError } from '@relset/sql-ast';
import { type Dialect, sourceOf, type TableNode } from '@relset/sql-ast/plugin';

/** The lowest limit of any database. All get the same names, so that a migration can refer to them on each. */
const MAX_BYTES = 63;

/**
 * The name `table_parts_suffix`. Past 63 bytes it is cut, and a hash of the whole keeps it apart from others.
 *
 * @example defaultName('albums', ['title'], 'index') // albums_title_index
 */
export function defaultName(table: string, parts: readonly string[], suffix: string): string {
  const stem = [table, ...parts].join('_');
  if (Buffer.byteLength(`${stem}_${suffix}`) <= MAX_BYTES) return `${stem}_${suffix}`;
  const ending = `_${shortHash(JSON.stringify([table, ...parts]))}_${suffix}`;
  let start = '';
  for (const character of stem) {
    if (Buffer.byteLength(start + character + ending) > MAX_BYTES) break;
    start += character;
  }
  return start + ending;
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

/** A name as a database compares it that ignores the case of ASCII letters alone. */
export function fold(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function isSameName({ foldsNames }: Dialect, a: string | null, b: string): boolean {
  return a !== null && (foldsNames ? fold(a) === fold(b) : a === b);
}

/** The node of a table's definition, model or name. `call` is for the error about anything else. */
export function relationOf(call: string, relation: unknown): TableNode {
  const source = sourceOf(relation);
  if (source.kind === 'table') return source;
  throw new UsageError(`${call}() takes a table or its name, not a query.`);
}
