import { mysql } from '@relset/adapter-mysql';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { fullText } from '@relset/pg-extensions';
import { combine, many, one } from '@relset/plugin-combine';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { count, gt, placeholder, sql, sum } from '@relset/sql-ast';
import { POOL } from '../../contenders/inputs.mjs';
import { PAGE, serving } from '../requests.mjs';
import { customers, lines, orders, products, suppliers } from './relset-tables.mjs';

/** The datasets that the requests start from, for `eager` or `eagerGraph`. Their rows are model instances. */
function withModels(db, loader) {
  class Customer extends model(db, customers) {}
  class Supplier extends model(db, suppliers) {}
  class Product extends model(db, products).use(associations()) {
    get associations() {
      return { supplier: manyToOne(Supplier) };
    }
  }
  class Line extends model(db, lines).use(associations()) {
    get associations() {
      return { product: manyToOne(Product) };
    }
  }
  class Order extends model(db, orders).use(associations()) {
    get associations() {
      return { lines: oneToMany(Line, { order: ['id'] }) };
    }
  }
  return {
    customers: () => Customer.query(),
    products: () => Product.query(),
    productsWithSupplier: () => Product.query()[loader]({ supplier: true }),
    ordersWithLines: () => Order.query()[loader]({ lines: { product: true } }),
  };
}

/** The same for `combine`, whose rows are plain objects. */
function withCombine(db) {
  return {
    customers: () => db.from(customers),
    products: () => db.from(products),
    productsWithSupplier: () =>
      db.from(products).combine({ supplier: one(db.from(suppliers), { supplier_id: 'id' }) }),
    ordersWithLines() {
      const product = one(db.from(products), { product_id: 'id' });
      return db
        .from(orders)
        .combine({ lines: many(db.from(lines).order('id').combine({ product }), { id: 'order_id' }) });
    },
  };
}

const MATCHING = {
  postgres: (word) => fullText(products.name).matches(word),
  sqlite: (word) => sql`${products.id} in (select rowid from products_search where name match ${word})`,
  mysql: (word) => sql`match (${products.name}) against (${word} in boolean mode)`,
};

export default function ({ database, url, loader, prepared, pipeline }) {
  const db =
    database === 'postgres'
      ? connect(postgres({ url, max: POOL, pipeline })).use(statementCache())
      : connect(database === 'mysql' ? mysql({ url, max: POOL }) : sqlite(url));
  const from = loader === 'combine' ? withCombine(db.use(combine())) : withModels(db, loader);

  /** A query that is built on each call, or else prepared once with a placeholder. */
  function statement(action, build) {
    if (!prepared) return (value) => action(build(value));
    const run = build(placeholder('value')).prepare(action);
    return (value) => run({ value });
  }
  const first = (dataset) => dataset.first();
  const all = (dataset) => dataset.all();

  return serving({
    byKey: statement(first, (id) => from.customers().where({ id })),
    search: statement(all, (word) => from.products().where(MATCHING[database](word)).order('id')),
    withParent: statement(first, (id) => from.productsWithSupplier().where({ id })),
    totals: statement(first, (id) =>
      db
        .from(orders)
        .leftJoin(lines, { order_id: orders.id })
        .where({ id })
        .group('id')
        .select('id', 'shipped_date', 'ship_name', 'ship_city', 'ship_country', {
          line_count: count(lines.id),
          quantity: sum(lines.quantity),
          total: sum(lines.unit_price.times(lines.quantity)),
        }),
    ),
    order: statement(first, (id) => from.ordersWithLines().where({ id })),
    page: statement(all, (id) =>
      from
        .customers()
        .where({ id: gt(id) })
        .order('id')
        .limit(PAGE),
    ),
  });
}
