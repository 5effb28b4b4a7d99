import { model } from '@relset/model';
import { instantiate, keyText, modelOf, nameHolder, noteOf, setNote } from '@relset/model/plugin';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { albums, open, sent } from './tables.js';

const plugin = (name: string, parts: object) => ({ name, setup: () => parts });

eachDatabase('the seams of models', (target) => {
  test('hooks nest in the order of use, and a plugin can ask for a transaction', async () => {
    const calls: string[] = [];
    const around = (label: string) => async (input: unknown, next: any) => {
      calls.push(label);
      return await next(input);
    };
    const tracing = (name: string) =>
      plugin(name, {
        create: around(`${name} create`),
        save: around(`${name} save`),
        send: around(`${name} send`),
      });
    const Album = model(await open(target), albums)
      .use(tracing('a'))
      .use(tracing('b'));
    expect(await sent(target, () => Album.create({ title: 'A' }))).toEqual(['insert']);
    expect(calls).toEqual(['a create', 'b create', 'a save', 'b save', 'a send', 'b send']);
    const Careful = Album.use(plugin('c', { needsTransaction: () => true }));
    expect(await sent(target, () => Careful.create({ title: 'B' }))).toEqual(['begin', 'insert', 'commit']);
  });

  test('a plugin hears of every change of the stored state', async () => {
    const events: string[] = [];
    const db = await open(target);
    const Album = model(db, albums).use(
      plugin('ears', { stored: (_: unknown, event: string) => events.push(event) }),
    );
    const album = await (await Album.create({ title: 'A' })).reload();
    await db.withRollback(() => album.delete());
    expect(events).toEqual(['saved', 'reloaded', 'destroyed', 'rolledBack']);
  });

  test('notes and own getters stay out of saves and JSON', async () => {
    const db = await open(target);
    class Album extends model(db, albums) {
      cache = 0;
    }
    await Album.create({ title: 'A' });
    const [album] = instantiate(Album, [{ id: 1, title: 'A' }]);
    const NOTE = Symbol();
    setNote(album, NOTE, 5);
    Object.defineProperty(album, 'stale', { enumerable: true, get: () => expect.unreachable() });
    await db.transaction(() => album.update({ title: 'B' }));
    expect([album.toJSON(), noteOf(album, NOTE)]).toEqual([{ id: 1, title: 'B', cache: 0 }, 5]);
    expect(['title', 'cache', 'save', 'artist'].map((name) => nameHolder(modelOf(album), name))).toEqual([
      'the column "title"',
      'the class field "cache"',
      'the member "save"',
      undefined,
    ]);
  });

  test('after any run of changes, saves and rollbacks, one more save stores the instance', async () => {
    const db = await open(target);
    const Album = model(db, albums);
    const steps: Record<string, (album: any, n: number) => unknown> = {
      set: (album, n) => (album.sold = n),
      push: (album, n) => album.tags.push(String(n)),
      replace: (album, n) => (album.meta = { n }),
      tick: (album, n) => album.releasedAt.setTime(n),
      save: (album) => album.save(),
    };
    const run = fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps), 'save'), fc.nat(2)), {
      maxLength: 6,
    });
    const property = fc.asyncProperty(
      fc.array(fc.tuple(fc.boolean(), run), { maxLength: 4 }),
      async (rounds) => {
        const values = () => ({ title: 'A', sold: 0, tags: [], meta: { n: 0 }, releasedAt: new Date(0) });
        const [album, expected] = [new Album(values()), { ...values(), save() {} }];
        for (const [commit, actions] of rounds) {
          await db[commit ? 'transaction' : 'withRollback'](async () => {
            for (const [name, n] of actions) for (const each of [album, expected]) await steps[name](each, n);
          });
        }
        await album.save();
        const { save: _, ...wanted } = expected;
        expect(await db.from(albums).everyRow().returning().delete()).toEqual([
          { ...wanted, id: album.id, cover: null },
        ]);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 40 });
  });
});

test('keys have equal text only where they are equal', () => {
  expect(keyText([1])).toBe(keyText([1n]));
  const keys = [
    [1],
    ['1'],
    ['n1'],
    [new Date(1)],
    [new Date(2)],
    [Buffer.from('1')],
    ['a,b', 'c'],
    ['a', 'b,c'],
  ];
  expect(new Set(keys.map(keyText)).size).toBe(keys.length);
});
