import { times } from '../random.mjs';
import { CUSTOMERS, ORDERS, PRODUCTS, productWord } from './data.mjs';

export const PAGE = 50;

const idBelow = (count) => (n) => 1 + ((n * 37 + Math.floor(n / 100)) % count);

/** Each kind of request, with its share in percent and the input of call number `n`. */
const KINDS = {
  /** A customer. */
  byKey: { share: 12, input: idBelow(CUSTOMERS) },
  /** The products that have a word in their names, by id. */
  search: { share: 13, input: (n) => productWord(idBelow(1000)(n)) },
  /** A product with its `supplier`. */
  withParent: { share: 25, input: idBelow(PRODUCTS) },
  /** Some columns of an order, with the `line_count`, `quantity` and `total` of its lines. */
  totals: { share: 23, input: idBelow(ORDERS) },
  /** An order with its `lines` by id, each with its `product`. */
  order: { share: 23, input: idBelow(ORDERS) },
  /** The customers that follow an id. */
  page: { share: 4, input: idBelow(CUSTOMERS - PAGE) },
};

/** The kinds of 100 calls in a row. Each is spread evenly, so that a short round has the same mix as a long one. */
const SCHEDULE = Object.entries(KINDS)
  .flatMap(([kind, { share }]) => times(share, (n) => ({ kind, place: (n - 0.5) / share })))
  .sort((a, b) => a.place - b.place)
  .map(({ kind }) => kind);

/** The work of a contender that has a function for each kind of request. An answer ends as JSON text. */
export function serving(handlers) {
  const work = (kindOf) => {
    const run = async (n) => JSON.stringify(await handlers[kindOf(n)](KINDS[kindOf(n)].input(n)));
    // All at once, so that an answer which reaches the wrong caller shows.
    const data = async () => (await Promise.all(times(SCHEDULE.length, run))).map((text) => JSON.parse(text));
    return { run, data };
  };
  const mix = work((n) => SCHEDULE[n % SCHEDULE.length]);
  return { mix32: mix, mix, withParent: work(() => 'withParent'), order: work(() => 'order') };
}
