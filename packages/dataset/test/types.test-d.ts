import type { Database, DatabasePlugin, Page, Row } from '@relset/dataset';
import {
  alias,
  col,
  count,
  excluded,
  gt,
  placeholder,
  range,
  rollup,
  sql,
  sum,
  t,
  table,
} from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const db: Database;
const artists = table('artists', { id: t.id(), name: t.text() });
const albums = table('albums', {
  id: t.id(),
  artistId: t.integer(),
  title: t.text(),
  sold: t.integer().default(0),
  deletedAt: t.timestamp().nullable(),
});
type Album = { id: number; artistId: number; title: string; sold: number; deletedAt: Date | null };
const ds = db.from(albums);
const on = artists.id.eq(albums.artistId);

// Results
expectTypeOf(await ds.all()).toEqualTypeOf<Album[]>();
expectTypeOf(await ds.first()).toEqualTypeOf<Album | null>();
expectTypeOf(
  await ds.select('id', albums.title, albums.sold.plus(1).as('next'), { at: 'deletedAt' }).firstOrThrow(),
).toEqualTypeOf<{ id: number; title: string; next: number; at: Date | null }>();
expectTypeOf((await ds.selectAppend({ n: count().over() }).firstOrThrow()).n).toEqualTypeOf<number>();
expectTypeOf(await ds.select('id').select('title').all()).toEqualTypeOf<{ title: string }[]>();
expectTypeOf(await ds.pluck('title')).toEqualTypeOf<string[]>();
expectTypeOf(await ds.pluck('title', albums.sold)).toEqualTypeOf<[string, number][]>();
expectTypeOf(await ds.select({ n: count() }).get()).toEqualTypeOf<number | null>();
expectTypeOf(await ds.toMap('id', 'title')).toEqualTypeOf<Map<number, string>>();
expectTypeOf(await ds.groupMap('artistId')).toEqualTypeOf<Map<number, Album[]>>();
expectTypeOf(await ds.max('deletedAt')).toEqualTypeOf<Date | null>();
expectTypeOf(await ds.page({ size: 1 })).toEqualTypeOf<Page<Album>>();
expectTypeOf(
  await ds.where({ id: placeholder('id') }).prepare((each) => each.pluck('title'))({ id: 1 }),
).toEqualTypeOf<string[]>();
expectTypeOf(
  await db
    .from('albums')
    .where(col('sold').gt(5))
    .where({ sold: gt(1) })
    .order('id')
    .all(),
).toEqualTypeOf<Row[]>();
expectTypeOf(await db.from('albums').select('id').all()).toEqualTypeOf<{ id: unknown }[]>();
expectTypeOf(await db.query<{ n: number }>(sql`select 1 as n`).all()).toEqualTypeOf<{ n: number }[]>();
expectTypeOf(await db.values([{ n: 1 }]).pluck('n')).toEqualTypeOf<number[]>();
expectTypeOf(await db.select({ n: sql<number>`1` }).first()).toEqualTypeOf<{ n: number } | null>();

// Joins
expectTypeOf(await ds.join(artists, on).select('name').all()).toEqualTypeOf<{ name: string }[]>();
expectTypeOf(
  await ds.leftJoin(artists, on).select('title', 'name', { artist: artists.name }).first(),
).toEqualTypeOf<{ title: string; name: string | null; artist: string | null } | null>();
expectTypeOf(
  await ds.rightJoin(artists, { id: albums.artistId }).pluck(albums.title, artists.name),
).toEqualTypeOf<[string | null, string][]>();
expectTypeOf((await ds.fullJoin(artists, { using: ['id'] }).firstOrThrow()).title).toEqualTypeOf<
  string | null
>();
const other = alias(albums, 'other');
expectTypeOf(await ds.leftJoin(other, other.id.gt(albums.id)).pluck(albums.id, other.id)).toEqualTypeOf<
  [number, number | null][]
>();
const totals = ds
  .group('artistId')
  .select('artistId', { total: sum(albums.sold) })
  .having({ total: gt(1) })
  .order('total')
  .as('totals');
expectTypeOf(await db.from(artists).join(totals, { artistId: artists.id }).pluck(totals.total)).toEqualTypeOf<
  (number | null)[]
>();
expectTypeOf(
  await db
    .from(artists)
    .select({ best: ds.select('title').limit(1) })
    .all(),
).toEqualTypeOf<{ best: string | null }[]>();
expectTypeOf(await ds.select({ n: 'sold' }).fromSelf().where({ n: 1 }).pluck('n')).toEqualTypeOf<number[]>();
expectTypeOf(
  await db.withRecursive('up', ds, (up) => ds.join(up, { id: albums.artistId })).pluck('title'),
).toEqualTypeOf<string[]>();
db.from('albums').join('artists', { id: col('albums', 'artist_id') });

// Writes
expectTypeOf(await ds.insert({ artistId: 1, title: 'x' })).toEqualTypeOf<Album>();
expectTypeOf(await ds.onConflict().insert({ artistId: 1, title: 'x' })).toEqualTypeOf<Album | null>();
expectTypeOf(
  await ds.onConflict({ update: { sold: excluded(albums.sold) } }).insert({ artistId: 1, title: sql`'x'` }),
).toEqualTypeOf<Album>();
expectTypeOf(await ds.update({ sold: albums.sold.plus(1), deletedAt: null })).toEqualTypeOf<number>();
expectTypeOf(await ds.returning('id').where({ id: 1 }).delete()).toEqualTypeOf<{ id: number }[]>();
expectTypeOf(await ds.returning().insertMany([])).toEqualTypeOf<Album[]>();
await db.from('albums').insert({ anything: 1 });

// Plugins
declare const cache: DatabasePlugin<{ hits: number }, { cached<D>(this: D): D }>;
const richer = db.use(cache);
expectTypeOf(richer.hits).toEqualTypeOf<number>();
expectTypeOf(await richer.from(albums).where({ id: 1 }).select('id').cached().all()).toEqualTypeOf<
  { id: number }[]
>();
const plain: Database = richer;

ds.where({ artistId: [1, 2], sold: range(1, 5), title: /a/ })
  .exclude({ title: null })
  .where({ id: ds.select('id') });
// @ts-expect-error no such column
ds.where({ titel: 'x' });
// @ts-expect-error wrong value type
ds.where({ title: 1 });
// @ts-expect-error not joined
ds.select('name');
// @ts-expect-error no such column
ds.order('titel');
// @ts-expect-error not selected
(await ds.select('title').firstOrThrow()).id;
// @ts-expect-error not in the subquery
ds.select('title').fromSelf().where({ id: 1 });
// @ts-expect-error title has no default
ds.insert({ artistId: 1 });
// @ts-expect-error title is NOT NULL
ds.update({ title: null });
// @ts-expect-error this database has no cache
ds.cached();

// The totals of ROLLUP have NULL for the grouped columns, and a plain group has none.
expectTypeOf(await ds.group(rollup('title')).select('title', { n: count() }).all()).toEqualTypeOf<
  { title: string | null; n: number }[]
>();
expectTypeOf(await ds.select('title').group(rollup(albums.title)).pluck()).toEqualTypeOf<(string | null)[]>();
expectTypeOf(await ds.group('title', albums.sold).pluck(albums.sold)).toEqualTypeOf<number[]>();
expectTypeOf(await ds.pluck(albums.sold.cast(t.bigint()).times('1.5'))).toEqualTypeOf<string[]>();

// @ts-expect-error text has no sum
await ds.sum('title');
// @ts-expect-error nor a mean, also after a join
await ds.where({ id: 1 }).join(artists, { id: albums.artistId }).avg('title');
// @ts-expect-error nor as an expression
await ds.sum(albums.title);
expectTypeOf(await ds.select({ title: albums.sold }).sum('title')).toEqualTypeOf<number | null>();
