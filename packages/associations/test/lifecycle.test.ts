import {
  associations,
  descendants,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  polymorphic,
} from '@relset/associations';
import { ForeignKeyViolation, NotFound } from '@relset/dataset';
import { model, optimisticLocking, timestamps, ValidationError } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import {
  albums,
  artists,
  entries,
  ids,
  music,
  notes,
  playlists,
  tracks,
  withTables,
} from './support/music.js';
import { softDelete } from './support/soft-delete.js';

/** A model with these associations, which notes each row that it destroys. */
function declaring(db, definition, declare, destroyed = []) {
  return class Row extends model(db, definition).use(associations()) {
    get associations() {
      return declare();
    }
    beforeDestroy() {
      destroyed.push(this.name ?? this.title);
    }
  };
}
const column = (db, definition, name = 'id') => db.from(definition).order('id').pluck(name);

eachDatabase('dependent', (target) => {
  test('destroys, deletes and unlinks, hidden rows too, or does nothing at all', async () => {
    const { db, Note, Playlist } = await music(target);
    const gone = [];
    const Track = declaring(
      db,
      tracks,
      () => ({ lists: manyToMany(Playlist, { through: entries, dependent: 'nullify' }) }),
      gone,
    );
    const Album = declaring(
      db,
      albums,
      () => ({ tracks: oneToMany(Track, { dependent: 'destroy' }) }),
      gone,
    ).use(softDelete());
    const Artist = declaring(db, artists, () => ({
      albums: oneToMany(Album, { dependent: 'destroy', order: ['id'] }),
      few: oneToMany(Album, { copy: 'albums', limit: 1 }),
      pupils: oneToMany(Artist, { dependent: 'nullify' }),
      notes: oneToMany(Note, {
        key: 'subjectId',
        scope: (ds) => ds.where({ subjectType: 'artist' }),
        dependent: 'delete',
      }),
    }));
    await db.from(albums).where({ id: 2 }).update({ deleted: true });
    const ada = await Artist.query()
      .where({ id: 1 })
      .eager({ albums: { tracks: true }, pupils: true, notes: true })
      .firstOrThrow();
    const [track, bo, note] = [ada.albums[0].tracks[0], ada.pupils[0], ada.notes[0]];
    const state = () => [track.isDestroyed, bo.mentorId, note.isDestroyed];

    ada.afterDestroy = () => Promise.reject(new Error('No.'));
    await expect(ada.destroy()).rejects.toThrow('No.');
    expect([await column(db, tracks), state()]).toEqual([
      [1, 2, 3, 4],
      [false, 1, false],
    ]);
    delete ada.afterDestroy;
    gone.length = 0;

    await ada.destroy();
    expect(gone.toSorted()).toEqual(['A', 'B', 'C', 'a1', 'c1', 'c2']);
    expect([
      await column(db, albums),
      await column(db, notes),
      await column(db, artists, 'mentorId'),
    ]).toEqual([
      [4, 5],
      [2, 3],
      [null, 2],
    ]);
    expect([await db.from(entries).pluck('trackId'), await column(db, playlists), state()]).toEqual([
      [4],
      [1, 2, 3],
      [true, null, true],
    ]);
    expect(Artist.reflect('few').options.dependent).toBeUndefined();
  });

  test('restricts before anything is destroyed, and honours a limit', async () => {
    const { db, Track, Note } = await music(target);
    const gone = [];
    const Album = declaring(db, albums, () => ({}), gone);
    const Artist = declaring(db, artists, () => ({
      albums: oneToMany(Album, { dependent: 'destroy' }),
      pupils: oneToMany(Artist, { dependent: 'restrict' }),
    }));
    const refusal = (await Artist.find(2)).destroy();
    await expect(refusal).rejects.toThrow(ForeignKeyViolation);
    await expect(refusal).rejects.toThrow(/pupils has rows/);
    expect(gone).toEqual([]);
    await db.from(artists).where({ id: 3 }).update({ mentorId: 3 });
    // MySQL's own foreign key refuses to delete a row that refers to itself.
    if (target.kind === 'mysql')
      await expect((await Artist.find(3)).destroy()).rejects.toThrow(/constraint fails/);
    else await (await Artist.find(3)).destroy();

    const List = declaring(db, playlists, () => ({
      tracks: manyToMany(Track, { through: entries, dependent: 'restrict' }),
    }));
    await expect(List.query().everyRow().destroy()).rejects.toThrow(/tracks has rows/);
    const Noted = declaring(db, playlists, () => ({
      last: oneToOne(Note, { key: 'subjectId', order: [notes.id.desc()], dependent: 'delete' }),
    }));
    await db.from(notes).everyRow().update({ subjectId: 3 });
    await (await Noted.find(3)).destroy();
    expect([await column(db, notes), await column(db, playlists)]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  test('destroys each row of a tree or a cycle once', async () => {
    const db = await withTables(target, artists);
    const gone = [];
    const Artist = declaring(
      db,
      artists,
      () => ({
        pupils: oneToMany(Artist, { dependent: 'destroy' }),
        mentor: manyToOne(Artist, { dependent: 'destroy' }),
      }),
      gone,
    );
    const mentors = [null, 1, 2, 1, null, 5, 6, null];
    await db.from(artists).insertMany(mentors.map((mentorId, i) => ({ name: `${i + 1}`, mentorId })));
    await db.from(artists).where({ id: 5 }).update({ mentorId: 7 });
    await Artist.query()
      .where({ id: [2, 3, 4] })
      .order('id')
      .destroy();
    await (await Artist.find(6)).destroy();
    expect([gone.toSorted().join(''), await column(db, artists)]).toEqual(['1234567', [8]]);
  });

  test('is refused by name where it makes no sense', async () => {
    const { db, Album, Track } = await music(target);
    expect(() => manyToOne(Album, { dependent: 'nullify' })).toThrow(/dependent of manyToOne/);
    expect(() => manyToMany(Track, { through: entries, dependent: 'destroy' })).toThrow(/nullify/);
    expect(() => descendants(Album, { dependent: 'destroy' })).toThrow(/no option "dependent"/);
    expect(() => oneToMany(Album, { dependent: 'delete', readOnly: true })).toThrow(/readOnly/);
    expect(() => oneToMany(Album, { required: true })).toThrow(/no option "required"/);
    const Loose = declaring(db, albums, () => ({ tracks: oneToMany(Track, { dependent: 'nullify' }) }));
    await expect((await Loose.find(1)).destroy()).rejects.toThrow(/"albumId" of Track cannot be null/);
    const Far = declaring(db, artists, () => ({
      tracks: manyToMany(Track, { through: albums, dependent: 'nullify' }),
    }));
    await expect((await Far.find(3)).destroy()).rejects.toThrow(/needs a join table/);
  });
});

eachDatabase('touch', (target) => {
  const OLD = new Date('2001-01-01T00:00:00Z');
  const sites = table('sites', { id: t.id(), seenAt: t.timestamp().onUpdate(() => new Date()) });
  const posts = table('posts', {
    id: t.id(),
    siteId: t.integer().references(() => sites.id),
    title: t.text().default(''),
    editedAt: t.timestamp(),
    lockVersion: t.integer().default(0),
  });
  const replies = table('replies', {
    id: t.id(),
    postId: t
      .integer()
      .nullable()
      .references(() => posts.id),
    text: t.text().default(''),
  });

  test('reaches the old and the new parent, and goes on from there', async () => {
    const db = await withTables(target, sites, posts, replies);
    const Site = declaring(db, sites, () => ({}));
    const Post = declaring(db, posts, () => ({
      site: manyToOne(Site, { touch: true }),
      replies: oneToMany(Reply, { dependent: 'destroy' }),
    }))
      .use(timestamps({ created: false, updated: 'editedAt' }))
      .use(optimisticLocking());
    const Reply = declaring(db, replies, () => ({ post: manyToOne(Post, { touch: true }) }));
    await db.from(sites).insertMany([{ seenAt: OLD }, { seenAt: OLD }]);
    await db.from(posts).insertMany([1, 2, 2].map((siteId) => ({ siteId, editedAt: OLD })));
    const touched = async (work) => {
      await db.from(sites).everyRow().update({ seenAt: OLD });
      await db.from(posts).everyRow().update({ editedAt: OLD });
      await work();
      return [
        await db.from(posts).where(posts.editedAt.gt(OLD)).order('id').pluck('id'),
        await db.from(sites).where(sites.seenAt.gt(OLD)).order('id').pluck('id'),
      ];
    };
    const post = await Post.find(1);
    let reply;
    expect(await touched(async () => (reply = await post.related('replies').create({})))).toEqual([[1], [1]]);
    expect([post.editedAt, post.isChanged()]).toEqual([(await Post.find(1)).editedAt, false]);
    await post.update({ title: 'not stale' });
    expect(await touched(() => reply.save())).toEqual([[], []]);
    expect(await touched(() => reply.update({ postId: 2 }))).toEqual([
      [1, 2],
      [1, 2],
    ]);
    await db.from(replies).everyRow().update({ postId: 3 });
    expect(await touched(() => reply.update({ text: 'x' }))).toEqual([[3], [2]]);
    expect(
      await touched(() => expect(reply.update({ postId: 9 })).rejects.toThrow(ForeignKeyViolation)),
    ).toEqual([[], []]);
    expect(await touched(() => reply.destroy())).toEqual([[3], [2]]);
    expect(
      await touched(() => Promise.all([1, 1, 1, null].map((postId) => Reply.create({ postId })))),
    ).toEqual([[1], [1]]);
    expect(await touched(() => post.related('replies').limit(1).removeAll())).toEqual([[1], [1]]);
    expect(await touched(() => post.destroy())).toEqual([[], [1]]);

    const Named = declaring(db, replies, () => ({ post: manyToOne(Post, { touch: 'editedat' }) }));
    await expect(Named.create({ postId: 2, text: 'lost' })).rejects.toThrow(/Did you mean "editedAt"/);
    expect(await db.from(replies).where({ text: 'lost' }).count()).toBe(0);
  });

  test('ends in a cycle', async () => {
    const nodes = table('nodes', { id: t.id(), nextId: t.integer(), updatedAt: t.timestamp() });
    const db = await withTables(target, nodes);
    const Node = declaring(db, nodes, () => ({ next: manyToOne(Node, { key: 'nextId', touch: true }) }));
    await db.from(nodes).insertMany([2, 1, 3].map((nextId) => ({ nextId, updatedAt: OLD })));
    await Node.create({ nextId: 1, updatedAt: OLD });
    expect((await column(db, nodes, 'updatedAt')).map((time) => time > OLD)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

eachDatabase('required', (target) => {
  async function setup() {
    const { db } = await music(target);
    const Artist = declaring(db, artists, () => ({ albums: oneToMany(Album) })).use(softDelete());
    class Album extends model(db, albums).use(associations({ batch: true })) {
      get associations() {
        return { artist: manyToOne(Artist, { required: true }) };
      }
    }
    return { db, Artist, Album };
  }

  test('no loader gives null', async () => {
    const { db, Artist, Album } = await setup();
    await db.from(artists).where({ id: 2 }).update({ deleted: true });
    for (const id of [4, 5]) {
      const rows = Album.query()
        .where({ id: [1, id] })
        .order('id');
      await expect(rows.eager({ artist: true }).all()).rejects.toThrow(/Album.artist is required/);
      await expect(rows.eagerGraph({ artist: true }).all()).rejects.toThrow(NotFound);
      const [whole, orphan] = await rows.all();
      expect((await whole.load('artist')).name).toBe('Ada');
      await expect(orphan.load('artist')).rejects.toThrow(NotFound);
      expect(orphan.isLoaded('artist')).toBe(false);
    }
    expect(ids(await Album.query().whereRelated('artist').order('id').eager({ artist: true }).all())).toEqual(
      [1, 2, 3],
    );
    const Note = declaring(db, notes, () => ({
      subject: polymorphic(
        { artist: Artist, album: Album },
        { key: 'subjectId', typeKey: 'subjectType', required: true },
      ),
    }));
    await expect(Note.query().eagerGraph({ subject: true }).all()).rejects.toThrow(NotFound);
  });

  test('no write leaves it empty', async () => {
    const { db, Artist, Album } = await setup();
    const [ada, album] = [await Artist.find(1), await Album.find(1)];
    await expect(Album.create({ title: 'x' })).rejects.toMatchObject({
      errors: { artistId: ['is required'] },
    });
    await expect(album.related('artist').set(null)).rejects.toThrow(/Album.artist is required/);
    await expect(album.update({ artist: null })).rejects.toThrow(/Album.artist is required/);
    await expect(ada.related('albums').remove(1)).rejects.toThrow(/Album.artist is required/);
    await expect(ada.related('albums').set([])).rejects.toThrow(/Album.artist is required/);
    await expect(album.assign({ artistId: null }).save({ validate: false })).rejects.toThrow(ValidationError);
    await ada.related('albums').create({ title: 'x' });
    await Album.create({ title: 'y', artist: { name: 'Di' } });
    expect(await column(db, albums, 'artistId')).toEqual([1, 1, 1, 2, null, 1, 4]);
  });
});
