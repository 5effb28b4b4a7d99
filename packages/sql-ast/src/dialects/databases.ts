/**
 * The databases, by the names of their dialects. A database's package adds its own.
 *
 * @example declare module '@relset/sql-ast' { interface Dialects { duckdb: true } }
 */
export interface Dialects {
  postgres: true;
  sqlite: true;
}

/** The name of a database. */
export type DialectName = keyof Dialects;

/** The names of the built-in dialects, by what users are likely to write for them. */
export const BUILT_IN_NAMES: ReadonlyMap<string, DialectName> = new Map([
  ...['postgres', 'postgresql', 'pg', 'pglite'].map((name) => [name, 'postgres'] as const),
  ...['sqlite', 'sqlite3', 'node-sqlite', 'nodesqlite'].map((name) => [name, 'sqlite'] as const),
]);

/** The type of JSON that is kept as text, where a database has a second type beside its usual one. */
export const PLAIN_JSON = { postgres: 'json' } as const;
