import { eachDatabase, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bundle, load } from './bundle.js';
import { open, thrownBy } from './setup.js';

// The page makes the database and the models, and the route uses them with its own copy of every package.
const page = load(await bundle({ minify: true }));
const route = load(await bundle({ minify: false }));

async function stocked(target) {
  const db = await open(page, target);
  const models = page.shop(db);
  const nina = await models.Artist.create({ name: 'Nina', albums: [{ title: 'Blues' }, { title: 'Wind' }] });
  return { db, nina, ...models };
}
const titles = (records) => records.map(({ title }) => title);

eachDatabase('two copies', (target) => {
  test('Rollback rolls back a transaction, a savepoint and a save', async () => {
    const { db } = await stocked(target);
    const undone = (name) =>
      db.transaction(async () => {
        await db.from(route.artists).insert({ name });
        throw new route.Rollback();
      });
    expect(await undone('outer')).toBeUndefined();
    await db.transaction(async () => {
      await undone('inner');
      await db.from(route.artists).insert({ name: 'kept' });
    });
    class Shy extends route.model(db, page.artists) {
      afterSave() {
        throw new page.Rollback();
      }
    }
    expect(await db.transaction(() => Shy.create({ name: 'shy' }))).toBeUndefined();
    expect(await db.from(route.artists).order('id').pluck('name')).toEqual(['Nina', 'kept']);
  });

  test('errors are caught by class, and a transaction is retried', async () => {
    const { db, Artist } = await stocked(target);
    expect(await thrownBy(() => Artist.create({ name: 'Nina' }))).toBeInstanceOf(route.UniqueViolation);
    expect(await thrownBy(() => Artist.findOrThrow(9))).toBeInstanceOf(route.NotFound);
    let tries = 0;
    const work = () => (++tries < 2 ? Promise.reject(new route.SerializationFailure('Lost.')) : tries);
    expect(await db.transaction(work, { retry: 2 })).toBe(2);
  });

  test('empty conditions are treated as those of the own copy', async () => {
    const { db } = await stocked(target);
    const rows = db.from(page.albums);
    const outcomes = ({ and, or }) =>
      Promise.all(
        [
          () => rows.where(and()).toSql(),
          () => rows.where({ id: 1 }).or(or()).toSql(),
          () => rows.join(page.artists, and()).count(),
          () => rows.where(and()).update({ title: 'All' }),
        ].map((work) => (async () => await work())().catch((error) => error.message)),
      );
    expect(await outcomes(route)).toEqual(await outcomes(page));
    expect(await outcomes(route)).not.toContainEqual(expect.stringContaining('is not a function'));
    expect(await rows.order('id').pluck('title')).toEqual(['Blues', 'Wind']);
  });

  test('expressions and jsonNull give the same statements and rows', async () => {
    const { db } = await stocked(target);
    const at = new Date('2020-01-01T00:00:00Z');
    await db.from(route.things).insert({ name: 'a', at, doc: route.jsonNull });
    const query = ({ things, value, coalesce, sql }) =>
      db
        .from(things)
        .where(things.doc.isNot(null))
        .select({
          name: coalesce(things.name, value('none')),
          sum: things.id.plus(value(0.5)),
          later: things.at.plus({ days: 1 }),
          raw: sql`${'x'}`,
        });
    expect(query(route).toSql()).toEqual(query(page).toSql());
    expect(await query(route).all()).toEqual([
      { name: 'a', sum: 1.5, later: new Date('2020-01-02'), raw: 'x' },
    ]);
  });

  test('a subquery of another shard is refused', async () => {
    const [primary, east] = [target.url, (await target.another()).url].map((url) => page[target.kind](url));
    const db = page.connect(primary, { shards: { east } });
    onTestFinished(() => db.close());
    const other = await open(route, target);
    const query = other.from('artists').where({ id: db.from('albums').server('east').select('id') });
    expect((await thrownBy(() => db.from('notes').where(route.exists(query)).all())).message).toMatch(/east/);
  });

  test("a subclass and associations of one copy work on the other's models", async () => {
    const { db, nina, Artist, Album } = await stocked(target);
    class Record extends route.model(db, route.albums).use(route.associations()) {
      get associations() {
        return { artist: route.manyToOne(Artist) };
      }
    }
    const record = await Record.query()
      .eager({ artist: { albums: true } })
      .order('id')
      .first();
    expect(titles(record.artist.albums)).toEqual(['Blues', 'Wind']);
    expect(titles(record.toJSON().artist.albums)).toEqual(['Blues', 'Wind']);
    const [joined] = await Record.query()
      .eagerGraph({ artist: { albums: true } })
      .all();
    expect(titles(joined.artist.albums)).toEqual(['Blues', 'Wind']);
    await Record.create({ title: 'New', artist: { name: 'Bo', albums: [{ title: 'Old' }] } });
    expect(await Album.query().exclude({ artistId: nina.id }).order('title').pluck('title')).toEqual([
      'New',
      'Old',
    ]);
  });

  test('a class field that hides a column is found', async () => {
    const { Thing } = await stocked(target);
    class Hiding extends Thing {
      name = 'fixed';
    }
    expect(() => route.modelOf(Hiding)).toThrow(/hides the column/);
    class Noting extends Thing {
      note = 1;
    }
    expect(route.nameHolder(route.modelOf(Noting), 'note')).toBe('the class field "note"');
  });

  test("withIdentityMap covers the other's models", async () => {
    const { nina, Artist } = await stocked(target);
    await route.withIdentityMap(async () =>
      expect(await Artist.find(nina.id)).toBe(await Artist.find(nina.id)),
    );
  });

  test("a soft delete cascades to the other's models, and is recovered", async () => {
    const { db, nina, Album } = await stocked(target);
    const plugins = route.model(db, route.artists).use(route.associations());
    class Singer extends plugins.use(route.paranoid({ defaultScope: true, cascade: ['albums'] })) {
      get associations() {
        return { albums: route.oneToMany(Album) };
      }
    }
    const singer = await Singer.find(nina.id);
    await singer.softDelete();
    expect([await Album.query().count(), await Album.query().deleted().count()]).toEqual([0, 2]);
    await singer.recover();
    expect(await Album.query().count()).toBe(2);
  });

  test('combine nests the datasets of the other', async () => {
    const db = (await stocked(target)).db.use(page.combine());
    const artist = route.one(db.from(route.artists).select('name'), { artistId: 'id' });
    const albums = route.many(db.from(route.albums).select('title').where({ id: 1 }).combine({ artist }), {
      id: 'artistId',
    });
    expect(await db.from(page.artists).select('name').combine({ albums }).all()).toEqual([
      { name: 'Nina', albums: [{ title: 'Blues', artist: { name: 'Nina' } }] },
    ]);
  });

  test("the cache serves the other's models, and sees their writes", async () => {
    const db = (await stocked(target)).db.use(page.queryCache({ store: route.memoryStore() }));
    class Cached extends route.model(db, route.artists).use(route.cachedModel()) {}
    await Cached.find(1);
    const found = await Cached.find(1);
    expect(db.cacheStats().hits).toBe(1);
    await found.update({ name: 'Simone' });
    expect((await Cached.find(1)).name).toBe('Simone');
  });

  test("tenants hold for the other's tables and models", async () => {
    const plain = await open(page, target);
    const { t } = route;
    const jars = route.table('jars', { id: t.id(), tenantId: route.tenantColumn(t.integer()) });
    await plain.createTable(jars);
    const db = plain.use(page.tenants({ column: 'tenantId' }));
    class Jar extends route.model(db, jars).use(route.identityMap()) {}
    await page.withIdentityMap(async () => {
      await db.withTenant(1, () => Jar.create({}));
      expect(await db.withTenant(2, () => Jar.find(1))).toBeNull();
    });
    expect(await db.withTenant(1, () => db.from(jars).all())).toEqual([{ id: 1, tenantId: 1 }]);
    expect(await thrownBy(() => Jar.query().count())).toBeInstanceOf(route.UsageError);
  });

  test('duplicate queries are found, and those from two places are not', async () => {
    const db = (await stocked(target)).db.use(page.duplicateQueries());
    const { Album } = route.shop(db);
    const error = await thrownBy(() =>
      db.detectDuplicateQueries(async () => {
        for (const id of [1, 2, 3]) await Album.find(id);
      }),
    );
    expect(error).toBeInstanceOf(route.DuplicateQueries);
    expect(error.duplicates.map(({ count }) => count)).toEqual([3]);
    await db.detectDuplicateQueries(async () => {
      await Album.find(1);
      await Album.find(2);
    });
  });
});

describe('two copies on PostgreSQL', () => {
  const target = postgresTarget();

  test("plugins reach the other's connections", async () => {
    const db = (await open(page, target))
      .use(route.pgExtensions())
      .use(route.statementCache({ prepareAfter: 1 }));
    await db.copyRows(route.artists, [{ name: 'Nina' }]);
    for (let i = 0; i < 3; i++) expect(await db.from(route.artists).pluck('name')).toEqual(['Nina']);
    await db.setDecoder('point', (text) => `at ${text}`);
    expect(await db.query(route.sql`select point(1, 2)`).get()).toBe('at (1,2)');
  });
});

describe('two copies on SQLite', () => {
  const target = sqliteTarget();

  test("a write does not wait for the other's stream on the same file", async () => {
    const [reader, writer] = [await open(page, target), await open(route, target, { busyTimeout: 300 })];
    await writer.from('things').insertMany(Array.from({ length: 3000 }, () => ({ name: 'a' })));
    for await (const { id } of reader.from('things').stream()) {
      await writer.from('things').where({ id }).delete();
      break;
    }
    expect(await reader.from('things').count()).toBe(2999);
  });
});

eachDatabase('a minified bundle', (target) => {
  test('messages name the table', async () => {
    const { Artist, Album } = await stocked(target);
    const album = await Album.find(1);
    expect(Album.name).toMatch(/^.{1,3}$/);
    expect(() => album.artist).toThrow(`${Album.name}(albums).artist is not loaded.`);
    expect(() => (album.artist = null)).toThrow(`${Album.name}(albums).artist cannot be assigned`);
    expect(() => Artist.query().eager({ album: true })).toThrow(`${Artist.name}(artists) has no association`);
    expect(() => new Album({ titel: '' })).toThrow(`${Album.name}(albums) has no column`);
  });

  test.each([
    ['Album', 'records', 'Album'],
    ['Tag', 'album_tags', 'Tag'],
    ['Box', 'boxes', 'Box'],
    ['Ad', 'ads', 'Ad'],
    ['t', 't_tracks', 't(t_tracks)'],
    ['Xe$1', 'albums', 'Xe$1(albums)'],
    ['', 'albums', 'albums'],
  ])('the class "%s" of %s is called %s', async (name, tableName, expected) => {
    const Base = route.model(target.connect(), route.table(tableName, { id: route.t.id() }));
    const Class = Object.defineProperty(class extends Base {}, 'name', { value: name });
    expect(route.modelOf(Class).name).toBe(expected);
  });

  test('keys and polymorphic types do not depend on class names', async () => {
    const { db, Album, Note } = await stocked(target);
    await (await Album.find(2)).related('notes').create({});
    expect(await db.from('notes').pluck('subjectType')).toEqual(['album']);
    expect((await Note.query().eager({ subject: true }).first()).subject.title).toBe('Wind');
  });

  test('rows can be read while a model that an association names is still undefined', async () => {
    const { db, Note } = await stocked(target);
    await Note.create({ subjectId: 1, subjectType: 'artist' });
    const { albums, notes } = await page.readEarly(db);
    expect([albums.length, notes.length]).toEqual([2, 1]);
  });
});
