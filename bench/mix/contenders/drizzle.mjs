import { count, eq, sql, sum } from 'drizzle-orm';
import { open } from '../../contenders/drizzle-connection.mjs';
import { PAGE, serving } from '../requests.mjs';
import { define } from './drizzle-tables.mjs';

const MATCHING = {
  postgres: ({ name }, word) =>
    sql`to_tsvector('simple', coalesce(${name}, '')) @@ websearch_to_tsquery('simple', ${word})`,
  sqlite: ({ id }, word) => sql`${id} in (select rowid from products_search where name match ${word})`,
  mysql: ({ name }, word) => sql`match (${name}) against (${word} in boolean mode)`,
};

export default async function (settings) {
  const { tables, relations } = await define(settings.database);
  const { db, statement } = await open(settings, relations);
  const { orders, lines } = tables;
  const orderBy = { id: 'asc' };
  const totals = statement('totals', (id) =>
    db
      .select({
        id: orders.id,
        shipped_date: orders.shipped_date,
        ship_name: orders.ship_name,
        ship_city: orders.ship_city,
        ship_country: orders.ship_country,
        line_count: count(lines.id),
        quantity: sum(lines.quantity).mapWith(Number),
        total: sum(sql`${lines.unit_price} * ${lines.quantity}`).mapWith(Number),
      })
      .from(orders)
      .leftJoin(lines, eq(lines.order_id, orders.id))
      .where(eq(orders.id, id))
      .groupBy(orders.id),
  );

  return serving({
    byKey: statement('byKey', (id) => db.query.customers.findFirst({ where: { id: { eq: id } } })),
    search: statement('search', (word) =>
      db.query.products.findMany({
        where: { RAW: (table) => MATCHING[settings.database](table, word) },
        orderBy,
      }),
    ),
    withParent: statement('withParent', (id) =>
      db.query.products.findFirst({ where: { id: { eq: id } }, with: { supplier: true } }),
    ),
    totals: async (id) => (await totals(id))[0],
    order: statement('order', (id) =>
      db.query.orders.findFirst({
        where: { id: { eq: id } },
        with: { lines: { orderBy, with: { product: true } } },
      }),
    ),
    page: statement('page', (id) =>
      db.query.customers.findMany({ where: { id: { gt: id } }, orderBy, limit: PAGE }),
    ),
  });
}
