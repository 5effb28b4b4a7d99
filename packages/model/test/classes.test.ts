import { model, optimisticLocking, StaleRow, timestamps } from '@relset/model';
import { gt, t, table } from '@relset/sql-ast';
import { eachDatabase, runScript } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, open } from './tables.js';

const plugin = (name: string, parts: object) => ({ name, setup: () => parts });

eachDatabase('model classes', (target) => {
  test('scopes chain with each other and with the methods of datasets', async () => {
    const db = await open(target);
    class Album extends model(db, albums)
      .scopes({ hits: (ds, least: number) => ds.where({ sold: gt(least) }) })
      .scopes({ titles: (ds) => ds.hits(0).pluck('title') }) {}
    await Album.query().insertMany([0, 1, 5].map((sold) => ({ title: `t${sold}`, sold })));
    expect(await Album.query().order('id').titles()).toEqual(['t1', 't5']);
    expect(await Album.query().hits(1).limit(1).first()).toBeInstanceOf(Album);
    expect(db.from(albums)).not.toHaveProperty('hits');
  });

  test('a subclass inherits plugins and hooks, and leaves its parent as it was', async () => {
    const started: string[] = [];
    const watch = plugin('watch', { initialize: (info: any) => started.push(info.name) });
    class Album extends model(await open(target), albums).use(watch) {
      override beforeSave() {
        this.sold = 1;
      }
    }
    class Single extends Album.use(plugin('extra', { instance: { extra() {} } })) {}
    expect(started).toEqual([]);
    expect((await Single.create({ title: 'A' })).sold).toBe(1);
    expect((await Single.findOrThrow(1)).constructor).toBe(Single);
    expect(await Album.find(1)).not.toHaveProperty('extra');
    expect(started).toEqual(['Single', 'Album']);
  });

  test('fields, private members and constructors work on instances that were read', async () => {
    class Album extends model(await open(target), albums) {
      #suffix = '!';
      seen = [];
      loud: string;
      constructor(values: any) {
        super({ sold: 7, ...values });
        this.loud = this.title.toUpperCase() + this.#suffix;
      }
    }
    await Album.create({ title: 'a' });
    const album = await Album.findOrThrow(1);
    expect([album.loud, album.seen, album.sold, album.isNew]).toEqual(['A!', [], 7, false]);
  });

  test('a class field or a member that hides a column is caught before any query', async () => {
    const db = await open(target);
    class Field extends model(db, albums) {
      override title = undefined as never;
    }
    class Getter extends model(db, albums) {}
    Object.defineProperty(Getter.prototype, 'sold', { get: () => 1 });
    expect(() => new Field({ title: 'A' })).toThrow(/class field "title" of Field.*declare title/);
    await expect(Field.find(1)).rejects.toThrow(/class field "title"/);
    expect(() => Getter.query()).toThrow(/"sold" of "albums" clashes with the member "sold" of Getter/);
    expect(target.log).toEqual([]);
  });

  test('a column with the name of a method fails at definition, and the advice works', async () => {
    const logs = table('logs', { id: t.id(), updateText: t.text().named('update'), 'a"\nb': t.integer() });
    const db = await open(target, [logs]);
    for (const name of ['update', 'constructor', '__proto__']) {
      expect(() => model(db, table('logs', { [name]: t.text() }))).toThrow(`.named('${name}')`);
    }
    await model(db, logs).create({ updateText: 'x', 'a"\nb': 1 });
    expect({ ...(await model(db, logs).find(1)) }).toEqual({ id: 1, updateText: 'x', 'a"\nb': 1 });
  });

  test('a plugin that adds a taken name, or comes twice, fails at use', async () => {
    const Album = model(target.connect(), albums).use(
      plugin('one', { instance: { a() {} }, dataset: { a() {} } }),
    );
    for (const parts of [
      { instance: { a() {} } },
      { instance: { save() {} } },
      { dataset: { a() {} } },
      { dataset: { where() {} } },
      { statics: { find() {} } },
    ]) {
      expect(() => Album.use(plugin('two', parts))).toThrow(/The plugin two cannot add/);
    }
    expect(() => Album.use(plugin('two', { instance: { title() {} } }))).toThrow(/"title" of the plugin two/);
    expect(() => Album.use(plugin('one', {}))).toThrow(/already in use/);
    expect(() => Album.use(timestamps as never)).toThrow(/Call it first/);
    expect(() => model(target.connect(), 'albums' as never)).toThrow(/defined with table\(\)/);
  });
});

const docs = table('docs', {
  id: t.id(),
  body: t.text(),
  lockVersion: t.integer().default(0),
  createdAt: t.timestamp().nullable(),
  updatedAt: t.timestamp({ as: 'string' }).nullable(),
});

eachDatabase('optimistic locking and timestamps', (target) => {
  test('the second of two writers fails, and succeeds after a reload', async () => {
    const Doc = model(await open(target, [docs]), docs).use(optimisticLocking());
    const first = await Doc.create({ body: 'a' });
    const second = await Doc.findOrThrow(1);
    expect((await first.update({ body: 'b' })).lockVersion).toBe(1);
    await expect(second.update({ body: 'c' })).rejects.toThrow(StaleRow);
    await expect(second.destroy()).rejects.toThrow(StaleRow);
    await (await second.reload()).update({ body: 'c' });
    expect(await Doc.query().pluck('body', 'lockVersion')).toEqual([['c', 2]]);
  });

  test('the version that a form sends back is the one that counts', async () => {
    const Doc = model(await open(target, [docs]), docs).use(optimisticLocking());
    const doc = await (await Doc.create({ body: 'a' })).update({ body: 'b' });
    await expect(doc.update({ body: 'c', lockVersion: 0 })).rejects.toThrow(StaleRow);
    const partial = await Doc.query().select('id').firstOrThrow();
    await expect(partial.update({ body: 'd' })).rejects.toThrow(/read without "lockVersion"/);
  });

  test('a rollback takes back the version and the times', async () => {
    const db = await open(target, [docs]);
    const doc = await model(db, docs).use(optimisticLocking()).use(timestamps()).create({ body: 'a' });
    await db.withRollback(() => doc.update({ body: 'b' }));
    expect(Object.keys(doc.pendingChanges())).toEqual(['body']);
    expect((await doc.save()).lockVersion).toBe(1);
  });

  test('timestamps follow real changes, and give way to your own values', async () => {
    const Doc = model(await open(target, [docs]), docs).use(timestamps());
    const start = Date.now();
    const doc = await Doc.create({ body: 'a' });
    expect(doc.createdAt!.getTime()).toBeGreaterThanOrEqual(start);
    expect(new Date(doc.updatedAt!)).toEqual(doc.createdAt);
    await doc.update({ createdAt: new Date(1), updatedAt: new Date(2).toISOString() });
    expect(new Date((await doc.save()).updatedAt!)).toEqual(new Date(2));
    await doc.update({ body: 'b' });
    expect(doc.createdAt).toEqual(new Date(1));
    expect(new Date(doc.updatedAt!).getTime()).toBeGreaterThanOrEqual(start);
  });

  test('a table without fitting columns fails at use', () => {
    const Album = model(target.connect(), albums);
    expect(() => Album.use(timestamps() as never)).toThrow(/no column "createdAt"/);
    expect(() => Album.use(timestamps({ created: 'title', updated: false }))).toThrow(/t\.timestamp/);
    expect(() => Album.use(optimisticLocking({ column: 'title' }) as never)).toThrow(/integer/);
  });
});

test('models work where generated code is forbidden', async () => {
  const { stdout, stderr } = await runScript(`
    import { sqlite } from '@relset/adapter-sqlite';
    import { connect } from '@relset/dataset';
    import { model } from '@relset/model';
    import { t, table } from '@relset/sql-ast';
    globalThis.Function = function () { throw new EvalError('forbidden'); } as never;
    const db = connect(sqlite());
    await db.run('create table a (id integer primary key, list text, n integer)');
    class A extends model(db, table('a', { id: t.id(), list: t.json<number[]>(), n: t.integer() })) {}
    await A.create({ list: [1], n: 0 });
    const a = await A.query().select('id', 'list').firstOrThrow();
    a.list.push(2);
    console.log(JSON.stringify([a.pendingChanges(), await a.save(), await A.find(1)]));
    await db.close();
  `);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    { list: { from: [1], to: [1, 2] } },
    { id: 1, list: [1, 2] },
    { id: 1, list: [1, 2], n: 0 },
  ]);
});
