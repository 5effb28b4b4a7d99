/**
 * The databases, by the names of their dialects. A database's package adds its own.
 *
 * @example declare module '@relset/sql-ast' { interface Dialects { duckdb: true } }
 */
export interface Dialects {
  postgres: true;
  sqlite: true;
}
