// `pnpm check:types` also compiles this under `exactOptionalPropertyTypes`, where it must mean the same.
import { nodeSqlite } from '@relset/adapter-node-sqlite';
import { postgres } from '@relset/adapter-pg';
import { pglite } from '@relset/adapter-pglite';
import { sqlite } from '@relset/adapter-sqlite';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model, optimisticLocking, timestamps } from '@relset/model';
import { jsonb, pgExtensions } from '@relset/pg-extensions';
import { paranoid } from '@relset/plugin-paranoid';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { schema } from '@relset/schema';
import { type InsertOf, optional, t, table, type UpdateOf } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare function maybe<T>(value: T): T | undefined;
declare const signal: AbortSignal | undefined;
const [text, count, flag] = [maybe('text'), maybe(1), maybe(true)];

const artists = table('artists', { id: t.id(), name: t.text() }, { schema: text, comment: text });
const albums = table('albums', {
  id: t.id(),
  artistId: t.integer().references(() => artists.id, { onDelete: maybe('cascade' as const) }),
  title: t.text(),
  sold: t.integer().default(0),
  note: t.text().nullable(),
  details: t.json<{ label: string; year: number }>().nullable(),
  lockVersion: t.integer().default(0),
  createdAt: t.timestamp().nullable(),
  updatedAt: t.timestamp().nullable(),
  deletedAt: t.timestamp().nullable(),
});

// Adapters and plugins fit.
connect(sqlite('app.db'));
connect(nodeSqlite('app.db'));
connect(pglite());
const db = connect(postgres({ url: text, max: count }), { log: undefined, waitTimeout: count })
  .use(schema())
  .use(pgExtensions())
  .use(queryCache({ store: memoryStore(), ttl: count }));

// Options.
await db.createTable(albums, { ifNotExists: flag });
await db.transaction(() => {}, { isolation: maybe('serializable' as const), retry: count });
const page = await db.from(artists).order('id').page({ size: 10, after: text });
expectTypeOf(page.rows).toEqualTypeOf<{ id: number; name: string }[]>();
await db.run('select 1', { signal, timeout: count });

// Values. A column that is undefined is left out.
const inserted: InsertOf<typeof albums> = { artistId: 1, title: 'Blue', sold: count, note: text };
const changed: UpdateOf<typeof albums> = { title: text, sold: count };
const one = db.from(albums).where({ id: 1, title: optional(text) });
await db.from(albums).insert(inserted);
await db.from(albums).insertMany([inserted, { artistId: 1, title: 'Red', note: text }]);
await db.from(albums).updateMany([{ id: 1, title: text }]);
await one.update(changed);
await one.update({ details: jsonb(albums.details).merge({ label: text }) });
// @ts-expect-error a required column cannot be left out
await db.from(albums).insert({ artistId: 1, title: text });

class Artist extends model(db, artists).use(associations()) {
  get associations() {
    return { albums: oneToMany(Album, { key: 'artistId', limit: count, order: undefined }) };
  }
}
class Album extends model(db, albums)
  .use(associations())
  .use(timestamps({ created: maybe('createdAt' as const) }))
  .use(optimisticLocking({ column: maybe('lockVersion' as const) }))
  .use(paranoid({ defaultScope: flag })) {
  get associations() {
    return { artist: manyToOne(Artist, { key: 'artistId', readOnly: flag }) };
  }
}

const album = await Album.create(inserted);
new Album({ title: text }).assign(changed);
await album.update(changed);
await album.save({ validate: flag });
await album.reload({ lock: flag });
await Album.findOrCreate({ title: 'Blue' }, { artistId: 1, note: text });
await Album.updateOrCreate({ title: 'Blue' }, { artistId: 1, note: text });
const artist = await Artist.create({ name: 'Nina', albums: maybe([{ title: 'Blue', note: text }]) });
await artist.related('albums').create({ title: 'Red', sold: count });
await artist.update({ name: text, albums: maybe([{ id: 1, title: text }]) });

// Results.
expectTypeOf(album.note).toEqualTypeOf<string | null>();
expectTypeOf(await artist.load('albums', { reload: flag })).toEqualTypeOf<Album[]>();
expectTypeOf(
  await db.from(artists).leftJoin(albums, albums.artistId.eq(artists.id)).select('name', albums.title).all(),
).toEqualTypeOf<{ name: string; title: string | null }[]>();
