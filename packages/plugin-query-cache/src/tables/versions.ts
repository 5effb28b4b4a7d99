/**
 * The keys of versions. A table goes by its bare name in lower case, with no schema, user or address: processes may
 * spell one table in many ways, and to mistake two tables for one costs only misses.
 */

/** What happened to a table's rows. Every write is a `write`; the other two can also set off foreign-key actions. */
export type Change = 'write' | 'update' | 'delete';

export const EVERY_CHANGE: readonly Change[] = ['write', 'update', 'delete'];

/** The version that every entry depends on. A catalogue is good for one value of it. */
export const EVERYTHING = '#all';

export function fold(name: string): string {
  return name.toLowerCase();
}

export function versionKey(table: string, change: Change): string {
  return `#${change[0]}:${fold(table)}`;
}

/** The key that a rollback changes in place of a write's own. Only reads of nontransactional tables depend on it. */
export function rolledBackKey(key: string): string {
  return key === EVERYTHING ? key : `#r:${key.slice(3)}`;
}

/** The keys for a write of which only the tables are known. */
export function keysOfTables(tables: readonly string[]): string[] {
  return tables.flatMap((table) => EVERY_CHANGE.map((change) => versionKey(table, change)));
}

/** The tables that some keys stand for, or null for all. */
export function tablesOfKeys(keys: readonly string[]): string[] | null {
  return keys.includes(EVERYTHING) ? null : [...new Set(keys.map((key) => key.slice(3)))];
}
