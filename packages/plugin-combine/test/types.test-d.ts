import { sqlite } from '@relset/adapter-sqlite';
import { connect, type Dataset, type Row } from '@relset/dataset';
import { combine, type CombineMethods, many, one } from '@relset/plugin-combine';
import { count, t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const artists = table('artists', { id: t.id(), name: t.text() });
const albums = table('albums', { id: t.id(), artistId: t.integer(), at: t.timestamp().nullable() });
const db = connect(sqlite()).use(combine());

const inner = db
  .from(albums)
  .select('at')
  .combine({ artist: one(db.from(artists), { artistId: 'id' }) });
const outer = db.from(artists).combine({ albums: many(inner, { id: 'artistId' }) });
type Albums = { at: Date | null; artist: { id: number; name: string } | null }[];

expectTypeOf(await outer.where({ id: 1 }).all()).toEqualTypeOf<
  { id: number; name: string; albums: Albums }[]
>();
expectTypeOf((await outer.select('name').firstOrThrow()).albums).toEqualTypeOf<Albums>();

const counted = db.from(albums).select({ by: albums.artistId, n: count() }).group('artistId');
const twice = counted
  .combine({ artist: one(db.from(artists).select('name'), { by: 'id' }) })
  .combine({ rest: many(db.from('albums'), { by: 'anything' }) });
expectTypeOf(await twice.firstOrThrow()).toEqualTypeOf<{
  by: number;
  n: number;
  artist: { name: string } | null;
  rest: Row[];
}>();

const bare = db.from('artists').combine({ albums: many(inner, { anything: albums.artistId }) });
expectTypeOf((await bare.firstOrThrow()).albums).toEqualTypeOf<Albums>();

declare class Instance {
  private secret: number;
  id: number;
}
declare const instances: Dataset<{ id: number }, Instance, CombineMethods>;
expectTypeOf(
  await instances.combine({ albums: many(inner, { id: 'artistId' }) }).firstOrThrow(),
).toExtend<Instance>();

// @ts-expect-error The child has no such column.
many(db.from(albums), { id: 'artist' });
// @ts-expect-error The parent has no such column.
db.from(artists).combine({ albums: many(db.from(albums), { key: 'artistId' }) });
// @ts-expect-error A dataset is no combination.
db.from(artists).combine({ albums: db.from(albums) });
// @ts-expect-error Nested rows are no column.
outer.where({ albums: [] });
// @ts-expect-error The plugin is not in use.
connect(sqlite()).from(artists).combine({});
