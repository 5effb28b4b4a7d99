import { check, gte, now, primaryKey, t, table } from '@relset/sql-ast';

export const artists = table('artists', { id: t.id(), name: t.text().unique() });

export const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t
      .integer()
      .references(() => artists.id, { onDelete: 'cascade' })
      .index(),
    title: t.text(),
    price: t.decimal({ precision: 6, scale: 2 }),
    stock: t.integer().default(0),
  },
  { naming: 'snake_case', constraints: () => [check({ stock: gte(0) }, { name: 'in_stock' })] },
);

export const orders = table(
  'orders',
  { id: t.id(), customer: t.text(), placedAt: t.timestamp().default(now()) },
  { naming: 'snake_case' },
);

export const orderLines = table(
  'order_lines',
  {
    orderId: t.integer().references(() => orders.id),
    albumId: t.integer().references(() => albums.id),
    quantity: t.integer(),
  },
  { naming: 'snake_case', constraints: (c) => [primaryKey([c.orderId, c.albumId])] },
);
