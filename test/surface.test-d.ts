// One application that crosses the packages, from definitions to loaded associations.
import { sqlite } from '@relset/adapter-sqlite';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { combine, many } from '@relset/plugin-combine';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { col, gt, index, sql, t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const artists = table('artists', { id: t.id(), name: t.text().unique() });
const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t.integer().references(() => artists.id, { onDelete: 'cascade' }),
    title: t.text().comment('The title'),
    sold: t.integer().default(0),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case', constraints: (c) => [index([c.title])] },
);
type AlbumRow = { id: number; artistId: number; title: string; sold: number; deletedAt: Date | null };

const db = connect(sqlite('app.db'), { log: (event) => expectTypeOf(event.text).toBeString() })
  .use(schema())
  .use(combine());
await db.createTable(albums);

const hits = db
  .from(albums)
  .where({ artistId: [1, 2], sold: gt(1000) })
  .exclude({ title: null });
expectTypeOf(
  await hits.where(albums.title.like('A%')).order(albums.sold.desc(), 'id').limit(10).all(),
).toEqualTypeOf<AlbumRow[]>();
expectTypeOf(
  await hits
    .leftJoin(artists, artists.id.eq(albums.artistId))
    .select('title', { artist: artists.name })
    .first(),
).toEqualTypeOf<{ title: string; artist: string | null } | null>();
expectTypeOf(await db.from('albums').where(col('sold').gt(5)).count()).toEqualTypeOf<number>();
expectTypeOf(await db.query(sql`select ${1} as n`).all()).toEqualTypeOf<Record<string, unknown>[]>();
expectTypeOf(hits.toSql().text).toEqualTypeOf<string>();
expectTypeOf(
  await db.transaction(() => db.from(artists).insert({ name: 'Nina' }), {
    isolation: 'serializable',
    retry: 3,
  }),
).toEqualTypeOf<{ id: number; name: string }>();

class Artist extends model(db, artists).use(associations()) {
  get associations() {
    return { albums: oneToMany(Album, { key: 'artistId', order: ['title'] }) };
  }
}
class Album extends model(db, albums)
  .use(associations())
  .use(paranoid({ defaultScope: true })) {
  get associations() {
    return { artist: manyToOne(Artist, { key: 'artistId' }) };
  }
}

const nina = await Artist.query()
  .eager({ albums: (ds) => ds.limit(3).eager({ artist: true }) })
  .firstOrThrow();
expectTypeOf(nina.albums[0]!.title).toEqualTypeOf<string>();
expectTypeOf(nina.albums[0]!.artist?.name).toEqualTypeOf<string | undefined>();
expectTypeOf(await nina.load('albums')).toEqualTypeOf<Album[]>();
expectTypeOf(await nina.related('albums').where({ sold: 0 }).count()).toEqualTypeOf<number>();

const nested = await db
  .from(artists)
  .combine({ albums: many(db.from(albums), { id: 'artistId' }) })
  .all();
expectTypeOf(nested).toEqualTypeOf<{ id: number; name: string; albums: AlbumRow[] }[]>();

// @ts-expect-error not loaded
(await Artist.findOrThrow(1)).albums;
// @ts-expect-error no such association
Artist.query().eager({ album: true });
// @ts-expect-error paranoid was applied to Album alone
Artist.query().withDeleted();
// @ts-expect-error this table has no deletedAt
model(db, artists).use(paranoid());
// @ts-expect-error this database has no schema()
connect(sqlite()).createTable(albums);

// A model takes plugins whatever its column `id` holds.
model(db, table('codes', { key: t.integer().primaryKey(), id: t.text().nullable() })).use(associations());
