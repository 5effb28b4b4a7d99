import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaPg } from '@prisma/adapter-pg';
import { POOL } from '../../contenders/inputs.mjs';
import { PAGE, serving } from '../requests.mjs';
import { generateClient } from './prisma-client.mjs';

export default async function ({ database, url }) {
  const PrismaClient = await generateClient(database);
  // With names, PostgreSQL prepares each statement once, as it does under Relset's statement cache.
  const names = new Map();
  const statementNameGenerator = ({ sql }) => names.get(sql) ?? names.set(sql, `p${names.size}`).get(sql);
  const prisma = new PrismaClient({
    adapter:
      database === 'postgres'
        ? new PrismaPg({ connectionString: url, max: POOL }, { statementNameGenerator })
        : new PrismaBetterSqlite3({ url: `file:${url}` }),
  });
  const orderBy = { id: 'asc' };

  return serving({
    byKey: (id) => prisma.customers.findUnique({ where: { id } }),
    // Prisma's own search is for PostgreSQL alone, and its SQL cannot use an index.
    search:
      database === 'postgres'
        ? (word) => prisma.$queryRaw`select * from products
            where to_tsvector('simple', coalesce(name, '')) @@ websearch_to_tsquery('simple', ${word}) order by id`
        : (word) => prisma.$queryRaw`select * from products
            where id in (select rowid from products_search where name match ${word}) order by id`,
    withParent: (id) => prisma.products.findUnique({ where: { id }, include: { supplier: true } }),
    // Prisma cannot sum a product of columns, so the program does.
    async totals(id) {
      const { lines, ...order } = await prisma.orders.findUnique({
        where: { id },
        select: {
          id: true,
          shipped_date: true,
          ship_name: true,
          ship_city: true,
          ship_country: true,
          lines: { select: { quantity: true, unit_price: true } },
        },
      });
      order.line_count = lines.length;
      order.quantity = lines.reduce((sum, line) => sum + line.quantity, 0);
      order.total = lines.reduce((sum, line) => sum + line.unit_price * line.quantity, 0);
      return order;
    },
    order: (id) =>
      prisma.orders.findUnique({
        where: { id },
        include: { lines: { orderBy, include: { product: true } } },
      }),
    page: (id) => prisma.customers.findMany({ where: { id: { gt: id } }, orderBy, take: PAGE }),
  });
}
