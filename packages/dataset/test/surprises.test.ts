import { alias, caseWhen, coalesce, col, count, delay, exists, placeholder, range } from '@relset/sql-ast';
import { row, sql, sum, t, table, value } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('names mean what they say', (target) => {
  test("a column that a subquery's table lacks is never taken from the outer table", async () => {
    const db = await music(target);
    const typo = db.from('artists').select('artist_id');
    await expect(db.from('albums').where({ artist_id: typo }).delete()).rejects.toThrow(/artist_id/);
    expect(await db.from('albums').count()).toBe(5);
    const correlated = db.from('artists').where({ id: col('artist_id'), name: 'Bo' });
    expect(await db.from('albums').where(exists(correlated)).order('id').pluck('id')).toEqual([3, 4]);
  });

  test("a subquery of the outer query's own table cannot be correlated without an alias", async () => {
    const db = await music(target);
    const best = (source, outer) => db.from(source).where({ sold: outer, title: 'Echo' });
    await expect(
      db
        .from(albums)
        .where(exists(best(albums, albums.sold)))
        .all(),
    ).rejects.toThrow(/alias\(\)/);
    await expect(
      db
        .from('albums')
        .where(exists(best('albums', col('albums', 'sold'))))
        .all(),
    ).rejects.toThrow(/alias\(\)/);
    const aliased = best(alias(albums, 'other'), albums.sold);
    expect(await db.from(albums).where(exists(aliased)).order('id').pluck('id')).toEqual([2, 3]);
  });

  test('an order follows a selected name, also where names are swapped or given with col()', async () => {
    const db = await music(target);
    const swapped = db.from('albums').select({ id: 'sold', sold: 'id' });
    expect(await swapped.order('id').pluck('id')).toEqual([0, 5, 10, 30, 30]);
    const negated = db.from(albums).select({ sold: albums.sold.negate() });
    expect(await negated.order(col('sold')).pluck()).toEqual([-30, -30, -10, -5, 0]);
    expect([await negated.sum(col('sold')), await negated.order('id').get(col('sold'))]).toEqual([-75, -10]);
    const late = db.from('albums').order('n').select({ n: 'id' }).limit(1);
    expect(await db.from('artists').where({ id: late }).pluck('name')).toEqual(['Ada']);
  });

  test('a delayed name orders by its column, and a placeholder is refused', async () => {
    const db = await music(target);
    expect(
      await db
        .from(albums)
        .order(delay(() => 'sold').desc(), 'id')
        .pluck('id'),
    ).toEqual([2, 3, 1, 4, 5]);
    expect(() => db.from(albums).order(placeholder('by'))).toThrow(/cannot name the column/);
  });

  test('a CTE stands in for its own dataset, and not for another of the same name', async () => {
    const db = await music(target);
    const [hits, early] = [
      db.from(albums).where({ sold: 30 }).as('some'),
      db.from(albums).where({ artistId: 1 }).as('some'),
    ];
    expect(
      await db
        .from(hits)
        .with(hits)
        .where({ id: db.from(early).select('id') })
        .pluck('title'),
    ).toEqual(['Dusk']);
  });

  test('an error in reading a plucked column names it', async () => {
    const db = await music(target);
    const wrong = db.from(table('albums', { price: t.integer() }));
    await expect(wrong.pluck('price')).rejects.toThrow(/"price"/);
    expect(
      await db
        .from(albums)
        .join(artists, { id: albums.artistId })
        .where({ id: 3 })
        .pluck('id', artists.id, 'id'),
    ).toEqual([[3, 2, 3]]);
  });

  test('HAVING knows a selected name through col()', async () => {
    const db = await music(target);
    for (const source of [albums, 'albums']) {
      const groups = db.from(source).select('sold', { n: count() }).group('sold');
      expect(await groups.having(col('n').gt(1)).all()).toEqual([{ sold: 30, n: 2 }]);
      const totals = db
        .from(source)
        .select({ sold: sum('sold') })
        .group('title');
      expect(await totals.having(sum('sold').gt(20)).pluck()).toEqual([30, 30]);
    }
    expect(() => db.from(albums).group('sold').having('n', 2)).toThrow(/one argument/);
  });

  test('in an upsert without a definition, a bare name is the stored row', async () => {
    const db = await music(target);
    const upsert = db.from('albums').onConflict({ target: ['id'], update: { sold: col('sold').plus(1) } });
    expect(await upsert.insert({ id: 1, title: 'Dawn', sold: 99 })).toMatchObject({ sold: 11 });
  });

  test('names that differ only in case are never confused', async () => {
    const db = await music(target);
    const read = db.from(artists).where({ id: 1 }).select({ a: 'id', A: 'name' }).fromSelf().get('A');
    if (target.kind !== 'postgres')
      await expect(read).rejects.toThrow(/"a" and "A" are one name to (SQLite|MySQL)/);
    else expect(await read).toBe('Ada');
    const keyword = db
      .values([{ true: 1 }])
      .where({ true: 1 })
      .get();
    if (target.kind !== 'postgres') await expect(keyword).rejects.toThrow(/cannot name a column/);
    else expect(await keyword).toBe(1);
  });

  test('the key of a full join with USING survives added columns and actions', async () => {
    const db = await music(target);
    const joined = db
      .from(artists)
      .fullJoin(albums, { using: ['id'] })
      .order('id');
    expect((await joined.selectAppend('title').all()).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5]);
    expect((await joined.toMap('title')).get('Gale').id).toBe(5);
  });

  test('an aggregate of a column that the groups have many values of is refused', async () => {
    const db = await music(target);
    await expect(db.from(albums).group('artistId').sum('sold')).rejects.toThrow(/no single "sold"/);
    expect(await db.from(albums).group('sold').sum('sold')).toBe(45);
    expect(await db.from(albums).group('id').sum('sold')).toBe(75);
  });
});

eachDatabase('filters and writes', (target) => {
  test('delayed pairs of which there are none say nothing, and do not unlock a write', async () => {
    const db = await music(target);
    const none = delay(() => ({}));
    const all = db.from(albums);
    expect(await all.where({ id: 1 }).or(none).count()).toBe(1);
    expect(await all.exclude(none).count()).toBe(5);
    for (const dataset of [all.where(none).where(none), all.exclude(none), all.where(none).or({ id: 1 })])
      await expect(dataset.delete()).rejects.toThrow(/no filter/);
    expect(await all.exclude(delay(() => ({ id: 1 }))).delete()).toBe(4);
  });

  test('a CTE with the name of a table cannot be written through', async () => {
    const db = await music(target);
    await expect(db.with('albums', db.from(artists)).everyRow().delete()).rejects.toThrow(
      /cannot change the CTE/,
    );
    expect(await db.from(albums).count()).toBe(5);
  });

  test('chains of thousands of filters keep every one', async () => {
    const db = await music(target);
    let [narrow, wide] = [db.from(albums), db.from(albums).where({ id: 1 })];
    for (let id = 5002; id > 2; id--) [narrow, wide] = [narrow.exclude({ id }), wide.or({ id })];
    expect(await narrow.order('id').pluck('id')).toEqual([1, 2]);
    expect(await wide.invert().pluck('id')).toEqual([2]);
    expect(wide.toSql().values).toHaveLength(5001);
  });

  test('a dataset keeps the values that it was built with, however deep they lie', async () => {
    const db = await music(target);
    const [pairs, doc, bytes, day] = [[[1, 10]], { tags: ['a'] }, Buffer.from([1]), new Date(0)];
    const dataset = db
      .from(albums)
      .where(row(albums.id, albums.sold).in(pairs))
      .where(value(new Date(0), t.timestamp()).in([day]))
      .select({ id: 'id', doc: value(doc, t.json()), bytes: value(bytes) });
    pairs[0][0] = 2;
    doc.tags.push('b');
    bytes[0] = 2;
    day.setTime(1);
    expect(await dataset.all()).toEqual([{ id: 1, doc: { tags: ['a'] }, bytes: Buffer.from([1]) }]);
    doc.tags.push(doc);
    await expect(db.select(value(doc, t.json())).get()).rejects.toThrow(/circular/);
  });

  test('one object can carry the rows of several writes that are awaited later', async () => {
    const db = await music(target);
    const [entry, rows] = [{ name: 'Di' }, db.from('artists')];
    const writes = [rows.insert(entry)];
    entry.name = 'Ed';
    writes.push(rows.where({ id: 1 }).update(entry));
    entry.name = 'Flo';
    await Promise.all(writes);
    expect(await rows.order('id').pluck('name')).toEqual(['Ed', 'Bo', 'Cy', 'Di']);
  });

  test('computed numbers are rounded to the column that stores them', async () => {
    const db = await music(target);
    const third = db
      .from(albums)
      .where({ id: 2 })
      .select({ title: 'title', price: albums.price.div(3), sold: albums.price.div(4) });
    await db.from(albums).onConflict().insertFrom(third);
    expect(await db.from(albums).where({ price: '3.33', sold: 3 }).count()).toBe(1);
    await db
      .from(albums)
      .where({ id: 4 })
      .update({ sold: albums.sold.times(1.5) });
    await db
      .from(albums)
      .join(artists, { id: albums.artistId })
      .where({ id: 1 })
      .update({ sold: albums.sold.times(1.26) });
    expect(
      await db
        .from(albums)
        .where({ id: [1, 4] })
        .order('id')
        .pluck('sold'),
    ).toEqual([13, 8]);
  });

  test('arithmetic with a decimal gives a decimal, as its type says', async () => {
    const db = await music(target);
    const half = value(0.5, t.real());
    const results = await db
      .from(albums)
      .where({ id: 1 })
      .pluck(albums.price.times(half), half.times(albums.price), half.times('1.5'), value(3n).times('1.5'));
    expect(results).toEqual([['3.750', expect.stringMatching(/^3\.750?$/), '0.75', '4.5']]);
    expect(await db.from(albums).get(sum(albums.sold.cast(t.bigint())).div(2))).toBe(37n);
  });

  test('a decimal keeps its digits beside a column with fewer', async () => {
    const db = await music(target);
    const echo = db.from(albums).where({ id: 3 });
    expect(
      await echo.pluck(coalesce(albums.price, '0.005'), caseWhen([[{ sold: 30 }, 0.125]], albums.price)),
    ).toEqual([['0.005', '0.125']]);
    const fern = db.from(albums).where({ id: 4 });
    const both = fern.select('price').union(fern.select({ price: albums.price.times('0.01') }));
    expect(await both.order('price').pluck(albums.price)).toEqual(['0.0010', '0.1000']);
  });

  test('an end of a range that is filled with null is open', async () => {
    const db = await music(target);
    const filter = { sold: range(placeholder('from'), placeholder('to')) };
    const ids = (dataset) => dataset.order('id').prepare((each) => each.pluck('id'));
    expect(await ids(db.from(albums).where(filter))({ from: null, to: 10 })).toEqual([1, 4, 5]);
    expect(await ids(db.from(albums).where(filter))({ from: 5, to: 10 })).toEqual([1, 4]);
    expect(await ids(db.from(albums).exclude(filter))({ from: 10, to: null })).toEqual([4, 5]);
    const remove = db
      .from(albums)
      .where(filter)
      .prepare((each) => each.delete());
    await expect(remove({ from: null, to: null })).rejects.toThrow(/no filter/);
  });

  test("in an update with a join, the results of a CASE take the column's type", async () => {
    const db = await music(target);
    const joined = db.from(albums).join(artists, { id: albums.artistId }).where({ sold: 30 });
    expect(await joined.update({ price: caseWhen([[{ name: 'Bo' }, '1.25']], '2') })).toBe(2);
    expect(await joined.order('id').pluck('price')).toEqual(['2.00', '1.25']);
  });

  test('JSON equals JSON whatever the order of its keys, in subqueries and rows too', async () => {
    const db = target.connect();
    const docs = table('docs', { id: t.integer(), doc: t.json() });
    await db.run(
      `create table docs (id integer, doc ${{ postgres: 'jsonb', sqlite: 'json_text', mysql: 'json' }[target.kind]})`,
    );
    await db.from(docs).insertMany([
      { id: 1, doc: { a: 1, b: 2 } },
      { id: 2, doc: { b: 2, a: 1 } },
      { id: 3, doc: { a: 2 } },
    ]);
    const first = db.from(docs).where({ id: 1 });
    const ids = (filter) => db.from(docs).where(filter).order('id').pluck('id');
    expect(await ids({ doc: first.select('doc') })).toEqual([1, 2]);
    expect(await ids(docs.doc.notIn(first.select('doc')))).toEqual([3]);
    expect(await ids(row(docs.id, docs.doc).in(first.select({ id: docs.id.plus(1) }, 'doc')))).toEqual([2]);
    expect(await ids(row(docs.id, docs.doc).eq([2, { a: 1, b: 2 }]))).toEqual([2]);
  });

  test('DDL takes values, which stay data', async () => {
    const db = target.connect();
    const text = `'); drop table x; -- \\ ? $1`;
    await db.run(
      sql`create table x (a varchar(99) default ${text}, b integer default ${-5} check (b < ${10}), c varchar(9) default 'c')`,
    );
    expect(await db.from('x').insert({})).toEqual({ a: text, b: -5, c: 'c' });
    await expect(db.from('x').insert({ b: 10 })).rejects.toMatchObject({ name: 'CheckViolation' });
    // Inside the writer's own quotes, a literal would end them.
    await expect(db.run(sql`create table y (a text default '${', b text default '}')`)).rejects.toThrow();
    await expect(db.from('y').all()).rejects.toThrow();
  });
});
