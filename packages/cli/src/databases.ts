/**
 * The schemes of Relset's own adapters for servers and files. Each lists its adapters, the first choice first, and the
 * driver to install with that one.
 */
export const ALIASES: ReadonlyMap<string, { readonly adapters: readonly string[]; readonly driver: string }> =
  new Map([
    ['postgres', { adapters: ['pg'], driver: 'pg' }],
    ['postgresql', { adapters: ['pg'], driver: 'pg' }],
    ['mysql', { adapters: ['mysql'], driver: 'mysql2' }],
    ['sqlite', { adapters: ['sqlite', 'node-sqlite'], driver: 'better-sqlite3' }],
    ['file', { adapters: ['sqlite', 'node-sqlite'], driver: 'better-sqlite3' }],
  ]);

/** The scheme that the ending of a plain path implies. */
export function schemeOfPath(path: string): string | undefined {
  return /\.(db|sqlite3?)(\?|$)/i.test(path) ? 'sqlite' : undefined;
}

/** The usual URLs, for the help and for errors. */
export const URL_FORMS = 'postgres://USER@HOST/DATABASE, mysql://USER@HOST/DATABASE or sqlite:PATH';
