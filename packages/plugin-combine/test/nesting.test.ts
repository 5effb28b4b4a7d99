import { UsageError } from '@relset/dataset';
import { accessOf, requestOf, readingOf, withReader, withRowsMapper } from '@relset/dataset/plugin';
import { combine, many, one } from '@relset/plugin-combine';
import { col, count, max, placeholder, sql, sum } from '@relset/sql-ast';
import { sourceOf, tableOf, toCondition, walk, withScope } from '@relset/sql-ast/plugin';
import { eachDatabase, portableSql } from '@relset/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import { albums, artists, music, staff, tracks } from './music.js';

eachDatabase('combine', (target) => {
  let db: Awaited<ReturnType<typeof music>>;
  beforeEach(async () => void (db = await music(target)));

  const ids = (rows: any[]) => rows.map((row) => row.id);
  const albumIds = () => db.from(albums).select('id').order('id');
  const perArtist = async (inner: any, child: any = 'artistId') => {
    const rows = await db
      .from(artists)
      .order('id')
      .combine({ inner: many(inner, { id: child }) })
      .all();
    return rows.map((row) => row.inner);
  };

  describe('shapes', () => {
    test('many gives arrays and one gives objects or null, at several levels, in one query', async () => {
      const withTracks = db
        .from(albums)
        .where({ id: [10, 11, 90] })
        .select('title')
        .order('id')
        .combine({
          artist: one(db.from(artists), { artistId: 'id' }),
          tracks: many(db.from(tracks).select('name').order('id'), { id: 'albumId' }),
        });
      const ada = { id: 1, name: 'Ada' };
      const [moss, fern] = [
        { title: 'Moss', artist: ada, tracks: [{ name: 'a' }, { name: 'b' }] },
        { title: 'Fern', artist: ada, tracks: [] },
      ];
      expect(await perArtist(withTracks)).toStrictEqual([[moss, fern], [], []]);
      expect(target.log).toHaveLength(1);
      expect(await withTracks.all()).toStrictEqual([moss, fern, { title: 'Anon', artist: null, tracks: [] }]);
    });

    test('a table nests in itself, and each level keeps its own columns', async () => {
      const level = () =>
        db
          .from(staff)
          .where(sql`${staff.id} > 0 and staff.id < 9`)
          .select('id')
          .order('id');
      const below = (inner: any) => level().combine({ reports: many(inner, { id: 'bossId' }) });
      const boss = one(db.from(staff).select('id'), { bossId: 'id' });
      expect(await below(below(level().combine({ boss }))).first()).toStrictEqual({
        id: 1,
        reports: [
          { id: 2, reports: [{ id: 4, boss: { id: 2 } }] },
          { id: 3, reports: [] },
        ],
      });
    });

    test('twenty levels work', async () => {
      let [dataset, expected]: any[] = [db.from(staff).select('id'), { id: 1 }];
      for (let i = 0; i < 20; i++) {
        dataset = db
          .from(staff)
          .select('id')
          .combine({ self: one(dataset, { id: 'id' }) });
        expected = { id: 1, self: expected };
      }
      expect(await dataset.where({ id: 1 }).first()).toStrictEqual(expected);
    });

    test('several columns must all be equal, and NULL equals nothing', async () => {
      const peers = many(albumIds(), { artistId: 'artistId', year: 'year' });
      const rows = await db.from(albums).order('id').combine({ peers }).all();
      expect(rows.map((row) => ids(row.peers))).toEqual([[10, 12], [11], [10, 12], [20], []]);
    });

    test('tables without definitions nest, with one query in the log', async () => {
      const inner = db.from('albums').order('id').limit(1);
      const nested = inner.combine({
        tracks: many(db.from('tracks').where({ name: 'b' }), { id: 'album_id' }),
      });
      const row = await db
        .from('artists')
        .order('id')
        .combine({ albums: many(nested, { id: 'artist_id' }) })
        .first();
      expect(row).toStrictEqual({
        id: 1,
        name: 'Ada',
        albums: [
          {
            id: 10,
            artist_id: 1,
            title: 'Moss',
            year: 2001,
            tracks: [{ id: 101, album_id: 10, name: 'b', seconds: 30 }],
          },
        ],
      });
      expect(target.log).toHaveLength(1);
    });
  });

  describe('the inner dataset', () => {
    test('order, limit and offset are per parent', async () => {
      const ordered = db.from(albums).select('id').order(albums.title.desc());
      expect((await perArtist(ordered)).map(ids)).toEqual([[12, 10, 11], [20], []]);
      expect((await perArtist(ordered.limit(2))).map(ids)).toEqual([[12, 10], [20], []]);
      expect((await perArtist(ordered.offset(1))).map(ids)).toEqual([[10, 11], [], []]);
      expect(await perArtist(ordered.limit(0))).toEqual([[], [], []]);
    });

    test('one takes the first row in order, and honours an offset and a limit of 0', async () => {
      const firsts = async (inner: any) => {
        const rows = await db
          .from(artists)
          .order('id')
          .combine({ a: one(inner, { id: 'artistId' }) })
          .all();
        return rows.map((row: any) => row.a?.id ?? row.a);
      };
      expect(await firsts(albumIds().reverse())).toEqual([12, 20, null]);
      expect(await firsts(albumIds().offset(1))).toEqual([11, null, null]);
      expect(await firsts(albumIds().limit(0))).toEqual([null, null, null]);
    });

    test('an OR in its filter does not reach other parents', async () => {
      const inner = albumIds().where({ title: 'Moss' }).or({ year: 2003 });
      expect((await perArtist(inner)).map(ids)).toEqual([[10, 11], [20], []]);
    });

    test('it keeps its joins, and is matched by a joined or a renamed column', async () => {
      const joined = db.from(tracks).join(albums, albums.id.eq(tracks.albumId)).order('seconds');
      expect((await perArtist(joined)).map(ids)).toEqual([[101, 100], [200], []]);
      expect((await perArtist(joined, albums.artistId)).map(ids)).toEqual([[101, 100], [200], []]);
      expect((await perArtist(joined.select('name', { by: albums.artistId }), 'by'))[1]).toEqual([
        { name: 'c', by: 2 },
      ]);
    });

    test('it may join the table of its parent', async () => {
      const inner = albumIds().join(artists, artists.id.ne(albums.artistId)).where(artists.name.eq('Bo'));
      expect((await perArtist(inner)).map(ids)).toEqual([[10, 11, 12], [], []]);
    });

    test('groups, aggregates, DISTINCT and unions are per parent', async () => {
      const years = db.from(albums).select('year', { n: count() }).group('year').order('year');
      expect((await perArtist(years))[0]).toEqual([
        { year: 2001, n: 2 },
        { year: 2003, n: 1 },
      ]);
      expect(await perArtist(db.from(albums).select({ n: count() }))).toEqual([
        [{ n: 3 }],
        [{ n: 1 }],
        [{ n: 0 }],
      ]);
      expect((await perArtist(db.from(albums).select('year').distinct()))[0]).toHaveLength(2);
      const union = db
        .from(albums)
        .where({ id: 10 })
        .union(db.from(albums).where({ id: 20 }));
      expect((await perArtist(union)).map(ids)).toEqual([[10], [20], []]);
    });

    test('it may refer to its parent, with and without a definition', async () => {
      const typed = albumIds().where(albums.id.gt(artists.id.plus(10)));
      expect((await perArtist(typed)).map(ids)).toEqual([[12], [20], []]);
      const bare = db.from('albums').where(col('albums', 'id').gt(artists.id.plus(10)));
      expect((await perArtist(bare, 'artist_id')).map(ids)).toEqual([[12], [20], []]);
    });

    test('it may be hand-written SQL, or read a CTE of the outer dataset', async () => {
      const raw = db.query(sql`select id, artist_id as ${sql.id('by')} from albums where year = ${2003}`);
      expect(await perArtist(raw, 'by')).toEqual([[{ id: 11, by: 1 }], [{ id: 20, by: 2 }], []]);
      const inner = db
        .from(artists)
        .select('id')
        .combine({ late: many(db.from('late'), { id: 'by' }) });
      const outer = db.from(artists).with('late', raw).where({ id: 2 }).select('id').distinct();
      expect(await outer.combine({ self: one(inner, { id: 'id' }) }).all()).toEqual([
        { id: 2, self: { id: 2, late: [{ id: 20, by: 2 }] } },
      ]);
    });

    test("a table's scope and a rewrite reach it, and the statement stays a plain read", async () => {
      const recent = withScope(sourceOf(albums) as any, Symbol(), toCondition(col('year').gt(2001)));
      const scoped = db.from(tableOf<typeof albums>(recent));
      expect((await perArtist(scoped)).map(ids)).toEqual([[11], [20], []]);
      const dataset = db.from(artists).combine({ albums: many(scoped, { id: 'artistId' }) });
      const { statement } = requestOf(dataset, (await readingOf(dataset)).query);
      const seen: string[] = [];
      walk(
        statement,
        (node) => void ((node.kind === 'table' || node.kind === 'raw') && seen.push((node as any).name)),
      );
      expect(seen.sort()).toEqual(['albums', 'artists']);
      expect(accessOf(statement)).toBe('read');
    });

    test('its mapper and readers run once for all parents, before the outer mapper', async () => {
      const batches: number[][] = [];
      const mapped = withRowsMapper(albumIds(), (rows) => rows.map((row) => ({ id: -(row.id as number) })));
      const inner = withReader(mapped, Symbol(), () => ({ afterMap: async (all) => batches.push(ids(all)) }));
      const outer = db
        .from(artists)
        .order('id')
        .combine({ a: one(inner, { id: 'artistId' }) });
      expect(await withRowsMapper(outer, (rows) => rows.map((row: any) => row.a?.id)).all()).toEqual([
        -10,
        -20,
        undefined,
      ]);
      expect(batches).toEqual([[-10, -20]]);
    });

    test('a reader that drops rows without saying so cannot shift them to another parent', async () => {
      const drop = () => ({ beforeMap: (rows: any[]) => rows.slice(1) });
      await expect(perArtist(withReader(albumIds(), Symbol(), drop))).rejects.toThrow(/number of its rows/);
    });

    test('a reader that folds rows sees each parent apart', async () => {
      const fold = () => ({
        unstreamable: 'It folds.',
        beforeMap: (rows: any[]) => [{ id: ids(rows).join() }],
      });
      expect((await perArtist(withReader(albumIds(), Symbol(), fold))).map(ids)).toEqual([
        ['10,11,12'],
        ['20'],
        [],
      ]);
    });
  });

  describe('the outer dataset', () => {
    const combined = () => db.from(artists).combine({ albums: many(albumIds(), { id: 'artistId' }) });
    const artist = () => ({ artist: one(db.from(artists).select('name'), { artistId: 'id' }) });

    test('it stays chainable, and need not select the parent column', async () => {
      const dataset = combined()
        .where({ id: [2, 3] })
        .select('name')
        .order('name')
        .limit(1);
      expect(await dataset.all()).toStrictEqual([{ name: 'Bo', albums: [{ id: 20 }] }]);
      expect(dataset.toSql().text).toContain(portableSql(target, '"albums"."artist_id" = "artists"."id"'));
      expect(await combined().count()).toBe(3);
      expect(await combined().order('id').pluck('name')).toEqual(['Ada', 'Bo', 'Cy']);
    });

    test('stream, page, toMap and prepare give the same rows as all', async () => {
      const dataset = combined().order('id');
      const all = await dataset.all();
      const streamed = [];
      for await (const row of dataset.stream({ batchSize: 2 })) streamed.push(row);
      expect(streamed).toStrictEqual(all);
      const first = await dataset.page({ size: 2 });
      expect([...first.rows, ...(await dataset.page({ size: 2, after: first.next })).rows]).toStrictEqual(
        all,
      );
      expect([...(await dataset.toMap('id')).values()]).toStrictEqual(all);
      for (const inner of [albumIds(), db.from(albums).select('id', { n: sql`1` })]) {
        const ofYear = many(inner.where({ year: placeholder('year') }), { id: 'artistId' });
        const run = db.from(artists).where({ id: 1 }).combine({ ofYear }).prepare();
        expect(ids((await run({ year: 2003 }))[0]!.ofYear)).toEqual([11]);
      }
    });

    test('it may be grouped, by a column that it selects or not', async () => {
      const grouped = db.from(albums).exclude({ artistId: null }).group('artistId').combine(artist());
      expect(await grouped.select({ n: count() }).order('n').all()).toStrictEqual([
        { n: 1, artist: { name: 'Bo' } },
        { n: 3, artist: { name: 'Ada' } },
      ]);
      const { rows } = await grouped.select('artistId').order('artistId').page({ size: 1 });
      expect(rows).toStrictEqual([{ artistId: 1, artist: { name: 'Ada' } }]);
    });

    test('the parent column may be computed or an aggregate', async () => {
      const latest = db
        .from(albums)
        .select({ last: max(albums.id), years: sum(albums.year) })
        .where({ artistId: 1 });
      expect(
        await latest.combine({ album: one(db.from(albums).select('title'), { last: 'id' }) }).all(),
      ).toEqual([{ last: 12, years: 6005, album: { title: 'Reed' } }]);
      const next = db
        .from('artists')
        .selectAppend({ next: col('id').plus(1) })
        .where({ id: 1 });
      const both = { a: one(db.from(artists), { next: 'id' }), b: one(albumIds(), { id: 'artistId' }) };
      expect(await next.combine(both).all()).toStrictEqual([
        { id: 1, name: 'Ada', next: 2, a: { id: 2, name: 'Bo' }, b: { id: 10 } },
      ]);
    });

    test('it may be distinct or a union', async () => {
      const distinct = db.from(albums).exclude({ artistId: null }).select('artistId').distinct();
      expect(await distinct.order(albums.artistId.desc()).combine(artist()).all()).toStrictEqual([
        { artistId: 2, artist: { name: 'Bo' } },
        { artistId: 1, artist: { name: 'Ada' } },
      ]);
      const union = combined()
        .where({ id: 3 })
        .union(db.from(artists).where({ id: 2 }))
        .order('id');
      expect((await union.all()).map((row) => row.albums)).toEqual([[{ id: 20 }], []]);
    });
  });

  describe('mistakes', () => {
    test('bad arguments are refused by name', async () => {
      const from: any = db.from(artists);
      const good = many(albumIds(), { id: 'artistId' });
      expect(() => many(albums as any, { id: 'artistId' })).toThrow(/many\(\) takes a dataset/);
      expect(() => one(albumIds(), {})).toThrow(/one\(\) needs the columns/);
      expect(() => many(albumIds(), { id: undefined as any })).toThrow(/for "id", but got undefined/);
      expect(() => from.combine({ a: albumIds() })).toThrow(/many\(\) or one\(\) for "a", but got a dataset/);
      expect(() => from.combine({ a: JSON.parse(JSON.stringify(good)) })).toThrow(UsageError);
      expect(() => from.combine({ a: good }).combine({ a: good })).toThrow(/combined twice/);
      await expect(from.combine({ name: good }).all()).rejects.toThrow(/cannot add "name"/);
      await expect(from.combine({ a: many(albumIds(), { id: 'artistID' as any }) }).all()).rejects.toThrow(
        /Did you mean "artistId"/,
      );
    });

    test('a column that an undefined inner table lacks is not taken from the parent', async () => {
      await expect(perArtist(db.from('albums'), 'name')).rejects.toThrow(/name/);
    });

    test('a parent column without one value for each row is refused', async () => {
      const years = db
        .from(albums)
        .select('year')
        .combine({ a: one(db.from(artists), { artistId: 'id' }) });
      await expect(years.distinct().all()).rejects.toThrow(/distinct dataset must select "artistId"/);
      await expect(years.group('year').all()).rejects.toThrow(/grouped dataset must select "artistId"/);
    });

    test('an inner dataset of another database or server is refused', async () => {
      const other = target.connect().use(combine());
      await expect(perArtist(other.from(albums))).rejects.toThrow(/another database/);
      await expect(perArtist(db.from(albums).server('primary'))).rejects.toThrow(/its own server/);
    });
  });
});
