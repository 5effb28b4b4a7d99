import { DRIVERS } from '../../contenders/drivers.mjs';
import { serving } from '../requests.mjs';

// The joins are written and taken apart by hand. Columns whose names would clash have an alias.

const productOf = (row, id, unit_price) => ({
  id,
  name: row.name,
  quantity_per_unit: row.quantity_per_unit,
  unit_price,
  units_in_stock: row.units_in_stock,
  units_on_order: row.units_on_order,
  reorder_level: row.reorder_level,
  supplier_id: row.supplier_id,
});

const supplierOf = (row) => ({
  id: row.supplier_id,
  company_name: row.company_name,
  contact_name: row.contact_name,
  contact_title: row.contact_title,
  address: row.address,
  city: row.city,
  postal_code: row.postal_code,
  region: row.region,
  country: row.country,
  phone: row.phone,
});

const lineOf = (row) => ({
  id: row.line_id,
  order_id: row.id,
  product_id: row.product_id,
  unit_price: row.line_price,
  quantity: row.quantity,
  discount: row.discount,
  product: productOf(row, row.product_id, row.unit_price),
});

const orderOf = (row, lines) => ({
  id: row.id,
  order_date: row.order_date,
  shipped_date: row.shipped_date,
  freight: row.freight,
  ship_name: row.ship_name,
  ship_city: row.ship_city,
  ship_region: row.ship_region,
  ship_postal_code: row.ship_postal_code,
  ship_country: row.ship_country,
  customer_id: row.customer_id,
  lines,
});

export default async function ({ database, url }) {
  const sql = await DRIVERS[database === 'postgres' ? 'postgres' : 'better-sqlite3'](url);
  return serving({
    byKey: async (id) => (await sql`select * from customers where id = ${id}`)[0],
    search:
      database === 'postgres'
        ? (word) => sql`select * from products
            where to_tsvector('simple', coalesce(name, '')) @@ websearch_to_tsquery('simple', ${word}) order by id`
        : (word) => sql`select * from products
            where id in (select rowid from products_search where name match ${word}) order by id`,
    async withParent(id) {
      const [row] = await sql`
        select p.*, company_name, contact_name, contact_title, address, city, postal_code, region, country, phone
        from products p left join suppliers s on s.id = p.supplier_id where p.id = ${id}`;
      const product = productOf(row, row.id, row.unit_price);
      product.supplier = supplierOf(row);
      return product;
    },
    async totals(id) {
      const [row] = await sql`
        select o.id, shipped_date, ship_name, ship_city, ship_country, cast(count(l.id) as integer) as line_count,
          cast(sum(quantity) as integer) as quantity, sum(unit_price * quantity) as total
        from orders o left join order_lines l on l.order_id = o.id where o.id = ${id} group by o.id`;
      return row;
    },
    async order(id) {
      const rows = await sql`
        select o.*, l.id as line_id, product_id, l.unit_price as line_price, quantity, discount,
          name, quantity_per_unit, p.unit_price, units_in_stock, units_on_order, reorder_level, supplier_id
        from orders o left join order_lines l on l.order_id = o.id left join products p on p.id = l.product_id
        where o.id = ${id} order by l.id`;
      return orderOf(rows[0], rows[0].line_id === null ? [] : rows.map(lineOf));
    },
    page: (id) => sql`select * from customers where id > ${id} order by id limit 50`,
  });
}
