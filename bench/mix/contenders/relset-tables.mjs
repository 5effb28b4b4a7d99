import { t, table } from '@relset/sql-ast';

const companies = (name) =>
  table(name, {
    id: t.id(),
    company_name: t.text(),
    contact_name: t.text(),
    contact_title: t.text(),
    address: t.text(),
    city: t.text(),
    postal_code: t.text().nullable(),
    region: t.text().nullable(),
    country: t.text(),
    phone: t.text(),
  });
export const customers = companies('customers');
export const suppliers = companies('suppliers');
export const products = table('products', {
  id: t.id(),
  name: t.text(),
  quantity_per_unit: t.text(),
  unit_price: t.real(),
  units_in_stock: t.integer(),
  units_on_order: t.integer(),
  reorder_level: t.integer(),
  supplier_id: t.integer().references(() => suppliers.id),
});
export const orders = table('orders', {
  id: t.id(),
  order_date: t.date(),
  shipped_date: t.date().nullable(),
  freight: t.real(),
  ship_name: t.text(),
  ship_city: t.text(),
  ship_region: t.text().nullable(),
  ship_postal_code: t.text().nullable(),
  ship_country: t.text(),
  customer_id: t.integer().references(() => customers.id),
});
export const lines = table('order_lines', {
  id: t.id(),
  order_id: t.integer().references(() => orders.id),
  product_id: t.integer().references(() => products.id),
  unit_price: t.real(),
  quantity: t.integer(),
  discount: t.real(),
});
