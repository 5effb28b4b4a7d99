import { CheckViolation } from '@relset/dataset';
import { gt, sum } from '@relset/sql-ast';
import { db, inScratchSpace } from './database.js';
import { Album, Artist, Order } from './models.js';
import { show } from './show.js';
import { albums, artists, orderLines, orders } from './tables.js';

/** Takes the albums from the stock and records the order: all of it, or nothing. */
function sell(customer: string, basket: Record<string, number>): Promise<Order> {
  return db.transaction(async () => {
    const order = await Order.create({ customer });
    for (const [title, quantity] of Object.entries(basket)) {
      const [album] = await db
        .from(albums)
        .where({ title })
        .returning('id')
        .update({ stock: albums.stock.minus(quantity) });
      await db.from(orderLines).insert({ orderId: order.id, albumId: album!.id, quantity });
    }
    return order;
  });
}

await inScratchSpace(async () => {
  await show('Create the tables of a record shop', async () => {
    for (const table of [artists, albums, orders, orderLines]) await db.createTable(table);
  });

  const nina = await show('Create an artist', () => Artist.create({ name: 'Nina Simone' }));
  const miles = await show('And another', () => Artist.create({ name: 'Miles Davis' }));
  await show('Insert their albums in bulk', () =>
    db.from(albums).insertMany([
      { artistId: nina.id, title: 'Pastel Blues', price: '18.50', stock: 4 },
      { artistId: nina.id, title: 'Wild Is the Wind', price: '21', stock: 1 },
      { artistId: miles.id, title: 'Kind of Blue', price: '24.99', stock: 9 },
    ]),
  );

  await show('Filter, join and order', () =>
    db
      .from(albums)
      .join(artists, { id: albums.artistId })
      .where({ stock: gt(1), title: /blue/i })
      .select('title', 'price', { artist: artists.name })
      .order(albums.price.desc())
      .all(),
  );

  const order = await show('Sell in a transaction', () =>
    sell('first customer', { 'Kind of Blue': 2, 'Pastel Blues': 1 }),
  );
  await show('An order that the stock cannot fill rolls back', () =>
    sell('second customer', { 'Wild Is the Wind': 5 }).catch((error: unknown) => {
      if (error instanceof CheckViolation) return `${error.name}: ${error.message}`;
      throw error;
    }),
  );

  await show('Load an association when it is needed', () => order.load('albums'));
  await show('Load two levels, with one query each', () =>
    Order.query()
      .eager({ albums: { artist: true } })
      .all(),
  );
  await show("Load each artist's dearest album, with the limit in SQL", () =>
    Artist.query()
      .order('name')
      .eager({ albums: (ds) => ds.order(albums.price.desc()).limit(1) })
      .all(),
  );

  await show('Save only what changed', async () => {
    const album = await Album.query().where({ title: 'Kind of Blue' }).firstOrThrow();
    return await album.update({ price: '19.99' });
  });
  await show('Sum the value of the stock, as exact decimals', () =>
    db
      .from(albums)
      .join(artists, { id: albums.artistId })
      .group(artists.name)
      .order(artists.name)
      .toMap(artists.name, sum(albums.price.times(albums.stock))),
  );
});
