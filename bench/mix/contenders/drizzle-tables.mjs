import { defineRelations } from 'drizzle-orm';

export async function define(database) {
  const core = await import(`drizzle-orm/${database === 'postgres' ? 'pg' : database}-core`);
  const { integer = core.int, text, doublePrecision: real = core.double ?? core.real } = core;
  const date = () => core.date?.({ mode: 'string' }) ?? text();
  const table = (name, columns) =>
    (core.pgTable ?? core.mysqlTable ?? core.sqliteTable)(name, { id: integer().primaryKey(), ...columns });
  const companies = (name) =>
    table(name, {
      company_name: text(),
      contact_name: text(),
      contact_title: text(),
      address: text(),
      city: text(),
      postal_code: text(),
      region: text(),
      country: text(),
      phone: text(),
    });
  const tables = {
    customers: companies('customers'),
    suppliers: companies('suppliers'),
    products: table('products', {
      name: text(),
      quantity_per_unit: text(),
      unit_price: real(),
      units_in_stock: integer(),
      units_on_order: integer(),
      reorder_level: integer(),
      supplier_id: integer(),
    }),
    orders: table('orders', {
      order_date: date(),
      shipped_date: date(),
      freight: real(),
      ship_name: text(),
      ship_city: text(),
      ship_region: text(),
      ship_postal_code: text(),
      ship_country: text(),
      customer_id: integer(),
    }),
    lines: table('order_lines', {
      order_id: integer(),
      product_id: integer(),
      unit_price: real(),
      quantity: integer(),
      discount: real(),
    }),
  };
  const relations = defineRelations(tables, (r) => ({
    products: { supplier: r.one.suppliers({ from: r.products.supplier_id, to: r.suppliers.id }) },
    orders: { lines: r.many.lines({ from: r.orders.id, to: r.lines.order_id }) },
    lines: { product: r.one.products({ from: r.lines.product_id, to: r.products.id }) },
  }));
  return { tables, relations };
}
