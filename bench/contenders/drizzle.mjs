import { and, defineRelations, desc, eq, gt } from 'drizzle-orm';
import { chunks, LEVELS, TREE_ARTISTS } from '../data.mjs';
import { open } from './drizzle-connection.mjs';
import { compiling, inserting, keyed, pageStart } from './inputs.mjs';

async function define(database) {
  const core = await import(database === 'postgres' ? 'drizzle-orm/pg-core' : 'drizzle-orm/sqlite-core');
  const { integer, text, numeric } = core;
  const table = (name, columns) =>
    (core.pgTable ?? core.sqliteTable)(name, { id: integer().primaryKey(), ...columns });
  const nodes = (name) => [name, table(name, { parent_id: integer(), name: text(), weight: integer() })];
  const tables = {
    artists: table('artists', { name: text() }),
    albums: table('albums', { artist_id: integer(), title: text() }),
    tracks: table('tracks', {
      name: text(),
      album_id: integer(),
      media_type_id: integer(),
      genre_id: integer(),
      composer: text(),
      milliseconds: integer(),
      bytes: integer(),
      unit_price: numeric(),
    }),
    events: table('events', { kind: text(), amount: integer(), note: text() }),
    ...Object.fromEntries([...LEVELS, 'people'].map(nodes)),
  };
  const relations = defineRelations(tables, (r) => {
    const has = (parent, name, child, key) => ({
      [parent]: { [name]: r.many[child]({ from: r[parent].id, to: r[child][key] }) },
    });
    return Object.assign(
      has('artists', 'albums', 'albums', 'artist_id'),
      has('albums', 'tracks', 'tracks', 'album_id'),
      has('people', 'children', 'people', 'parent_id'),
      ...LEVELS.slice(1).map((child, index) => has(LEVELS[index], 'children', child, 'parent_id')),
    );
  });
  return { tables, relations };
}

export default async function ({ database, url, prepared }) {
  const { tables, relations } = await define(database);
  const { tracks, events } = tables;
  const { client, db, statement } = await open({ database, url, prepared }, relations);
  const orderBy = { id: 'asc' };

  const byKey = statement('key', (id) => db.select().from(tracks).where(eq(tracks.id, id)));
  const page = statement('page', (start) =>
    db.select().from(tracks).where(gt(tracks.id, start)).orderBy(tracks.id).limit(50),
  );
  const reads = {
    ...keyed(database, async (id) => (await byKey(id))[0]),
    page: (n) => page(pageStart(n)),
    all: statement('all', () => db.select().from(tracks).orderBy(tracks.id)),
    tree: statement('tree', () =>
      db.query.artists.findMany({
        where: { id: { lte: TREE_ARTISTS } },
        orderBy,
        with: { albums: { orderBy, with: { tracks: { orderBy } } } },
      }),
    ),
  };
  if (prepared) return reads;

  const nested = (depth) => (depth === 0 ? { orderBy } : { orderBy, with: { children: nested(depth - 1) } });
  return {
    ...reads,
    compile: compiling(
      (n) =>
        db
          .select()
          .from(tracks)
          .where(and(eq(tracks.genre_id, n), gt(tracks.milliseconds, 200_000)))
          .orderBy(desc(tracks.name))
          .limit(10)
          .toSQL(),
      (compiled) => compiled.params,
    ),
    ...Object.fromEntries(
      [1, 2, 3, 4].map((depth) => [`nested${depth}`, () => db.query.level0.findMany(nested(depth))]),
    ),
    selfNested: () => db.query.people.findMany(nested(1)),
    insert:
      database === 'postgres'
        ? inserting(
            database,
            async (text) => (await client.query(text)).rows,
            (rows) =>
              db.transaction(async (tx) => {
                for (const chunk of chunks(rows)) await tx.insert(events).values(chunk);
              }),
          )
        : inserting(
            database,
            (text, reads) => client.prepare(text)[reads ? 'all' : 'run'](),
            (rows) =>
              db.transaction((tx) => {
                for (const chunk of chunks(rows)) tx.insert(events).values(chunk).run();
              }),
          ),
  };
}
