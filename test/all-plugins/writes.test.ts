import { NotFound, Rollback } from '@relset/dataset';
import { StaleRow } from '@relset/model';
import { KINDS } from '@relset/testing';
import { expect, test } from 'vitest';
import { expectCatalogue, loaders, outline, STOCKED } from './catalogue.js';
import { eachOrder } from './orders.js';
import { albums, albumTags, artists } from './tables.js';

eachOrder('writes under every plugin', KINDS, (context) => {
  const { shop, other, sent } = context;

  test('cached loaders see what another process writes to a child or link table', async () => {
    await expectCatalogue(context, STOCKED);
    const dusk = await other.Album.findOrThrow(2);
    await dusk.update({ title: 'Aria' });
    await expectCatalogue(context, ['Ada: Aria[] Dawn[folk]', 'Bo: Echo[live]']);
    await dusk.related('tags').add(await other.Tag.query().all());
    await expectCatalogue(context, ['Ada: Aria[folk,live] Dawn[folk]', 'Bo: Echo[live]']);
    await other.db.from(albumTags).where({ tagId: 1 }).delete();
    await expectCatalogue(context, ['Ada: Aria[live] Dawn[]', 'Bo: Echo[live]']);
    await other.Artist.create({ name: 'Cy', albums: [{ title: 'Fern', tags: [{ label: 'new' }] }] });
    await expectCatalogue(context, ['Ada: Aria[live] Dawn[]', 'Bo: Echo[live]', 'Cy: Fern[new]']);
  });

  test('cached loaders and finds follow soft deletes, their cascades and recoveries', async () => {
    await expectCatalogue(context, STOCKED);
    await other.Tag.query().where({ label: 'live' }).softDelete();
    await (await other.Album.findOrThrow(2)).softDelete();
    await expectCatalogue(context, ['Ada: Dawn[folk]', 'Bo: Echo[]']);

    const dawn = await shop.Album.findOrThrow(1);
    const ada = await other.Artist.findOrThrow(1);
    await ada.softDelete();
    await expectCatalogue(context, ['Bo: Echo[]']);
    expect(await shop.Album.find(dawn.id)).toBeNull();
    expect(await shop.db.from(albums).count()).toBe(3);

    await ada.recover();
    await expectCatalogue(context, ['Ada: Dawn[folk]', 'Bo: Echo[]']);
    expect((await shop.Album.findOrThrow(1)).title).toBe('Dawn');
    expect(await shop.Album.archived().count()).toBe(0);
  });

  test('a destroyed row moves from the cache to the archive, and a restored one back', async () => {
    await expectCatalogue(context, STOCKED);
    const links = shop.db.from(albumTags).cached();
    expect(await links.count()).toBe(2);
    const stored = (await shop.Album.findOrThrow(1)).toJSON();

    await (await other.Album.findOrThrow(1)).destroy();
    await expectCatalogue(context, ['Ada: Dusk[]', 'Bo: Echo[live]']);
    await expect(shop.Album.findOrThrow(1)).rejects.toThrow(NotFound);
    expect(await links.count()).toBe(1);
    expect(await shop.Album.archived().all()).toMatchObject([stored]);

    await other.Album.restoreArchived(1);
    await expectCatalogue(context, ['Ada: Dawn[] Dusk[]', 'Bo: Echo[live]']);
    expect((await shop.Album.findOrThrow(1)).toJSON()).toStrictEqual(stored);
    expect(await shop.Album.archived().count()).toBe(0);
  });

  test('a transaction reads its own writes, and its rollback leaves the cache as it was', async () => {
    await expectCatalogue(context, STOCKED);
    await shop.db.transaction(async () => {
      await (await shop.Artist.findOrThrow(2)).softDelete();
      await (await shop.Album.findOrThrow(2)).update({ title: 'Aria' });
      for (const dataset of Object.values(loaders(shop))) {
        expect(outline(await dataset.all())).toEqual(['Ada: Aria[] Dawn[folk]']);
      }
      throw new Rollback();
    });
    expect(await sent(() => expectCatalogue(context, STOCKED))).toEqual([]);
    expect((await other.Album.findOrThrow(2)).title).toBe('Dusk');
  });

  test('a save fills the cache with its version and time, and a stale copy changes nothing', async () => {
    const stale = await shop.Album.findOrThrow(1);
    const saved = await other.Album.findOrThrow(1);
    await saved.update({ price: '12.50' });
    expect(saved).toMatchObject({ lockVersion: 1, updatedAt: expect.any(Date) });
    expect(
      await sent(async () => expect((await shop.Album.find(1)).toJSON()).toStrictEqual(saved.toJSON())),
    ).toEqual([]);

    await expect(stale.update({ price: '1.00' })).rejects.toThrow(StaleRow);
    await expect(stale.destroy()).rejects.toThrow(StaleRow);
    expect(await shop.db.from(albums).where({ id: 1 }).get('price')).toBe('12.50');
    expect(await shop.Album.archived().count()).toBe(0);
  });

  test('reloads read the database, even after a write that the cache cannot know of', async () => {
    const ada = await other.Artist.findOrThrow(1);
    const titles = async () => (await ada.load('albums', { reload: true })).map((album) => album.title);
    await ada.reload();
    await titles();
    const foreign = context.target.connect();
    await foreign.from(artists).where({ id: 1 }).update({ name: 'Ida' });
    await foreign.from(albums).where({ id: 2 }).delete();

    expect((await other.Artist.findOrThrow(1)).name).toBe('Ada');
    expect((await ada.reload()).name).toBe('Ida');
    expect(await titles()).toEqual(['Dawn']);
  });
});
