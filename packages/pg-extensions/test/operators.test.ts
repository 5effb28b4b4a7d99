import { sqlite } from '@relset/adapter-sqlite';
import { connect, UnsupportedError, ValueError } from '@relset/dataset';
import { fullText, jsonb, pgArray, pgRange, rangeType } from '@relset/pg-extensions';
import { col, index, not, placeholder, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { type Db, open } from './support.js';

const target = postgresTarget();
let db: Db;
beforeEach(() => void (db = open(target)));

/** Checks the value that each expression has in a table's one row. */
async function expectValues(source: any, cases: [any, unknown][]) {
  const values = await db.from(source).pluck(...cases.map(([expression]) => expression));
  expect(values).toStrictEqual([cases.map(([, expected]) => expected)]);
}

async function planOf(dataset: { explain(): Promise<string> }) {
  return await db.withSettings({ enable_seqscan: false }, () => dataset.explain());
}

describe('jsonb', () => {
  const docs = table(
    'docs',
    { data: t.json<any>(), none: t.text().nullable() },
    { constraints: (c) => [index([c.data], { method: 'gin' })] },
  );
  const data = { tags: ['a', 'b'], "it's": { n: 7, gone: null } };
  beforeEach(async () => {
    await db.createTable(docs);
    await db.from(docs).insert({ data });
  });

  test.each([[docs], ['docs']])('values are read, tested and changed (%#)', async (source) => {
    const doc = jsonb(source === docs ? docs.data : col('data'));
    await expectValues(source, [
      [doc.get("it's", 'n'), 7],
      [doc.get('tags', -1), 'b'],
      [doc.text("it's", 'n'), '7'],
      [jsonb(doc.get('tags', 0)).text(), 'a'],
      [doc.text('missing'), null],
      [doc.contains({ tags: ['b'] }), true],
      [not(doc.contains({ tags: ['c'] })), true],
      [jsonb(doc.get("it's", 'gone')).contains(null), true],
      [jsonb(doc.get('tags')).containedBy(['a', 'b', 'c']), true],
      [doc.hasKey("it's"), true],
      [doc.hasAnyKey(['x', 'tags']), true],
      [doc.hasAllKeys(['x', 'tags']), false],
      [doc.pathExists('$.tags[*] ? (@ == "b")'), true],
      [doc.pathMatches('$.tags.size() > 2'), false],
      [doc.merge({ tags: 1 }), { ...data, tags: 1 }],
      [doc.set(['tags', 0], '42'), { ...data, tags: ['42', 'b'] }],
      [doc.set(['tags'], null), { ...data, tags: null }],
      [doc.set(['tags'], col('none')), { ...data, tags: null }],
      [doc.remove('tags', -1), { ...data, tags: ['a'] }],
      [jsonb(doc.get('tags')).length(), 2],
      [doc.typeOf(), 'object'],
    ]);
  });

  test('they work in updates, with placeholders and with an index', async () => {
    await db
      .from(docs)
      .everyRow()
      .update({ data: jsonb(docs.data).set(["it's", 'n'], 8) });
    const matching = db
      .from(docs)
      .where(jsonb(docs.data).contains(placeholder('part')))
      .prepare((ds) => ds.count());
    expect([await matching({ part: { "it's": { n: 8 } } }), await matching({ part: { tags: [1] } })]).toEqual(
      [1, 0],
    );
    expect(await planOf(db.from(docs).where(jsonb(docs.data).hasKey('tags')))).toContain('docs_data_index');
  });

  test('undefined, a bad path and SQLite are refused', () => {
    expect(() => jsonb(docs.data).contains(undefined)).toThrow(/"data" is undefined/);
    expect(() => jsonb(docs.data).get(1.5)).toThrow(/whole numbers/);
    expect(() => connect(sqlite()).from(docs).where(jsonb(docs.data).hasKey('a')).toSql()).toThrow(
      UnsupportedError,
    );
  });
});

test.each([true, false])(
  'array operators take and give the values of their items (defined: %s)',
  async (defined) => {
    const big = 2n ** 53n + 1n;
    const posts = table('posts', { tags: t.array(t.text({ size: 9 })), ids: t.array(t.bigint()) });
    await db.createTable(posts);
    await db.from(posts).insert({ tags: ['a,"', 'b'], ids: [big] });
    const [tags, ids]: any[] = defined
      ? [pgArray(posts.tags), pgArray(posts.ids)]
      : [pgArray(col('tags')), pgArray(col('ids'))];
    await expectValues(defined ? posts : 'posts', [
      [tags.contains(['a,"']), true],
      [tags.containedBy(['b']), false],
      [tags.overlaps([]), false],
      [ids.overlaps([1n, big]), true],
      [ids.has(big - 1n), false],
      [tags.position('b'), 2],
      [tags.length(), 2],
      [ids.append(big + 2n), [big, big + 2n]],
      [tags.prepend('NULL'), ['NULL', 'a,"', 'b']],
      [tags.concat(['c']), ['a,"', 'b', 'c']],
      [tags.remove('b'), ['a,"']],
      [tags.join('|'), 'a,"|b'],
      [ids.unnest(), big],
    ]);
  },
);

describe('ranges', () => {
  const [noon, night] = [new Date('2031-03-09T12:00:00.120Z'), new Date('2031-03-09T23:00:00Z')];
  const spans = table('spans', {
    n: rangeType('int4range'),
    big: rangeType('int8range'),
    price: rangeType('numrange'),
    days: rangeType('daterange'),
    local: rangeType('tsrange'),
    at: rangeType('tstzrange'),
  });
  const row = {
    n: { lower: 1, upper: 5, bounds: '[)' },
    big: { lower: 2n ** 53n + 1n, upper: null, bounds: '[)' },
    price: { lower: null, upper: '7.50', bounds: '(]' },
    days: { lower: '2031-03-09', upper: '2031-03-11', bounds: '[)' },
    local: { lower: noon, upper: night, bounds: '()' },
    at: { lower: noon, upper: night, bounds: '[]' },
  } as const;
  beforeEach(async () => {
    await db.createTable(spans);
    await db.from(spans).insert(row);
  });

  test('each range type reads back as it was written', async () => {
    expect(await db.from(spans).first()).toStrictEqual(row);
    await expect(db.from(spans).insert({ ...row, n: { lower: 1 } as any })).rejects.toThrow(ValueError);
  });

  test('the operators take ranges and values', async () => {
    const n = pgRange(spans.n);
    await expectValues(spans, [
      [n.contains(5), false],
      [n.contains({ lower: 1, upper: 4, bounds: '[]' }), true],
      [pgRange(spans.big).contains(2n ** 53n), false],
      [pgRange(spans.price).contains('7.5'), true],
      [pgRange(spans.days).contains('2031-03-10'), true],
      [pgRange(spans.local).contains(noon), false],
      [pgRange(spans.at).contains(noon), true],
      [pgRange(sql`at`).overlaps({ lower: night, upper: null }), true],
      [n.containedBy({ lower: null, upper: null }), true],
      [n.overlaps('empty'), false],
      [n.before({ lower: 5, upper: 6 }), true],
      [n.after({ lower: 5, upper: 6 }), false],
      [n.adjacentTo({ lower: 5, upper: 6 }), true],
      [n.union({ lower: 5, upper: 6 }), { lower: 1, upper: 6, bounds: '[)' }],
      [n.intersection({ lower: 5, upper: 6 }), 'empty'],
      [n.difference({ lower: 3, upper: 6 }), { lower: 1, upper: 3, bounds: '[)' }],
      [pgRange(spans.at).lower(), noon],
      [pgRange(spans.big).upper(), null],
      [n.isEmpty(), false],
    ]);
  });
});

describe('full-text search', () => {
  const english = { language: 'english' };
  const posts = table(
    'posts',
    {
      id: t.id(),
      title: t.text(),
      body: t.text().nullable(),
      words: t.custom('tsvector').generated(fullText(col('title'), english).vector()),
    },
    { constraints: (c) => [index([c.title, c.body], { name: 'search', fullText: english })] },
  );
  const document = fullText([posts.title, posts.body], english);
  const found = (condition: any) => db.from(posts).where(condition).order('id').pluck('id');
  beforeEach(async () => {
    await db.createTable(posts);
    await db
      .from(posts)
      .insertMany([
        { title: 'Brown foxes' },
        { title: 'A fox', body: 'The fox is not brown' },
        { title: 'Dogs' },
      ]);
  });

  test('each syntax finds its rows, and any input is a valid web search', async () => {
    expect(await found(document.matches('fox or dog'))).toEqual([1, 2, 3]);
    expect(await found(document.matches("dogs &|( '"))).toEqual([3]);
    expect(await found(document.matches('brown fox', { syntax: 'plain' }))).toEqual([1, 2]);
    expect(await found(document.matches('brown fox', { syntax: 'phrase' }))).toEqual([1]);
    expect(await found(document.matches('brow:* & fox', { syntax: 'tsquery' }))).toEqual([1, 2]);
    expect(await found(fullText(posts.words, { ...english, tsvector: true }).matches('brown'))).toEqual([1]);
  });

  test('results are ranked and marked, and a full-text index serves them', async () => {
    const matching = db.from(posts).where(document.matches('fox'));
    const marked = await matching
      .order(document.rank('fox').desc())
      .pluck(fullText(posts.title, english).headline('fox'));
    expect(marked).toEqual(['A <b>fox</b>', 'Brown <b>foxes</b>']);
    expect(await planOf(matching)).toContain('Index Scan on search');
  });
});
