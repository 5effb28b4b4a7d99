import { jsonb } from '@relset/pg-extensions';
import { count, jsonNull, placeholder, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { type Db, open } from './support.js';

const target = postgresTarget();
const docs = table('docs', { data: t.json<any>().nullable(), other: t.json<any>().nullable() });
const doc = jsonb(docs.data);
const start = { a: { b: 1 }, list: [1], gone: null };

// The definition does not say which of the two types the columns have.
describe.each(['jsonb', 'json'])('a %s column', (type) => {
  let db: Db;
  beforeEach(async () => {
    db = open(target);
    await db.run(`create table docs (data ${type}, other ${type}); insert into docs default values`);
  });

  async function changed(data: unknown, change: any, other: unknown = null) {
    const rows = db.from(docs).everyRow();
    await rows.update({ data, other });
    await rows.update({ data: change });
    return await rows.get('data');
  }

  test('merging nothing leaves the document', async () => {
    for (const nothing of [null, docs.other, docs.data.at('absent'), doc.get('gone'), sql`null`])
      expect(await changed(start, doc.merge(nothing))).toEqual(start);
    expect(await changed([1], doc.merge(docs.other))).toEqual([1]);
    expect(await changed([1], doc.merge(null))).toEqual([1, null]);
  });

  test('merging into nothing gives the other side', async () => {
    for (const nothing of [null, jsonNull]) {
      expect(await changed(nothing, doc.merge({ x: 1 }))).toEqual({ x: 1 });
      expect(await changed(nothing, doc.merge([1]))).toEqual([1]);
      expect(await changed(nothing, doc.merge(docs.other), { x: 1 })).toEqual({ x: 1 });
    }
    const member = jsonb(doc.get('absent')).merge({ x: 1 });
    expect(await changed(start, doc.set(['absent'], member))).toEqual({ ...start, absent: { x: 1 } });
    expect(await changed(start, doc.merge(docs.other), { a: 2 })).toEqual({ ...start, a: 2 });
  });

  test('set makes what is missing of its path', async () => {
    for (const nothing of [null, jsonNull])
      expect(await changed(nothing, doc.set(['x', 0, 'y'], 1))).toEqual({ x: [{ y: 1 }] });
    expect(await changed(start, doc.set(['a', 'c', 'd'], 2))).toEqual({ ...start, a: { b: 1, c: { d: 2 } } });
    expect(await changed(start, doc.set(['gone', 'x'], 2))).toEqual({ ...start, gone: { x: 2 } });
    expect(await changed(start, doc.set(['list', -1], 2))).toEqual({ ...start, list: [2] });
  });

  test("set stores SQL NULL as JSON's null", async () => {
    for (const nothing of [null, docs.other, doc.text('absent'), sql`null`])
      expect(await changed(start, doc.set(['a', 'b'], nothing))).toEqual({ ...start, a: { b: null } });
    const set = db.from(docs).prepare((ds) => ds.get(doc.set(['a'], placeholder('value'))));
    expect(await set({ value: null })).toEqual({ ...start, a: null });
  });

  test('a path through a number is refused', async () => {
    await expect(changed(start, doc.set(['a', 'b', 'c'], 2))).rejects.toThrow(/cannot set path in scalar/);
    expect(await db.from(docs).get('data')).toEqual(start);
  });

  test('a long chain of changes stays short', async () => {
    const keys = Array.from({ length: 20 }, (_, i) => `k${i}`);
    const chain = keys.reduce<any>(
      (all, key) => jsonb(jsonb(all).set(['x', 'y', key], 1)).merge(docs.other),
      docs.data,
    );
    const y = Object.fromEntries(keys.map((key) => [key, 1]));
    expect(await changed(start, chain)).toEqual({ ...start, x: { y } });
    expect(db.from(docs).select({ chain }).toSql().text.length).toBeLessThan(30_000);
  });

  test('an aggregate in a chain is that of the query', async () => {
    await db.from(docs).insert({});
    const keys = ['a', 'b', 'c', 'd'];
    const chain = keys.reduce<any>((all, key) => jsonb(all).set(['n', key], count()), sql`null`);
    expect(await db.from(docs).get(chain)).toEqual({ n: { a: 2, b: 2, c: 2, d: 2 } });
  });

  test('every other operator works', async () => {
    await db
      .from(docs)
      .everyRow()
      .update({ data: start, other: { list: [1] } });
    const truths = [
      doc.get('a').eq({ b: 1 }),
      doc.text('a', 'b').eq('1'),
      doc.contains(docs.other),
      jsonb(docs.other).containedBy(start),
      doc.hasKey('a'),
      doc.hasAnyKey(['a', 'z']),
      doc.hasAllKeys(['a', 'list']),
      doc.pathExists('$.a.b'),
      doc.pathMatches('$.a.b == 1'),
      jsonb(docs.data.at('list')).length().eq(1),
      doc.typeOf().eq('object'),
    ];
    expect(await db.from(docs).pluck(...truths)).toEqual([truths.map(() => true)]);
    expect(await changed(start, doc.remove('a', 'b'))).toEqual({ ...start, a: {} });
  });
});
