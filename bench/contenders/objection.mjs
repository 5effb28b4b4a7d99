import knex from 'knex';
import { Model } from 'objection';
import { TREE_ARTISTS } from '../data.mjs';
import { inserting, keyed, pageStart, POOL } from './inputs.mjs';

function define(tableName, name, modelClass, key) {
  return class extends Model {
    static tableName = tableName;
    static relationMappings = name && {
      [name]: {
        relation: Model.HasManyRelation,
        modelClass,
        modify: (query) => query.orderBy('id'),
        join: { from: `${tableName}.id`, to: `${modelClass.tableName}.${key}` },
      },
    };
  };
}

export default function ({ database, url }) {
  const db = knex(
    database === 'postgres'
      ? { client: 'pg', connection: url, pool: { max: POOL } }
      : { client: 'better-sqlite3', connection: { filename: url }, useNullAsDefault: true },
  );
  Model.knex(db);
  const Track = define('tracks');
  const Artist = define('artists', 'albums', define('albums', 'tracks', Track, 'album_id'), 'artist_id');
  return {
    ...keyed(database, (id) => Track.query().findById(id)),
    page: (n) => Track.query().where('id', '>', pageStart(n)).orderBy('id').limit(50),
    all: () => Track.query().orderBy('id'),
    tree: () =>
      Artist.query().where('id', '<=', TREE_ARTISTS).orderBy('id').withGraphFetched('albums.tracks'),
    // Knex writes a SQLite insert as a compound select, which has at most 500 terms.
    insert: inserting(
      database,
      (text) => db.raw(text).then((result) => result.rows ?? result),
      (rows) => db.batchInsert('events', rows, database === 'postgres' ? 1000 : 500),
    ),
  };
}
