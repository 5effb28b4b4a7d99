import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { sqlite } from '@relset/adapter-sqlite';
import {
  associations,
  manyThroughMany,
  manyToMany,
  manyToOne,
  oneThroughOne,
  oneToMany,
} from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { schema } from '@relset/schema';
import { foreignKey, primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase, runScript } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { albums, artists, ids, idSet, music, musicModels, tracks, withTables } from './support/music.js';

describe('a declaration', () => {
  const db = connect(sqlite());
  const { Artist, Album, Track } = musicModels(db);
  const declaring = (declarations, definition = artists) =>
    class Owner extends model(db, definition).use(associations()) {
      get associations() {
        return declarations();
      }
    };

  test('is reflected with the keys that references give', () => {
    expect(Album.reflect().map(({ name, kind, many }) => [name, kind, many])).toEqual([
      ['artist', 'manyToOne', false],
      ['tracks', 'oneToMany', true],
      ['notes', 'oneToMany', true],
    ]);
    expect(Artist.reflect('byTitle')).toEqual({
      name: 'byTitle',
      kind: 'oneToMany',
      many: true,
      targets: [Album],
      reciprocal: 'artist',
      readOnly: false,
      options: { order: ['title'], key: ['artistId'], primaryKey: ['id'] },
    });
    const options = {
      leftKey: ['artistId'],
      leftPrimaryKey: ['id'],
      rightKey: ['id'],
      rightPrimaryKey: ['albumId'],
    };
    expect(Artist.reflect('tracks')).toMatchObject({ readOnly: true, options });
    expect(Track.reflect('playlists').reciprocal).toBe('tracks');
  });

  test.each([() => artists, 'artists'])('takes its key from a reference to just a table: %s', (target) => {
    const fans = table('fans', { id: t.id(), idol: t.integer().references(target) });
    const Fan = declaring(() => ({ artist: manyToOne(Artist) }), fans);
    expect(Fan.reflect('artist').options).toMatchObject({ key: ['idol'], primaryKey: ['id'] });
  });

  test('needs its key where references do not decide', () => {
    const duets = table('duets', {
      id: t.id(),
      leadId: t.integer().references(() => artists.id),
      guestId: t.integer().references(() => artists.id),
    });
    const Duet = declaring(
      () => ({
        artist: manyToOne(Artist),
        album: manyToOne(Album),
        lead: manyToOne(Artist, { key: 'leadID' }),
      }),
      duets,
    );
    expect(() => Duet.reflect('artist')).toThrow(
      /Owner.artist: "duets" has several foreign keys \(leadId to id; guestId to id\) to "artists". Give key./,
    );
    expect(() => Duet.reflect('album')).toThrow(/no foreign key to "albums"/);
    expect(() => Duet.reflect('lead')).toThrow(/Did you mean "leadId"/);
  });

  test.each([
    [
      () => ({ name: oneToMany(Album) }),
      /"name" of Owner clashes with the column "name". Give the association another name/,
    ],
    [() => ({ save: oneToMany(Album) }), /clashes with the member "save"/],
    [() => ({ albums: Album }), /must be an association/],
    [() => ({ albums: oneToMany(albums) }), /takes a model class/],
    [() => ({ albums: oneToMany(Album, { oder: [] }) }), /Did you mean "order"/],
    [() => ({ albums: oneToMany(Album, { limit: -1 }) }), /whole number/],
    [() => ({ albums: oneToMany(Album, { key: ['artistId', 'sold'] }) }), /same length/],
    [() => ({ a: oneToMany(Album, { copy: 'b' }), b: oneToMany(Album, { copy: 'a' }) }), /copies itself/],
    [() => ({ albums: oneToMany(Album, { reciprocal: 'tracks' }) }), /does not lead back/],
    [() => ({ tracks: manyToMany(Track, { through: 'albums' }) }), /a defined table or a model class/],
    [() => ({ tracks: manyThroughMany(Track, { through: albums }) }), /a list of steps/],
  ])('that is wrong fails with its cause: %#', (declarations, message) => {
    expect(() => declaring(declarations).reflect()).toThrow(message);
  });

  test('is read once', () => {
    let reads = 0;
    const Owner = declaring(() => (reads++, { albums: oneToMany(Album) }));
    Owner.query().eager({ albums: true }).whereRelated('albums');
    new Owner({}).related('albums');
    expect(reads).toBe(1);
  });
});

eachDatabase('declared options', (target) => {
  test('a subclass inherits associations, and can add and replace some', async () => {
    const { Artist, Album } = await music(target);
    await Artist.findOrThrow(1);
    class Star extends Artist {
      get associations() {
        return {
          ...super.associations,
          best: oneToMany(Album, { order: ['sold'], limit: 2 }),
          hits: oneToMany(Album, { copy: 'byTitle', limit: 1 }),
        };
      }
    }
    const ada = await Star.query()
      .where({ id: 1 })
      .eager({ albums: true, best: true, hits: true })
      .firstOrThrow();
    expect([idSet(ada.albums), ids(ada.best), ids(ada.hits)]).toEqual([[1, 2, 3], [1, 3], [2]]);
    expect(ada.albums[0].artist).toBe(ada);
    expect(() => Artist.reflect('hits')).toThrow(/no association/);
  });

  test('a scope, a default eager and methods that see their owner', async () => {
    const { db, Album } = await music(target);
    class Artist extends model(db, artists).use(associations()) {
      get associations() {
        const methods = {
          ownId() {
            return this.where({ id: this.owner.id });
          },
        };
        return {
          albums: oneToMany(Album, {
            scope: (ds) => ds.exclude({ title: 'B' }),
            order: ['id'],
            eager: { tracks: true },
            methods,
          }),
        };
      }
    }
    const query = Artist.query().where({ id: 1 });
    const ada = await query.firstOrThrow();
    const lists = [
      await ada.load('albums'),
      await ada.related('albums').all(),
      (await query.eager({ albums: true }).first()).albums,
      (await query.eagerGraph({ albums: true }).first()).albums,
    ];
    for (const list of lists) expect(list.map((album) => idSet(album.tracks))).toEqual([[1, 2], [3]]);
    expect(await ada.related('albums').where(true).ownId().pluck('title')).toEqual(['C']);
  });

  test('default eagers that go in a circle end with an error', async () => {
    const { db } = await music(target);
    class Artist extends model(db, artists).use(associations()) {
      get associations() {
        return { self: manyToOne(Artist, { key: 'id', eager: { self: true } }) };
      }
    }
    await expect((await Artist.findOrThrow(1)).load('self')).rejects.toThrow(/going in a circle/);
  });

  test('a path may run up through tables that are no links', async () => {
    const { db, Artist } = await music(target);
    class Track extends model(db, tracks).use(associations()) {
      get associations() {
        return { artist: oneThroughOne(Artist, { through: albums }) };
      }
    }
    expect(
      (await Track.query().order('id').eager({ artist: true }).all()).map((track) => track.artist.name),
    ).toEqual(['Ada', 'Ada', 'Ada', 'Bo']);
    expect(Track.reflect('artist').readOnly).toBe(true);
  });

  test('a composite key comes from references, and its tenant stays when a row is removed', async () => {
    const keyed = (c) => primaryKey([c.tenant, c.id]);
    const teams = table('teams', { tenant: t.text(), id: t.integer() }, { constraints: (c) => [keyed(c)] });
    const users = table(
      'users',
      { tenant: t.text(), id: t.integer(), teamId: t.integer().nullable() },
      { constraints: (c) => [keyed(c), foreignKey([c.tenant, c.teamId], () => [teams.tenant, teams.id])] },
    );
    const db = await withTables(target, teams, users);
    class User extends model(db, users) {}
    class Team extends model(db, teams).use(associations()) {
      get associations() {
        return { users: oneToMany(User) };
      }
    }
    const first = await Team.create({ tenant: 'a', id: 1, users: [{ id: 1 }, { id: 2 }] });
    await Team.create({ tenant: 'b', id: 1, users: [{ id: 1 }] });
    await first.related('users').remove(first.users[0]);
    await first.related('users').removeAll();
    expect(await db.from(users).order('tenant', 'id').pluck('tenant', 'teamId')).toEqual([
      ['a', null],
      ['a', null],
      ['b', 1],
    ]);
  });

  test("loads and changes run on the owner's shard", async () => {
    const other = await target.another();
    await music(target);
    await music(other);
    const db = target.connect({ shards: { far: other.adapter() } }).use(schema());
    const { Artist } = musicModels(db);
    const far = await Artist.query().server('far').where({ id: 3 }).firstOrThrow();
    await far.related('albums').create({ title: 'far', tracks: [{ name: 'x' }] });
    expect(await far.load('tracks')).toHaveLength(1);
    const counts = async (query) =>
      (
        await query
          .where({ id: 3 })
          .eager({ albums: { tracks: true } })
          .first()
      ).albums.flatMap((album) => album.tracks).length;
    expect([await counts(Artist.query().server('far')), await counts(Artist.query())]).toEqual([1, 0]);
  });

  test('a target in another database loads, and is never joined', async () => {
    const { db } = await music(target);
    const { Album } = await music(await target.another());
    await Album.query().where({ id: 4 }).update({ title: 'there' });
    class Artist extends model(db, artists).use(associations()) {
      get associations() {
        return { albums: oneToMany(Album) };
      }
    }
    expect((await Artist.query().where({ id: 2 }).eager({ albums: true }).first()).albums[0].title).toBe(
      'there',
    );
    expect(() => Artist.query().whereRelated('albums')).toThrow(/another database/);
  });
});

test('two models that import each other load in either order', async () => {
  const parent = fileURLToPath(new URL('../../../.tmp/', import.meta.url));
  await mkdir(parent, { recursive: true });
  const folder = await mkdtemp(`${parent}models-`);
  const file = (Name, source, Other, association) => `
    import { associations, manyToOne, oneToMany } from '@relset/associations';
    import { model } from '@relset/model';
    import { db, ${source} } from './db.mjs';
    import { ${Other} } from './${Other}.mjs';
    export class ${Name} extends model(db, ${source}).use(associations()) {
      note = 'a field';
      get associations() { return { ${association} }; }
    }
    export const all = ${Name}.query();`;
  try {
    await writeFile(`${folder}/Artist.mts`, file('Artist', 'artists', 'Album', 'albums: oneToMany(Album)'));
    await writeFile(`${folder}/Album.mts`, file('Album', 'albums', 'Artist', 'artist: manyToOne(Artist)'));
    await writeFile(
      `${folder}/db.mts`,
      `import { sqlite } from '@relset/adapter-sqlite';
      import { connect } from '@relset/dataset';
      import { t, table } from '@relset/sql-ast';
      export const artists = table('artists', { id: t.id(), name: t.text() });
      export const albums = table('albums', { id: t.id(), artistId: t.integer().references(() => artists.id) });
      export const db = connect(sqlite());
      await db.run("create table artists as select 1 as id, 'Ada' as name; create table albums as select 2 as id, 1 as artistId");`,
    );
    for (const order of [
      ['Artist', 'Album'],
      ['Album', 'Artist'],
    ]) {
      const imports = order.map(
        (name) => `import { ${name} } from '${pathToFileURL(`${folder}/${name}.mts`)}';`,
      );
      const { stdout, stderr } = await runScript(
        `${imports.join('\n')}
        const [artist] = await Artist.query().eager({ albums: true }).all();
        const [album] = await Album.query().eager({ artist: true }).all();
        console.log([artist.albums[0].id, album.artist.name].join(' '));`,
        { timeout: 55_000 },
      );
      expect({ stdout, stderr }).toEqual({ stdout: '2 Ada\n', stderr: '' });
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}, 120_000);
