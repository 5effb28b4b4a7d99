import { associations, manyToOne, oneToMany } from '@relset/associations';
import { NotFound, NotNullViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, entries, idSet, music, profiles, tracks, withTables } from './support/music.js';

const shelf = (db) => db.from(albums).order('id').pluck('artistId', 'title');
const all = (db) => Promise.all([artists, albums, tracks].map((each) => db.from(each).order('id').all()));

eachDatabase('nested values in update', (target) => {
  test('change, create and adopt rows, and keep those that a list leaves out', async () => {
    const { db, Artist, Album } = await music(target);
    const ada = await Artist.query()
      .where({ id: 1 })
      .eager({ byTitle: { tracks: true } })
      .firstOrThrow();
    const held = ada.byTitle[2];
    await db.from(albums).where({ id: 2 }).update({ title: 'Other' });
    const result = await ada.update({
      name: 'Ada L',
      albums: [
        { id: 1, title: '0', tracks: [{ id: 2, name: 'renamed' }, { name: 'added' }] },
        { id: 2, title: 'A' },
        { title: 'New', tracks: [{ name: 'n1' }] },
        await Album.find(5),
      ],
    });
    expect(result).toBe(ada);
    expect(await shelf(db)).toEqual([
      [1, '0'],
      [1, 'A'],
      [1, 'B'],
      [2, 'D'],
      [1, 'E'],
      [1, 'New'],
    ]);
    expect(
      await db
        .from(tracks)
        .where({ albumId: [1, 6] })
        .order('id')
        .pluck('name'),
    ).toEqual(['c1', 'renamed', 'added', 'n1']);
    expect(ada.byTitle.map((album) => album.title)).toEqual(['0', 'A', 'B', 'E', 'New']);
    expect([ada.byTitle[0] === held, idSet(held.tracks)]).toEqual([true, [1, 2, 5]]);
  });

  test("never touch a row that is not the owner's, and write all or nothing", async () => {
    const { db, Artist, Album, Playlist } = await music(target);
    const before = await all(db);
    const [ada, album, day] = [await Artist.find(1), await Album.find(1), await Playlist.find(1)];
    const [others, otherTrack] = [await Album.find(4), (await album.load('tracks'))[0]];
    const refused = [
      [
        ada,
        {
          albums: [
            { id: 1, title: 'x' },
            { id: 4, title: 'x' },
          ],
        },
        /Album at index 1 of the list is not among/,
      ],
      [ada, { albums: [{ id: 4 }] }, NotFound],
      [ada, { albums: [{ id: 5, title: 'x' }] }, NotFound],
      [ada, { albums: [{ id: 99, title: 'x' }] }, NotFound],
      [ada, { albums: [4] }, /use related/],
      [ada, { albums: [others] }, /from another owner/],
      [ada, { albums: [{ title: 'x', tracks: [otherTrack] }] }, /from another owner/],
      [ada, { albums: [{ id: 1, tracks: [{ id: 4, name: 'x' }] }] }, NotFound],
      [ada, { albums: [{ id: 1, artistId: 2 }] }, /contradicts/],
      [ada, { albums: [{ id: 1, artist: 2 }] }, /contradicts/],
      [ada, { albums: [{ title: 'x', artistId: 2 }] }, /contradicts/],
      [ada, { name: 'x', mentor: { name: 'x' }, albums: [{}] }, NotNullViolation],
      [ada, { albums: null }, /takes a list/],
      [ada, { albums: [null] }, /but got null/],
      [ada, { albums: [{ id: 1, titel: 'x' }] }, /Did you mean "title"/],
      [album, { artist: { id: 2, name: 'x' } }, NotFound],
      [album, { artistId: 2, artist: { id: 2, name: 'x' } }, NotFound],
      [album, { artistId: 2, artist: 3 }, /contradicts/],
      [day, { tracks: [{ id: 4, name: 'x' }] }, NotFound],
    ];
    for (const [owner, values, error] of refused) await expect(owner.update(values)).rejects.toThrow(error);
    await ada.update({ name: 'Ada', albums: [{ title: 'x' }] }, { only: ['name'] });
    await expect(ada.update({ albums: [] }, { only: ['albums'] })).rejects.toThrow(/"albums"/);
    expect(await all(db)).toEqual(before);
    expect([ada.isChanged(), ada.mentorId, album.artistId]).toEqual([false, null, 1]);

    await db.from(albums).where({ id: 1 }).update({ artistId: 2 });
    await expect(album.update({ artist: { id: 1, name: 'x' } })).rejects.toThrow(NotFound);
  });

  test('replace, change or clear one row, and link without doubling', async () => {
    const { db, Artist, Playlist } = await music(target);
    const ada = await Artist.query().where({ id: 1 }).eager({ albums: true }).firstOrThrow();
    const album = ada.albums.find(({ id }) => id === 1);
    await album.update({ artist: { id: 1, name: 'Ada L' } });
    expect(ada.name).toBe('Ada L');
    await album.update({ title: 'Moved', artist: { name: 'Di' } });
    expect([(await shelf(db))[0], idSet(ada.albums)]).toEqual([
      [4, 'Moved'],
      [2, 3],
    ]);
    for (const [artist, id] of [
      [2, 2],
      [{ id: 3 }, 3],
      [ada, 1],
      [undefined, 1],
      [null, null],
    ]) {
      await album.update({ artist });
      expect((await shelf(db))[0][0]).toBe(id);
    }

    await ada.update({ profile: { bio: 'one' } });
    await ada.update({ profile: { id: 1, bio: 'first' } });
    await ada.update({ profile: { bio: 'two' } });
    expect(await db.from(profiles).order('id').pluck('artistId', 'bio')).toEqual([
      [null, 'first'],
      [1, 'two'],
    ]);

    await (
      await Playlist.find(1)
    ).update({ tracks: [1, 2, { id: 2 }, { id: 3, name: 'x' }, { name: 'y', albumId: 1 }] });
    expect(await db.from(entries).where({ playlistId: 1 }).order('trackId').pluck('trackId')).toEqual([
      1, 2, 3, 5,
    ]);
    expect(await db.from(tracks).where({ id: 3 }).pluck('name')).toEqual(['x']);
  });

  test('make a new row of a key that the table does not make up, and save the owner once', async () => {
    const shops = table('shops', { id: t.id() });
    const orders = table('orders', {
      code: t.text().primaryKey(),
      shopId: t.integer(),
      depotId: t.integer(),
    });
    const lines = table(
      'lines',
      { code: t.text(), place: t.integer(), item: t.text() },
      { constraints: (c) => [primaryKey([c.code, c.place])] },
    );
    const db = await withTables(target, shops, orders, lines);
    const saves = [];
    class Line extends model(db, lines) {}
    class Shop extends model(db, shops).use(associations()) {
      get associations() {
        return { orders: oneToMany(Order, { key: 'shopId' }) };
      }
    }
    class Order extends model(db, orders).use(associations()) {
      get associations() {
        return {
          lines: oneToMany(Line, { key: 'code' }),
          shop: manyToOne(Shop, { key: 'shopId' }),
          depot: manyToOne(Shop, { key: 'depotId' }),
        };
      }
      beforeUpdate() {
        saves.push([this.shopId, this.depotId]);
      }
    }
    const [one, two] = [await Shop.create({}), await Shop.create({})];
    await one.update({ orders: [{ code: 'a', depotId: 1, lines: [{ place: 1, item: 'x' }] }] });
    await expect(two.update({ orders: [{ code: 'a', depotId: 2 }] })).rejects.toThrow(/Order at index 0/);
    await (
      await Order.find('a')
    ).update({
      shop: two,
      depot: {},
      lines: [
        { place: 1, item: 'y' },
        { place: 2, item: 'z' },
      ],
    });
    expect(await db.from(lines).order('place').pluck('code', 'item')).toEqual([
      ['a', 'y'],
      ['a', 'z'],
    ]);
    expect(saves).toEqual([[2, 3]]);
  });
});
