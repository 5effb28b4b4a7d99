import { TREE_ARTISTS } from '../data.mjs';
import { keyed, pageStart, POOL } from './inputs.mjs';

// Each driver gives a template tag that runs a query, in the way that its own documentation shows.
export const DRIVERS = {
  async pg(url) {
    const pool = new (await import('pg')).default.Pool({ connectionString: url, max: POOL });
    return async (parts, ...values) =>
      (
        await pool.query(
          parts.reduce((text, part, n) => `${text}$${n}${part}`),
          values,
        )
      ).rows;
  },
  async postgres(url) {
    return (await import('postgres')).default(url, { max: POOL });
  },
  async 'better-sqlite3'(url) {
    const db = new (await import('better-sqlite3')).default(url);
    const kept = new Map();
    return (parts, ...values) =>
      (kept.get(parts) ?? kept.set(parts, db.prepare(parts.join('?'))).get(parts)).all(...values);
  },
};

function attach(parents, name, children, key) {
  const byId = new Map(parents.map((parent) => [parent.id, (parent[name] = [])]));
  for (const child of children) byId.get(child[key]).push(child);
}

export default async function ({ database, url, driver }) {
  const sql = await DRIVERS[driver](url);
  const ids = (rows) =>
    database === 'postgres' ? rows.map((row) => row.id) : JSON.stringify(rows.map((row) => row.id));
  const [albumsOf, tracksOf] =
    database === 'postgres'
      ? [
          (keys) => sql`select * from albums where artist_id = any(${keys}) order by id`,
          (keys) => sql`select * from tracks where album_id = any(${keys}) order by id`,
        ]
      : [
          (keys) =>
            sql`select * from albums where artist_id in (select value from json_each(${keys})) order by id`,
          (keys) =>
            sql`select * from tracks where album_id in (select value from json_each(${keys})) order by id`,
        ];
  return {
    ...keyed(database, async (id) => (await sql`select * from tracks where id = ${id}`)[0]),
    page: (n) => sql`select * from tracks where id > ${pageStart(n)} order by id limit 50`,
    all: () => sql`select * from tracks order by id`,
    async tree() {
      const artists = await sql`select * from artists where id <= ${TREE_ARTISTS} order by id`;
      const albums = await albumsOf(ids(artists));
      attach(artists, 'albums', albums, 'artist_id');
      attach(albums, 'tracks', await tracksOf(ids(albums)), 'album_id');
      return artists;
    },
  };
}
