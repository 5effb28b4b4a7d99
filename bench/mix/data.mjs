// A shop in the shape of Northwind.
import { generator, times } from '../random.mjs';

export const CUSTOMERS = 5000;
export const PRODUCTS = 5000;
export const ORDERS = 10_000;
const SUPPLIERS = 500;
const LINES = 6;

const SYLLABLES = 'ba ko mi ru te sa lo ne vi du'.split(' ');
/** One of 1,000 words. Each is in the names of exactly 10 products. */
export const productWord = (n) => [...String(1000 + (n % 1000)).slice(1)].map((d) => SYLLABLES[d]).join('');

/** The indexes for the full-text search in the names of products. */
export const SEARCH_INDEX = {
  postgres: `create index products_search on products using gin (to_tsvector('simple', coalesce(name, '')))`,
  mysql: 'create fulltext index products_search on products (name)',
  sqlite: `create virtual table products_search using fts5 (name, content = products, content_rowid = id);
    insert into products_search (products_search) values ('rebuild')`,
};

/** Each table as its name, columns, rows and indexed column. */
export function tables() {
  const { below, words } = generator(3);
  const day = (n) => new Date(Date.UTC(2020, 0, n)).toISOString().slice(0, 10);
  // Quarters are exact in binary, so a sum does not depend on the order of its terms.
  const price = () => (4 + below(400)) / 4;
  const company = `id integer primary key, company_name text not null, contact_name text not null,
    contact_title text not null, address text not null, city text not null, postal_code text, region text,
    country text not null, phone text not null`;
  const companies = (count) =>
    times(count, (id) => [
      id,
      words(3),
      words(2),
      words(2),
      `${1 + below(200)} ${words(2)}`,
      words(1),
      String(10_000 + below(90_000)),
      below(3) ? words(1) : null,
      words(1),
      `555-${1000 + below(9000)}`,
    ]);
  return [
    ['customers', company, companies(CUSTOMERS)],
    ['suppliers', company, companies(SUPPLIERS)],
    [
      'products',
      `id integer primary key, name text not null, quantity_per_unit text not null,
       unit_price double precision not null, units_in_stock integer not null, units_on_order integer not null,
       reorder_level integer not null, supplier_id integer not null references suppliers`,
      times(PRODUCTS, (id) => [
        id,
        `${productWord(id)} ${productWord(id * 7 + 1)} ${words(1)}`,
        `${1 + below(48)} ${words(1)}`,
        price(),
        below(125),
        below(100),
        below(30),
        1 + below(SUPPLIERS),
      ]),
      'supplier_id',
    ],
    [
      'orders',
      `id integer primary key, order_date date not null, shipped_date date, freight double precision not null,
       ship_name text not null, ship_city text not null, ship_region text, ship_postal_code text,
       ship_country text not null, customer_id integer not null references customers`,
      times(ORDERS, (id) => [
        id,
        day(id % 1500),
        below(10) ? day((id % 1500) + below(20)) : null,
        price(),
        words(3),
        words(1),
        below(3) ? words(1) : null,
        String(10_000 + below(90_000)),
        words(1),
        1 + below(CUSTOMERS),
      ]),
      'customer_id',
    ],
    [
      'order_lines',
      `id integer primary key, order_id integer not null references orders,
       product_id integer not null references products, unit_price double precision not null,
       quantity integer not null, discount double precision not null`,
      times(ORDERS * LINES, (id) => [
        id,
        Math.ceil(id / LINES),
        1 + below(PRODUCTS),
        price(),
        1 + below(60),
        below(2) / 4,
      ]),
      'order_id',
    ],
  ];
}
