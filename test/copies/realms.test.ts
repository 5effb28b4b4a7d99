import { AsyncResource } from 'node:async_hooks';
import { runInContext, runInThisContext } from 'node:vm';
import { eachDatabase } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { bundle, load, sandbox } from './bundle.js';
import { open, thrownBy } from './setup.js';

const code = await bundle({ minify: false });
const context = sandbox();

describe.each([
  ['values from a sandbox', load(code), (source) => runInContext(`(${source})`, context)],
  ['Relset in a sandbox', load(code, context), (source) => runInThisContext(`(${source})`)],
])('%s', (_, relset, foreign) => {
  const { things } = relset;
  const ROW = `{ name: 'Ab', at: new Date(1e12), data: new Uint8Array([1, 2]), doc: { list: [1, { a: 2 }] } }`;
  const shown = ({ name, at, data, doc }) => JSON.stringify([name, at.getTime(), [...data], doc]);

  eachDatabase('realms', (target) => {
    test('values are stored, and find their rows', async () => {
      const rows = (await open(relset, target)).from(things);
      await rows.insert(foreign(ROW));
      await rows.insertMany(foreign(`[${ROW}, { name: 'other' }]`));
      expect(shown(await rows.order('id').first())).toBe(shown(foreign(ROW)));
      for (const filter of [
        ROW,
        '{ name: /^a/i }',
        `{ name: new Set(['Ab', 'x']) }`,
        '{ at: [new Date(1e12), new Date(0)] }',
        '{ data: [new Uint8Array([1, 2]), Buffer.from([3])] }',
        '{ data: Buffer.from([1, 2]) }',
        '{ data: Array.from({ length: 40000 }, (_, i) => new Uint8Array([i >> 8, i])) }',
      ])
        expect([...(await rows.where(foreign(filter)).order('id').pluck('id'))], filter).toEqual([1, 2]);
    });

    test('a dataset keeps the value that it was given', async () => {
      const rows = (await open(relset, target)).from(things);
      await rows.insert(foreign(ROW));
      const { doc, data } = foreign(ROW);
      const found = rows.where({ doc, data });
      doc.list.pop();
      data[0] = 9;
      expect(await found.count()).toBe(1);
    });

    test('what cannot be stored is refused', async () => {
      const rows = (await open(relset, target)).from(things);
      for (const row of ['Promise.resolve({})', 'new Map()'])
        expect(await thrownBy(() => rows.insert(foreign(row)))).toBeInstanceOf(relset.UsageError);
      for (const doc of ['new Map()', '[new Set()]'])
        expect(await thrownBy(() => rows.insert({ doc: foreign(doc) }))).toBeInstanceOf(relset.ValueError);
      expect(await rows.count()).toBe(0);
    });

    test('a model sees changes, and only changes', async () => {
      const { Thing } = relset.shop(await open(relset, target));
      const thing = await Thing.create(foreign(ROW));
      expect(thing.assign(foreign(ROW)).isChanged()).toBe(false);
      await thing.update(foreign('{ doc: { list: [3] }, data: new Uint8Array([4]) }'));
      expect(thing.isChanged()).toBe(false);
      thing.doc.list.push(4);
      thing.data[0] = 5;
      await thing.save();
      expect(shown(await Thing.find(1))).toBe(JSON.stringify(['Ab', 1e12, [5], { list: [3, 4] }]));
    });

    test('bytes and dates serve as keys', async () => {
      const db = await open(relset, target);
      const { t, table, model, associations, oneToMany } = relset;
      const key = { code: t.bytes(), at: t.timestamp() };
      const boxes = table('boxes', key, { constraints: (c) => [relset.primaryKey([c.code, c.at])] });
      const items = table('items', { id: t.id(), ...key });
      for (const each of [boxes, items]) await db.createTable(each);
      class Item extends model(db, items) {}
      class Box extends model(db, boxes).use(associations()).use(relset.identityMap()) {
        get associations() {
          return { items: oneToMany(Item, { key: ['code', 'at'] }) };
        }
      }
      const values = (n) => foreign(`{ code: new Uint8Array([${n}]), at: new Date(${n}) }`);
      await relset.withIdentityMap(async () => {
        const made = [await Box.create(values(1)), await Box.create(values(2))];
        await Item.create(values(2));
        expect(await Box.find(values(2))).toBe(made[1]);
        await Box.eagerLoad(
          made.map((box, i) => box.assign(values(i + 1))),
          { items: true },
        );
        expect(made.map((box) => box.items.length)).toEqual([0, 1]);
      });
    });

    test('the cache tells bytes apart, and gives them back', async () => {
      const plain = await open(relset, target);
      const rows = plain
        .use(relset.queryCache({ store: relset.memoryStore(), serializer: 'json' }))
        .from(things);
      await rows.insert(foreign(ROW));
      const find = (bytes) =>
        rows
          .where({ data: foreign(`Buffer.from(${bytes})`) })
          .cached()
          .first();
      for (let i = 0; i < 2; i++) expect(shown(await find('[1, 2]'))).toBe(shown(foreign(ROW)));
      expect([await find('[254]'), await find('[255]')]).toEqual([null, null]);
    });

    test('validations take patterns', async () => {
      class Checked extends relset.model(await open(relset, target), things) {
        validate(check) {
          check.format('name', foreign('/^A/'));
        }
      }
      expect(await new Checked(foreign(ROW)).validationErrors()).toBeNull();
      expect(Object.keys(await new Checked({ name: 'b' }).validationErrors())).toEqual(['name']);
    });

    test("a reader's promise is awaited", async () => {
      const rows = (await open(relset, target)).from(things);
      await rows.insert({ name: 'a' });
      const reader = foreign(
        `async () => ({ beforeMap: (rows) => rows.map(({ id }) => ({ id, read: true })) })`,
      );
      expect({ ...(await relset.withReader(rows, Symbol(), reader).first()) }).toEqual({ id: 1, read: true });
    });

    test('an identity map ends with its promise', async () => {
      const { Artist } = relset.shop(await open(relset, target));
      await Artist.create({ name: 'Nina' });
      let find;
      await relset.withIdentityMap(() => {
        find = AsyncResource.bind(() => Artist.find(1));
        return foreign('Promise.resolve()');
      });
      expect(await find()).not.toBe(await find());
    });

    test("the driver's errors become portable ones", async () => {
      const db = await open(relset, target);
      const insert = () => db.from(relset.artists).insert({ name: 'Nina' });
      await insert();
      expect(await thrownBy(insert)).toBeInstanceOf(relset.UniqueViolation);
      expect((await thrownBy(() => db.query(relset.sql`select 1; select 2`).all())).name).toMatch(
        /UsageError|DatabaseError/,
      );
    });

    test("a signal's reason and a callback's error come through", async () => {
      const db = await open(relset, target);
      const reason = foreign(`new Error('Enough')`);
      expect(await thrownBy(() => db.from(things).signal(AbortSignal.abort(reason)).all())).toBe(reason);
      const failing = () => db.transaction(() => db.afterCommit(() => Promise.reject(reason)));
      expect((await thrownBy(failing)).message).toMatch(/failed: Enough$/);
    });
  });
});
