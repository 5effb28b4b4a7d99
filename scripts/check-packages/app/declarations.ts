// Compiled, and never run: an application must be able to export what it builds, with inferred types.
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { defineConfig } from '@relset/cli';
import { model, optimisticLocking, timestamps } from '@relset/model';
import { jsonb, pgArray, pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { combine, many } from '@relset/plugin-combine';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { pgComment } from '@relset/plugin-pg-comment';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { alias, count, gt, sql, t, table } from '@relset/sql-ast';
import { insertSchema, updateSchema } from '@relset/standard-schema';
import { db as plain } from './database.js';
import { albums, artists } from './tables.js';

export const store = memoryStore();
export const db = plain
  .use(pgExtensions())
  .use(pgComment())
  .use(combine())
  .use(duplicateQueries())
  .use(statementCache())
  .use(queryCache({ store }));
export default defineConfig({ db });

export const stamps = {
  createdAt: t.timestamp(),
  updatedAt: t.timestamp(),
  lockVersion: t.integer().default(0),
};
export const reviews = table('reviews', {
  id: t.id(),
  albumId: t.integer(),
  tags: t.array(t.text()),
  ...stamps,
});
export const other = alias(albums, 'other');
export const popular = { sold: gt(1000n) };
export const credits = jsonb(albums.credits);
export const tags = pgArray(reviews.tags);
export const early = albums.title.like('A%');

export const untyped = db.from('albums').where({ id: 1 });
export const raw = db.query(sql`select 1 as n`);
export const joined = db.from(albums).leftJoin(artists, artists.id.eq(albums.artistId));
export const totals = db.from(albums).group('artistId').select('artistId', { albums: count() }).cached();
export const nested = db.from(artists).combine({ albums: many(db.from(albums), { id: 'artistId' }) });
export const changed = db.from(albums).returning('id');
export const stream = () => db.from(albums).stream();
export const described = () => db.describeTable(albums);

export const softDelete = paranoid({ defaultScope: true });

export class Release extends model(db, albums)
  .use(associations())
  .use(softDelete)
  .use(identityMap())
  .use(archive({ to: plain }))
  .scopes({ hits: (ds) => ds.where(popular) }) {
  get associations() {
    return { reviews: oneToMany(Review, { key: 'albumId' }) };
  }
}

export class Review extends model(db, reviews)
  .use(associations())
  .use(timestamps())
  .use(optimisticLocking()) {
  get associations() {
    return { release: manyToOne(Release, { key: 'albumId' }) };
  }
}

export const reviewed = Release.query()
  .hits()
  .withDeleted()
  .eager({ reviews: (ds) => ds.limit(3).eager({ release: true }) });
export const firstReviewed = () => reviewed.first();
export const reviewsOf = (release: Release) => release.related('reviews');
export const archived = Release.archived();
export const newReview = insertSchema(Review, { omit: ['id'] });
export const albumForm = updateSchema(albums, { pick: ['title'], form: true });
