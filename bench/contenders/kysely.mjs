import Sqlite from 'better-sqlite3';
import { Kysely, ParseJSONResultsPlugin, PostgresDialect, sql, SqliteDialect } from 'kysely';
import pg from 'pg';
import { chunks, LEVELS, TREE_ARTISTS } from '../data.mjs';
import { compiling, inserting, keyed, pageStart, POOL } from './inputs.mjs';

const NODE = ['id', 'parent_id', 'name', 'weight'];
const TRACK = 'id name album_id media_type_id genre_id composer milliseconds bytes unit_price'.split(' ');

export default async function ({ database, url }) {
  const { jsonArrayFrom } = await import(`kysely/helpers/${database}`);
  const db = new Kysely({
    dialect:
      database === 'postgres'
        ? new PostgresDialect({ pool: new pg.Pool({ connectionString: url, max: POOL }) })
        : new SqliteDialect({ database: new Sqlite(url) }),
  });
  // SQLite gives nested JSON as text. The plugin that parses it is on only where it is needed.
  const nesting = database === 'sqlite' ? db.withPlugin(new ParseJSONResultsPlugin()) : db;
  const children = (eb, table, columns, key, parent) =>
    eb.selectFrom(table).select(columns).whereRef(key, '=', `${parent}.id`).orderBy('id');
  const nested = (query, level, last) =>
    level === last
      ? query
      : query.select((eb) =>
          jsonArrayFrom(
            nested(children(eb, LEVELS[level + 1], NODE, 'parent_id', LEVELS[level]), level + 1, last),
          ).as('children'),
        );

  return {
    ...keyed(database, (id) => db.selectFrom('tracks').selectAll().where('id', '=', id).executeTakeFirst()),
    page: (n) =>
      db.selectFrom('tracks').selectAll().where('id', '>', pageStart(n)).orderBy('id').limit(50).execute(),
    all: () => db.selectFrom('tracks').selectAll().orderBy('id').execute(),
    tree: () =>
      nesting
        .selectFrom('artists')
        .selectAll()
        .select((outer) =>
          jsonArrayFrom(
            children(outer, 'albums', ['id', 'artist_id', 'title'], 'artist_id', 'artists').select((eb) =>
              jsonArrayFrom(children(eb, 'tracks', TRACK, 'album_id', 'albums')).as('tracks'),
            ),
          ).as('albums'),
        )
        .where('id', '<=', TREE_ARTISTS)
        .orderBy('id')
        .execute(),
    compile: compiling(
      (n) =>
        db
          .selectFrom('tracks')
          .selectAll()
          .where('genre_id', '=', n)
          .where('milliseconds', '>', 200_000)
          .orderBy('name', 'desc')
          .limit(10)
          .compile(),
      (compiled) => compiled.parameters,
    ),
    ...Object.fromEntries(
      [1, 2, 3, 4].map((depth) => [
        `nested${depth}`,
        () => nested(nesting.selectFrom(LEVELS[0]).selectAll().orderBy('id'), 0, depth).execute(),
      ]),
    ),
    selfNested: () =>
      nesting
        .selectFrom('people')
        .selectAll()
        .select((eb) =>
          jsonArrayFrom(children(eb, 'people as child', NODE, 'parent_id', 'people')).as('children'),
        )
        .orderBy('id')
        .execute(),
    insert: inserting(
      database,
      async (text) => (await sql.raw(text).execute(db)).rows,
      (rows) =>
        db.transaction().execute(async (tx) => {
          for (const chunk of chunks(rows)) await tx.insertInto('events').values(chunk).execute();
        }),
    ),
  };
}
