import { events, TRACKS } from '../data.mjs';

export const POOL = 10;

/** The inputs of call number `n`, the same for every contender. */
export const trackId = (n) => 1 + ((n * 37) % TRACKS);
export const pageStart = (n) => (n * 37) % (TRACKS - 50);

/** The work of reading by key, one at a time and many at once. SQLite has one connection, and so no "at once". */
export function keyed(database, find) {
  const byKey = (n) => find(trackId(n));
  return database === 'postgres' ? { byKey, concurrent: byKey } : { byKey };
}

/** The insert. `query` runs SQL text and gives rows. */
export function inserting(database, query, insert, count = 100_000) {
  let rows;
  const check = 'select count(*) as n, sum(amount) as amount, sum(length(note)) as notes from events';
  return {
    before: () => (
      (rows ??= events(count)),
      query(database === 'postgres' ? 'truncate events' : 'delete from events', false)
    ),
    run: () => insert(rows),
    data: async () => Object.values((await query(check, true))[0]).map(Number),
  };
}

/** The work of building a query, whose data is the values that it binds. */
export function compiling(run, values) {
  return { run, data: (result) => values(result).slice(0, 2) };
}
