/** Why a read is not cached. The README has a line on each. */
export type UncachedReason =
  | 'uncached'
  | 'current'
  | 'not-requested'
  | 'policy'
  | 'not-a-read'
  | 'volatile'
  | 'writing-function'
  | 'undeclared-tables'
  | 'no-tables'
  | 'temporary-table'
  | 'held-connection'
  | 'mixed-connections'
  | 'store-unavailable'
  | 'catalogue-unavailable';

/** What `explainCache` returns: where and for how many seconds a result would be kept, or why it would not be. */
export type CacheExplanation =
  | { readonly cacheable: true; readonly key: string; readonly ttl: number }
  | { readonly cacheable: false; readonly reason: UncachedReason; readonly message: string };

/** The decision that a read does not go through the cache. */
export interface Bypass {
  readonly reason: UncachedReason;
  readonly message: string;
  /** What becomes of it. A `fresh` read goes to the primary, so as not to fall behind the writes that have resolved. */
  readonly outcome: 'plain' | 'fresh' | 'error';
}

const MESSAGES: Readonly<Record<UncachedReason, string>> = {
  uncached: 'The dataset says uncached().',
  current: "The request's context asks for what is stored now, as a reload does.",
  'not-requested': 'The dataset does not say cached(), and there is no cacheByDefault.',
  policy: 'The dataset does not say cached(), and cacheByDefault does not choose it.',
  'not-a-read':
    'The statement does more than read rows: it locks, writes or explains, or is several statements.',
  volatile:
    'The result can change without a write, as with the clock or random numbers. Say cached() to cache it anyway.',
  'writing-function': 'The query calls a function that may write. If it only reads, say cached().',
  'undeclared-tables':
    'A cached raw query must declare the tables that it reads, as in cached({ tables: [albums] }).',
  'no-tables': 'The query reads none of your tables. Say cached() to cache it anyway.',
  'temporary-table': 'The query reads a temporary table, which other connections do not see.',
  'held-connection': 'A read inside transaction() or withConnection() goes to its connection.',
  'mixed-connections':
    "The pool's connections differ in their database, user or settings, or could not be asked.",
  'store-unavailable': 'The store has failed, or does not keep the versions of tables.',
  'catalogue-unavailable': "The database's catalogue could not be read.",
};

export function bypass(reason: UncachedReason, outcome: Bypass['outcome'] = 'plain'): Bypass {
  return { reason, message: MESSAGES[reason], outcome };
}

/** For a query that calls a function whose tables are not known. */
export function opaqueCall(name: string, outcome: Bypass['outcome']): Bypass {
  const message =
    `This cached query calls the function ${name}(), itself or through a view or policy, and the tables ` +
    'that it reads cannot be known. Declare them with cached({ tables }), or give an empty list if there are none.';
  return { reason: 'undeclared-tables', message, outcome };
}
