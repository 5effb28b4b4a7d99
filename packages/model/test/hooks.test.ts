import { Rollback } from '@relset/dataset';
import { model } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, notes, open, sent } from './tables.js';

const HOOKS = ['Validation', 'Save', 'Create', 'Update', 'Destroy'].flatMap((name) => [
  `before${name}`,
  `after${name}`,
]);

eachDatabase('hooks', (target) => {
  async function setup() {
    const db = await open(target);
    const calls: string[] = [];
    const failing = new Map<string, Error>();
    class Album extends model(db, albums) {
      override afterCommit(action: string) {
        calls.push(`committed ${action}`);
      }
      override afterRollback(action: string) {
        calls.push(`rolled back ${action}, new: ${this.isNew}`);
      }
    }
    for (const name of HOOKS) {
      (Album.prototype as any)[name] = async () => {
        await db.from(notes).insert({ body: name });
        calls.push(name);
        if (failing.has(name)) throw failing.get(name);
      };
    }
    return { db, Album, calls, failing };
  }

  test('they run in order', async () => {
    const { Album, calls } = await setup();
    const around = (name: string) =>
      `beforeValidation afterValidation beforeSave before${name} after${name} afterSave committed ${name.toLowerCase()}`;
    const album = await Album.create({ title: 'A' });
    expect(calls.splice(0).join(' ')).toBe(around('Create'));
    await album.update({ title: 'B' });
    expect(calls.splice(0).join(' ')).toBe(around('Update'));
    await album.destroy();
    expect(calls).toEqual(['beforeDestroy', 'afterDestroy', 'committed destroy']);
  });

  test('one that throws undoes the row, the work of the others and the instance', async () => {
    const { db, Album, calls, failing } = await setup();
    failing.set('afterSave', new Error('no'));
    const album = new Album({ title: 'A' });
    await expect(album.save()).rejects.toThrow('no');
    expect([await db.from(albums).count(), await db.from(notes).count()]).toEqual([0, 0]);
    expect({ ...album }).toStrictEqual({ title: 'A' });
    expect(calls.at(-1)).toBe('rolled back create, new: true');
  });

  test('a failed save inside a transaction undoes only itself', async () => {
    const { db, Album, failing } = await setup();
    await db.transaction(async () => {
      await Album.create({ title: 'kept' });
      failing.set('afterCreate', new Error('no'));
      await expect(Album.create({ title: 'lost' })).rejects.toThrow('no');
    });
    expect(await db.from(albums).pluck('title')).toEqual(['kept']);
  });

  test('Rollback in a hook never passes for a finished save', async () => {
    const { db, Album, failing } = await setup();
    failing.set('afterSave', new Rollback());
    await expect(Album.create({ title: 'A' })).rejects.toThrow(Rollback);
    expect(await db.from(albums).count()).toBe(0);
  });

  test('afterCommit waits for the outermost commit, and skips what a savepoint undid', async () => {
    const { db, Album, calls } = await setup();
    const endings = () => calls.filter((call) => call.includes(' '));
    await db.transaction(async () => {
      const album = await Album.create({ title: 'A' });
      await db.transaction(async () => {
        await album.destroy();
        throw new Rollback();
      });
      expect(endings()).toEqual(['rolled back destroy, new: false']);
    });
    expect(endings().slice(1)).toEqual(['committed create']);
  });

  test('delete runs none, on an instance or a dataset', async () => {
    const { db, Album, calls } = await setup();
    await db.from(albums).insertMany([{ title: 'A' }, { title: 'B' }]);
    const album = await Album.findOrThrow(1);
    await album.delete();
    expect([album.isDestroyed, await Album.query().where({ id: 2 }).delete(), calls]).toEqual([true, 1, []]);
  });

  test('a hook that is a class field, or saves again, works like any other', async () => {
    const db = await open(target);
    class Album extends model(db, albums) {
      override afterCreate = async () => void (await this.update({ title: `${this.title} ${this.id}` }));
    }
    expect(await sent(target, () => Album.create({ title: 'A' }))).toEqual([
      'begin',
      'insert',
      'update',
      'commit',
    ]);
    expect(await db.from(albums).pluck('title')).toEqual(['A 1']);
  });

  test("a dataset's destroy needs a filter, honours a limit, and is all or nothing", async () => {
    const db = await open(target);
    class Album extends model(db, albums) {
      override beforeDestroy() {
        if (this.title === 'C') throw new Error('not C');
      }
    }
    await db.from(albums).insertMany([{ title: 'A' }, { title: 'B' }, { title: 'C' }]);
    await expect(Album.query().destroy()).rejects.toThrow(/destroy\(\) has no filter/);
    await expect(Album.query().order('id').everyRow().destroy()).rejects.toThrow('not C');
    expect(await Album.query().order('id').limit(1).destroy()).toBe(1);
    expect(await db.from(albums).order('id').pluck('title')).toEqual(['B', 'C']);
  });

  test("a dataset's destroy survives rows that a cascade has taken", async () => {
    const nodes = table('nodes', {
      id: t.id(),
      parentId: t
        .integer()
        .nullable()
        .references(() => nodes.id, { onDelete: 'cascade' }),
    });
    const Node = model(await open(target, [nodes]), nodes);
    await Node.query().insertMany([{ parentId: null }, { parentId: 1 }]);
    expect(await Node.query().order('id').everyRow().destroy()).toBe(2);
    expect(await Node.query().count()).toBe(0);
  });
});

eachDatabase('a rollback', (target) => {
  test('makes instances unsaved, changed and alive again', async () => {
    const db = await open(target);
    const Album = model(db, albums);
    const [changed, destroyed] = [
      await Album.create({ title: 'A', tags: [] }),
      await Album.create({ title: 'B' }),
    ];
    const fresh = new Album({ title: 'C' });
    await db.transaction(async () => {
      await (await fresh.save()).update({ sold: 4 });
      changed.tags!.push('x');
      await changed.update({ title: 'A2' });
      await changed.update({ title: 'A3' });
      changed.sold = 9;
      await destroyed.destroy();
      throw new Rollback();
    });
    expect([fresh.isNew, { ...fresh }]).toStrictEqual([true, { title: 'C', sold: 4 }]);
    expect(changed.pendingChanges()).toEqual({
      title: { from: 'A', to: 'A3' },
      sold: { from: 0, to: 9 },
      tags: { from: [], to: ['x'] },
    });
    expect(destroyed.isDestroyed).toBe(false);
    for (const album of [fresh, changed]) await album.save();
    expect(await db.from(albums).order('title').pluck('title', 'sold')).toEqual([
      ['A3', 9],
      ['B', 0],
      ['C', 4],
    ]);
  });

  test('takes back what hooks set, so that a retry does not apply them twice', async () => {
    const db = await open(target);
    class Album extends model(db, albums) {
      override beforeSave() {
        if (this.isChanged('title')) this.title = `hashed ${this.title}`;
      }
    }
    const album = new Album({ title: 'A' });
    await db.withRollback(() => album.save());
    expect((await album.save()).title).toBe('hashed A');
  });
});
