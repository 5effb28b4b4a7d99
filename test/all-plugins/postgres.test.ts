import { text } from 'node:stream/consumers';
import { jsonb } from '@relset/pg-extensions';
import { sql } from '@relset/sql-ast';
import { expect, test } from 'vitest';
import { expectCatalogue, loaders, outline, STOCKED } from './catalogue.js';
import { eachOrder } from './orders.js';
import { albums, albumTags } from './tables.js';

eachOrder("PostgreSQL's own features under every plugin", ['postgres'], (context) => {
  const { shop, other, sent } = context;

  test('COPY into a child or link table ends cached results, and COPY out keeps scopes and cache', async () => {
    await expectCatalogue(context, STOCKED);
    await other.db.copyRows(other.Album, [{ artistId: 2, title: 'Fern' }]);
    await expectCatalogue(context, [STOCKED[0], 'Bo: Echo[live] Fern[]']);
    await other.db.copyFrom(albumTags, '4,1\n', { format: 'csv' });
    await other.Album.query().where({ title: 'Echo' }).softDelete();
    const lines = [STOCKED[0], 'Bo: Fern[folk]'];
    await expectCatalogue(context, lines);

    const titles = shop.Album.query().select('title').order('id').cached();
    expect(await text(shop.db.copyTo(titles))).toBe('Dawn\nDusk\nFern\n');
    expect(await sent(() => expectCatalogue(context, lines))).toEqual([]);
  });

  test('a prepared transaction stays unseen until any process commits it', async () => {
    const id = `sale-${new URL(context.target.url).pathname}`;
    const waiting = async () => (await other.db.preparedTransactions()).map((prepared) => prepared.id);
    expect(await waiting()).toEqual([]);
    await shop.db.prepareTransaction(id, async () => {
      await (await shop.Album.findOrThrow(2)).update({ title: 'Aria' });
      await (await shop.Artist.findOrThrow(2)).softDelete();
    });
    try {
      expect(await waiting()).toEqual([id]);
      await expectCatalogue(context, STOCKED);
      expect((await shop.Album.findOrThrow(2)).title).toBe('Dusk');
    } finally {
      await other.db.commitPrepared(id);
    }
    await expectCatalogue(context, ['Ada: Aria[] Dawn[folk]']);
    expect((await shop.Album.findOrThrow(2)).title).toBe('Aria');
    expect(await waiting()).toEqual([]);
  });

  test("every loader's statements are prepared on the server, and run again from there", async () => {
    await shop.db.withConnection(async () => {
      const read = async () => {
        for (const dataset of Object.values(loaders(shop))) {
          expect(outline(await dataset.all())).toEqual(STOCKED);
        }
      };
      const statements = await sent(read);
      await read();
      const runs = await shop.db
        .query(sql`select statement, generic_plans + custom_plans as runs from pg_prepared_statements`)
        .toMap('statement', 'runs');
      expect(statements.map((statement) => runs.get(statement))).toEqual([2, 2, 2, 2, 2]);
    });
  });

  test('a query under a transaction’s settings neither reads nor fills the cache', async () => {
    const mine = shop.Album.query()
      .where(sql`${albums.artistId} = coalesce(nullif(current_setting('app.artist', true), ''), '0')::int`)
      .order('id')
      .cached();
    expect(await mine.pluck('title')).toEqual([]);
    expect(await shop.db.withSettings({ 'app.artist': 1 }, () => mine.pluck('title'))).toEqual([
      'Dawn',
      'Dusk',
    ]);
    expect(await shop.db.withSettings({ 'app.artist': 2 }, () => mine.pluck('title'))).toEqual(['Echo']);
    expect(await mine.pluck('title')).toEqual([]);
  });

  test('comments, operators and procedures work on cached, scoped models', async () => {
    expect(await shop.db.commentFor(shop.Album)).toBe('One row for each release');
    expect(await shop.Artist.query().commentFor('name')).toBe('As billed');
    await other.db.commentOn('column', [other.Artist, 'name'], 'As on the poster');
    expect(await shop.Artist.query().commentFor('name')).toBe('As on the poster');

    const twoSided = shop.Artist.query()
      .whereRelated('albums', (ds) => ds.where(jsonb(albums.notes).contains({ sides: ['B'] })))
      .cached();
    await other.db.createProcedure('withdraw', 'update albums set deleted_at = now() where id = 1');
    expect(await twoSided.pluck('name')).toEqual(['Ada']);
    await other.db.callProcedure('withdraw');
    expect(await twoSided.pluck('name')).toEqual([]);
  });
});
