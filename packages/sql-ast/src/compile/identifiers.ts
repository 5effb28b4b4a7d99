import { defaultClauses } from '../dialects/clauses.js';
import type { Dialect } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { kindOf } from '../messages.js';

const MAX_KEPT = 4096;
const kept = new WeakMap<Dialect, Map<string, string>>();

/** Whether a database keeps a name whole. */
export function fitsName(dialect: Dialect, name: string): boolean {
  return name.length * 3 <= dialect.maxNameBytes || Buffer.byteLength(name) <= dialect.maxNameBytes;
}

/** A name in quotes. A name that the database would refuse or cut short is an error. */
export function quoteName(dialect: Dialect, name: string): string {
  let cache = kept.get(dialect);
  if (!cache) kept.set(dialect, (cache = new Map()));
  let quoted = cache.get(name);
  if (quoted !== undefined) return quoted;
  if (typeof name !== 'string') throw new UsageError(`A name in SQL must be text, but got ${kindOf(name)}.`);
  if (name === '' || /[\0\p{Surrogate}]/u.test(name)) {
    throw new UsageError(
      `${JSON.stringify(name)} cannot be a name: it is empty, or has a NUL or half a character.`,
    );
  }
  if (!fitsName(dialect, name)) {
    throw new UsageError(
      `The name "${name}" is longer than ${dialect.maxNameBytes} bytes, and ${dialect.title} would cut it short.`,
    );
  }
  quoted = (dialect.quote ?? defaultClauses.quote)(name);
  if (cache.size >= MAX_KEPT) cache.clear();
  cache.set(name, quoted);
  return quoted;
}

/** The quoted name of a table, with its schema if it has one. */
export function quoteTable(
  dialect: Dialect,
  table: { readonly schema?: string | undefined; readonly name: string },
): string {
  const name = quoteName(dialect, table.name);
  return table.schema === undefined ? name : `${quoteName(dialect, table.schema)}.${name}`;
}

/** Throws for names that a subquery would lose. SQLite renames `true`, and gives the first of `a` and `A` for both. */
export function checkNames(dialect: Dialect, names: readonly (string | undefined)[]): void {
  if (!dialect.foldsNames) return;
  const seen = new Map<string, string>();
  for (const name of names) {
    if (name === undefined) continue;
    const folded = name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    if (folded === 'true' || folded === 'false')
      throw new UsageError(`${dialect.title} cannot name a column of a subquery "${name}". Rename it.`);
    const other = seen.get(folded) ?? name;
    if (other !== name) {
      throw new UsageError(
        `"${other}" and "${name}" are one name to ${dialect.title} in a subquery. Rename one.`,
      );
    }
    seen.set(folded, name);
  }
}
