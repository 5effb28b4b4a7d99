import { model, optimisticLocking } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { albums, open } from './tables.js';

eachDatabase('overlapping saves', (target) => {
  describe.each(['without hooks', 'with hooks'])('%s', (variant) => {
    async function setup() {
      const db = await open(target);
      class Plain extends model(db, albums) {}
      class Hooked extends Plain {
        override async afterSave() {
          await db.from(albums).count();
        }
      }
      const Album = variant === 'with hooks' ? Hooked : Plain;
      const album = await Album.create({ title: 'A' });
      return { db, Album, album, stored: () => db.from(albums).pluck('title', 'sold') };
    }

    test('each expression is applied once, in a transaction too', async () => {
      const { db, album, stored } = await setup();
      const sale = { sold: albums.sold.plus(1) };
      const rush = () =>
        Promise.all([
          album.update(sale),
          album.update({ title: 'B' }),
          album.update(sale),
          album.update(sale),
        ]);
      await rush();
      await db.transaction(rush);
      expect([await stored(), album.sold, album.isChanged()]).toEqual([[['B', 6]], 6, false]);
    });

    test('the last call wins, even if it sets the old value again', async () => {
      const { album, stored } = await setup();
      await Promise.all([album.update({ title: 'B' }), album.update({ title: 'A' })]);
      expect(await stored()).toEqual([['A', 0]]);
    });

    test('an update can follow a create that is under way, and one that fails holds up none', async () => {
      const { Album, stored } = await setup();
      const album = new Album({ id: 1, title: 'B' });
      const calls = [album.save(), album.update({ id: 2 }), album.update({ sold: 4 })];
      const outcomes = await Promise.allSettled(calls);
      expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
      expect(await stored()).toContainEqual(['B', 4]);
    });

    test('a save in a transaction does not wait for one that waits for that transaction', async () => {
      const { db, album, stored } = await setup();
      let outside: Promise<unknown> | undefined;
      await db.transaction(async () => {
        await album.update({ sold: 1 });
        outside = db.outsideTransaction(() => album.update({ title: 'B' }));
        await album.update({ sold: 2 });
      });
      await outside;
      expect(await stored()).toEqual([['B', 2]]);
    });
  });

  test('an instance is not stale against itself', async () => {
    const Page = model(await open(target), albums).use(optimisticLocking({ column: 'sold' }));
    const page = await Page.create({ title: 'A' });
    await Promise.all([page.update({ title: 'B' }), page.update({ title: 'C' })]);
    expect(await Page.query().pluck('title', 'sold')).toEqual([['C', 2]]);
  });

  test('afterCommit and afterRollback can save again', async () => {
    class Album extends model(await open(target), albums) {
      override beforeSave() {
        if (this.title === 'bad') throw new Error('refused');
      }
      override async afterRollback() {
        await this.update({ title: 'mended' });
      }
      override async afterCommit(action: string) {
        if (action === 'create') await this.update({ sold: 1 });
      }
    }
    await expect(Album.create({ title: 'bad' })).rejects.toThrow('refused');
    expect(await Album.query().pluck('title', 'sold')).toEqual([['mended', 1]]);
  });
});

eachDatabase('after a rollback', (target) => {
  test('what a hook changed in place is not applied twice', async () => {
    const db = await open(target);
    class Album extends model(db, albums) {
      override beforeSave() {
        this.tags!.push('saved');
      }
    }
    const album = new Album({ title: 'A', tags: ['own'] });
    await db.withRollback(() => album.save());
    await album.save();
    expect(await Album.query().pluck('tags')).toEqual([['own', 'saved']]);
  });

  test('a value that a reload saw does not pass for stored', async () => {
    const db = await open(target);
    const album = await model(db, albums).create({ title: 'A' });
    await db.withRollback(async () => {
      await db.from(albums).everyRow().update({ title: 'B' });
      await album.reload();
    });
    await album.update({ title: 'B' });
    expect(await db.from(albums).pluck('title')).toEqual(['B']);
  });

  test('a value that its codec refuses is noted all the same, so that a hook can mend it', async () => {
    const price = t.custom('text', {
      encode: (value: { cents?: number }) => value.cents!.toFixed(),
      decode: (text: string): { cents?: number } => ({ cents: Number(text) }),
    });
    const items = table('items', { id: t.id(), price });
    const db = await open(target, [items]);
    class Item extends model(db, items) {
      override beforeValidation() {
        this.price.cents ??= 0;
      }
    }
    expect((await Item.create({ price: {} })).price).toEqual({ cents: 0 });
  });
});
