import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { associations, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { combine, many } from '@relset/plugin-combine';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { gt, lte, sql } from '@relset/sql-ast';
import { events as eventRows, TREE_ARTISTS } from '../data.mjs';
import { compiling, inserting, keyed, pageStart, POOL } from './inputs.mjs';
import { albums, artists, events, levels, people, tracks } from './relset-tables.mjs';

export default function ({ database, url, statementCache: cached }) {
  let db = connect(database === 'postgres' ? postgres({ url, max: POOL }) : sqlite(url)).use(combine());
  if (cached && database === 'postgres') db = db.use(statementCache());

  const parentOf = (table, name, child, key) =>
    class extends model(db, table).use(associations()) {
      get associations() {
        return { [name]: oneToMany(child, { key, order: ['id'] }) };
      }
    };
  class Track extends model(db, tracks) {}
  const Artist = parentOf(artists, 'albums', parentOf(albums, 'tracks', Track, 'album_id'), 'artist_id');
  const reads = {
    ...keyed(database, (id) => db.from(tracks).where({ id }).first()),
    page: (n) =>
      db
        .from(tracks)
        .where({ id: gt(pageStart(n)) })
        .order('id')
        .limit(50)
        .all(),
    all: () => db.from(tracks).order('id').all(),
    tree: () =>
      Artist.query()
        .where({ id: lte(TREE_ARTISTS) })
        .order('id')
        .eager({ albums: { tracks: true } })
        .all(),
  };
  if (!cached) return reads;

  const children = (dataset) => ({ children: many(dataset, { id: 'parent_id' }) });
  const nested = (level, last) => {
    const dataset = db.from(levels[level]).order('id');
    return level === last ? dataset : dataset.combine(children(nested(level + 1, last)));
  };
  const Parent = parentOf(levels[3], 'children', model(db, levels[4]), 'parent_id');
  const parents = (count) =>
    Parent.query()
      .where({ id: lte(count) })
      .order('id');
  const scaled = (name, read) => ({
    [name]: () => read(16_000).all(),
    [`${name}:tenth`]: () => read(1600).all(),
  });
  const insert = (count) =>
    inserting(
      database,
      (text) => db.query(sql.raw(text)).all(),
      (rows) => db.from(events).insertMany(rows),
      count,
    );
  const stored = eventRows(10_000);
  const changed = stored.map(({ id, amount }) => ({ id, amount: amount + id, note: `note ${id}` }));
  const update = (run) => ({
    before: () =>
      db
        .from(events)
        .truncate()
        .then(() => db.from(events).insertMany(stored)),
    run,
    data: () => db.from(events).order('id').all(),
  });
  return {
    ...reads,
    update: update(() => db.from(events).updateMany(changed)),
    'update:loop': update(() =>
      db.transaction(async () => {
        for (const { id, ...values } of changed) await db.from(events).where({ id }).update(values);
      }),
    ),
    'all:instances': () => Track.query().order('id').all(),
    compile: compiling(
      (n) =>
        db
          .from(tracks)
          .where({ genre_id: n, milliseconds: gt(200_000) })
          .order(tracks.name.desc())
          .limit(10)
          .toSql(),
      (compiled) => compiled.values,
    ),
    ...Object.fromEntries([1, 2, 3, 4].map((depth) => [`nested${depth}`, () => nested(0, depth).all()])),
    selfNested: () =>
      db
        .from(people)
        .order('id')
        .combine(children(db.from(people).order('id')))
        .all(),
    insert: insert(100_000),
    'insert:tenth': insert(10_000),
    ...scaled('eager', (count) => parents(count).eager({ children: true })),
    ...scaled('eagerGraph', (count) => parents(count).eagerGraph({ children: true })),
    ...scaled('combine', (count) => nested(3, 4).where({ id: lte(count) })),
  };
}
