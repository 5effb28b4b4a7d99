import { DuplicateQueries } from '@relset/plugin-duplicate-queries';
import { withIdentityMap } from '@relset/plugin-identity-map';
import { KINDS } from '@relset/testing';
import { expect, test } from 'vitest';
import { expectCatalogue, loaders, outline, STOCKED } from './catalogue.js';
import { eachOrder } from './orders.js';

eachOrder('reads under every plugin', KINDS, (context) => {
  const { shop, other, sent } = context;

  test('every loader gives the values of a direct read, from the database and from the cache', async () => {
    await shop.Album.query()
      .where({ id: 1 })
      .update({ createdAt: new Date('2031-03-09T10:00:00.123Z') });
    const direct = (await shop.Album.query().uncached().where({ id: 1 }).firstOrThrow()).toJSON();
    expect(direct).toMatchObject({ price: '9.90', notes: { sides: ['A', 'B'] } });
    for (const dataset of [...Object.values(loaders(shop)), ...Object.values(loaders(other))]) {
      const [dawn] = (await dataset.all())[0].albums;
      const { tags: _, ...columns } = dawn.toJSON();
      expect(columns).toStrictEqual(direct);
      dawn.notes.sides.push('changed in memory');
    }
    expect(other.db.cacheStats().misses).toBe(0);
  });

  test('cached pages walk the parents, each with all its children', async () => {
    for (const [name, dataset] of Object.entries(loaders(shop))) {
      const first = await dataset.page({ size: 1 });
      const second = await dataset.page({ size: 1, after: first.next });
      expect([outline(first.rows), outline(second.rows), second.next], name).toEqual([
        [STOCKED[0]],
        [STOCKED[1]],
        null,
      ]);
      expect(await sent(() => dataset.page({ size: 1, after: first.next })), name).toEqual([]);
    }
  });

  test('the identity map gives one object for cache hits, and its edits stay out of the cache', async () => {
    await expectCatalogue(context, STOCKED);
    await shop.Album.find(1);
    const statements = await sent(() =>
      withIdentityMap(async () => {
        const dawn = await shop.Album.findOrThrow(1);
        dawn.title = 'Draft';
        for (const [name, dataset] of Object.entries(loaders(shop))) {
          const rows = await dataset.all();
          expect(rows[0].albums[0], name).toBe(dawn);
          expect(outline(rows), name).toEqual(['Ada: Draft[folk] Dusk[]', STOCKED[1]]);
        }
      }),
    );
    expect(statements).toEqual([]);
    await expectCatalogue(context, STOCKED);
  });

  test('neither the identity map nor the cache gives back a deleted row', async () => {
    await withIdentityMap(async () => {
      const [dawn, dusk, echo] = await shop.Album.query().order('id').all();
      for (const dataset of Object.values(loaders(shop))) await dataset.all();
      await dawn.destroy();
      await shop.Artist.query().where({ name: 'Bo' }).softDelete();
      expect(await shop.Album.find(dawn.id)).toBeNull();
      expect(await shop.Album.find(echo.id)).toBeNull();
      expect(await shop.Album.find(dusk.id)).toBe(dusk);
      await expectCatalogue(context, ['Ada: Dusk[]']);
    });
  });

  test('what the plugins send for one call is not reported as N+1', async () => {
    const { db, Artist, Album } = shop;
    const findings = [];
    const work = async () => {
      await loaders(shop).eager.all();
      await loaders(shop).eagerGraph.all();
      await loaders(shop).combine.all();
      await Album.query()
        .eager({ artist: { albums: { artist: true } } })
        .all();
      const cy = await Artist.create({ name: 'Cy', albums: [{ title: 'Fern' }, { title: 'Moss' }] });
      await cy.update({ name: 'Cyd' });
      await cy.related('albums').add(await Album.query().where({ artistId: 1 }).all());
      await Artist.query().everyRow().softDelete();
      await Artist.query().everyRow().recover();
      await Album.query()
        .where({ title: ['Fern', 'Moss'] })
        .destroy();
    };
    await db.detectDuplicateQueries(work, { handler: (found) => findings.push(...found) });
    expect(findings.map(({ count, sql }) => `${count} times: ${sql}`)).toEqual([]);
    await expectCatalogue(context, ['Ada:', 'Bo: Echo[live]', 'Cyd: Dawn[folk] Dusk[]']);
  });

  test('a lazy load in a loop is reported, with the call that mends it', async () => {
    const error = await shop.db
      .detectDuplicateQueries(async () => {
        for (const artist of await shop.Artist.query().all()) await artist.load('albums');
      })
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DuplicateQueries);
    expect(error.duplicates).toMatchObject([{ count: 2, advice: expect.stringContaining('eager({ albums') }]);
  });
});
