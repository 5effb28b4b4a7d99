import type { Database, DatabasePlugin } from '@relset/dataset';
import {
  type AnyModel,
  autoValidations,
  defaultScope,
  model,
  type ModelPlugin,
  optimisticLocking,
  timestamps,
  type Validator,
} from '@relset/model';
import { alias, gt, primaryKey, t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const plain: Database;
declare const cache: DatabasePlugin<unknown, { cached<D>(this: D): D }>;
declare const extra: ModelPlugin<{ title: string }, { a(): 1 }, { b(): 2 }, { c(): 3 }>;
const db = plain.use(cache);
const artists = table('artists', { id: t.id(), name: t.text(), createdAt: t.timestamp().nullable() });
const albums = table('albums', {
  id: t.id(),
  artistId: t.integer(),
  title: t.text(),
  sold: t.integer().default(0),
});
const pairs = table(
  'pairs',
  { a: t.text(), b: t.integer() },
  { constraints: (c) => [primaryKey([c.a, c.b])] },
);

class Artist extends model(db, artists).use(timestamps({ updated: false })) {
  albums() {
    return Album.query().where({ artistId: this.id }).hits(1).all();
  }
}
class Album extends model(db, albums).scopes({
  hits: (ds, least: number) => ds.where({ sold: gt(least) }),
  byArtist: (ds) => ds.join(artists, artists.id.eq(albums.artistId)),
  titles: (ds) => ds.pluck('title'),
  brief: (ds) => ds.select('id'),
}) {
  static label = 'album';
  artist() {
    return Artist.findOrThrow(this.artistId);
  }
  override validate(check: Validator<this>) {
    check.presence('title');
    check.unique(['artistId', 'title'], { among: Album.query().hits(0) });
    // @ts-expect-error a method is no field
    check.presence('artist');
  }
  override async beforeSave() {
    await super.beforeSave();
  }
}
class Single extends Album.use(extra) {
  side = 'A';
}

// Models that refer to each other, and subclasses
const album = await Album.findOrThrow(1);
expectTypeOf(await (await album.artist()).albums()).toEqualTypeOf<Album[]>();
expectTypeOf(await Single.find(1)).toEqualTypeOf<Single | null>();
const single = await Single.query().hits(1).cached().byArtist().limit(1).firstOrThrow();
expectTypeOf(single).toEqualTypeOf<Single>();
expectTypeOf(await single.update({ sold: albums.sold.plus(1) })).toEqualTypeOf<Single>();
expectTypeOf(await single.artist()).toEqualTypeOf<Artist>();
expectTypeOf([Single.query().a(), single.b(), Single.c()] as const).toEqualTypeOf<readonly [1, 2, 3]>();
expectTypeOf(Single.label).toEqualTypeOf<string>();
// @ts-expect-error the parent lacks the plugin
album.b();
// @ts-expect-error the table has no title
Artist.use(extra);
// @ts-expect-error the table has no lockVersion
Album.use(optimisticLocking());
// @ts-expect-error the table has no updatedAt
model(db, artists).use(timestamps());
Album.use(optimisticLocking({ column: 'sold' }));

// Scopes
expectTypeOf(await Album.query().hits(1).titles()).toEqualTypeOf<string[]>();
// @ts-expect-error the scope takes a number
Album.query().hits('1');
// @ts-expect-error the scope is Album's
Artist.query().hits(1);
// @ts-expect-error the scope selects no title
(await Album.query().brief().firstOrThrow()).title;

// Values
await Album.create({ artistId: 1, title: 'A' });
await Album.create(JSON.parse('{}') as unknown, { only: ['title'] });
// @ts-expect-error the title is required
await Album.create({ artistId: 1 });
// @ts-expect-error no such column
await Album.create({ artistId: 1, title: 'A', year: 1 });
// @ts-expect-error wrong type
await album.update({ sold: '1' });
// @ts-expect-error no such column
await album.update({}, { only: ['year'] });
expectTypeOf(album.pendingChanges().sold?.to).toEqualTypeOf<number | undefined>();
expectTypeOf(album.toJSON()).toEqualTypeOf<{ id: number; artistId: number; title: string; sold: number }>();

// Keys
await model(db, pairs).find(['a', 1]);
await model(db, pairs).find({ a: 'a', b: 1 });
// @ts-expect-error the key is a number
await Album.find('1');
// @ts-expect-error a key is never undefined
await Album.find(undefined);

// Partial instances, and a model as a table
const partial = await Album.query()
  .select('id', { twice: albums.sold.times(2) })
  .firstOrThrow();
expectTypeOf(partial.twice).toEqualTypeOf<number>();
await partial.save();
// @ts-expect-error not selected
partial.title;
expectTypeOf(await db.from(artists).join(Album, { artistId: artists.id }).pluck('title')).toEqualTypeOf<
  string[]
>();
expectTypeOf(await db.from(alias(Album, 'other')).pluck('sold')).toEqualTypeOf<number[]>();

// @ts-expect-error text has no sum
await Album.query().sum('title');
expectTypeOf(await Album.query().sum('sold')).toEqualTypeOf<number | null>();

// Helpers for any model
function load<M extends AnyModel>(anyModel: M, id: number) {
  return anyModel.findOrThrow(id);
}
async function latest<M extends AnyModel>(anyModel: M, id: string) {
  return [await anyModel.find(id), await anyModel.query().limit(10).all()] as const;
}
expectTypeOf(await load(Single, 1)).toEqualTypeOf<Single>();
expectTypeOf(await latest(Artist, 'a')).toEqualTypeOf<readonly [Artist | null, Artist[]]>();
// @ts-expect-error a table is no model
void load(albums, 1);

// findOrCreate and updateOrCreate
export class WithOwnStatics extends Artist {
  static findOrCreate(name: string): Promise<Artist> {
    return Artist.create({ name });
  }
  static async updateOrCreate(id: number, name: string): Promise<boolean> {
    return (await Artist.query().where({ id }).update({ name })) > 0;
  }
}
expectTypeOf(await Single.findOrCreate({ title: 'A' }, { artistId: 1 })).toEqualTypeOf<Single>();
expectTypeOf(await Album.updateOrCreate({ title: 'A', artistId: 1 }, { sold: 1 })).toEqualTypeOf<Album>();
await Artist.findOrCreate({ name: 'Nina' });
await Album.updateOrCreate({ title: 'A' }, JSON.parse('{}') as unknown, { only: ['artistId'] });
// @ts-expect-error the artist is required
await Album.findOrCreate({ title: 'A' });
// @ts-expect-error the artist is required
await Album.updateOrCreate({ title: 'A' }, { sold: 1 });
// @ts-expect-error no such column
await Artist.findOrCreate({ name: 'Nina', nick: 'N' });
// @ts-expect-error wrong type
await Artist.findOrCreate({ name: 1 });
// @ts-expect-error no such column
await Artist.findOrCreate({ name: 'Nina' }, { nick: 'N' });

// Default scopes
class Hit extends model(db, albums)
  .use(defaultScope({ sold: gt(5) }))
  .use(autoValidations()) {}
expectTypeOf(await Hit.query().unscoped().all()).toEqualTypeOf<Hit[]>();
Hit.use(defaultScope(albums.artistId.eq(1)));
// @ts-expect-error no such column
Album.use(defaultScope({ year: 1 }));
// @ts-expect-error wrong type
Album.use(defaultScope({ sold: 'many' }));

// Hidden columns
class User extends model(db, table('users', { id: t.id(), hash: t.text().hidden() })) {
  override validate(check: Validator<this>) {
    check.presence('hash');
  }
}
const user = await User.create({ hash: 'a' });
await user.update({ hash: 'b' });
expectTypeOf(user.toJSON()).toEqualTypeOf<{ id: number }>();
expectTypeOf(
  (await User.query().where({ hash: 'a' }).selectAppend('hash').firstOrThrow()).hash,
).toEqualTypeOf<string>();
// @ts-expect-error it is hidden
user.hash;
// @ts-expect-error it is hidden
(await User.query().select('id').firstOrThrow()).hash;
// @ts-expect-error it is required
await User.create({});
