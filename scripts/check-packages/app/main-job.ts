import assert from 'node:assert/strict';
import { UniqueViolation } from '@relset/dataset';
import { gt } from '@relset/sql-ast';
import { db, job } from './database.js';
import { Album, Artist, discographies } from './models.js';
import { albums, artists } from './tables.js';

job(async () => {
  await db.createTable(artists);
  await db.createTable(albums);

  const values = {
    title: 'Moss',
    sold: 2n ** 60n,
    price: '9.50',
    credits: { producer: 'Cy' },
    releasedAt: new Date('2031-03-09T01:02:03.456Z'),
  };
  await db.transaction(async () => {
    const ada = await Artist.create({ name: 'Ada' });
    await Album.create({ artistId: ada.id, ...values });
    await db.from(albums).insert({ artistId: ada.id, title: 'Fern' });
  });
  await db.from(artists).insert({ name: 'Bo' });
  await assert.rejects(db.from(artists).insert({ name: 'Ada' }), UniqueViolation);

  const hits = db
    .from(albums)
    .join(artists, artists.id.eq(albums.artistId))
    .where({ sold: gt(0n) })
    .select('title', 'sold', 'price', 'credits', 'releasedAt', { artist: artists.name });
  assert.deepEqual(await hits.all(), [{ ...values, artist: 'Ada' }]);

  const fern = await Album.query().where({ title: 'Fern' }).firstOrThrow();
  await fern.update({ title: 'Reed' });

  const loaded = await discographies.all();
  assert(loaded[0]?.albums[0] instanceof Album);
  assert.deepEqual(
    loaded.map((artist) => [
      artist.name,
      artist.albums.map((album) => `${album.title} by ${album.artist?.name}`),
    ]),
    [
      ['Ada', ['Moss by Ada', 'Reed by Ada']],
      ['Bo', []],
    ],
  );
});
