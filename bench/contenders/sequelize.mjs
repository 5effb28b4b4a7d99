import pg from 'pg';
import { DataTypes, Op, Sequelize } from 'sequelize';
import { chunks, TREE_ARTISTS } from '../data.mjs';
import { inserting, keyed, pageStart, POOL } from './inputs.mjs';

const { INTEGER, TEXT, DECIMAL } = DataTypes;

export default function ({ database, url }) {
  const db = new Sequelize(url, { dialectModule: pg, logging: false, pool: { max: POOL } });
  const define = (name, columns) =>
    db.define(
      name,
      { id: { type: INTEGER, primaryKey: true }, ...columns },
      { tableName: name, timestamps: false },
    );
  const Artist = define('artists', { name: TEXT });
  const Album = define('albums', { artist_id: INTEGER, title: TEXT });
  const Track = define('tracks', {
    name: TEXT,
    album_id: INTEGER,
    media_type_id: INTEGER,
    genre_id: INTEGER,
    composer: TEXT,
    milliseconds: INTEGER,
    bytes: INTEGER,
    unit_price: DECIMAL,
  });
  const Event = define('events', { kind: TEXT, amount: INTEGER, note: TEXT });
  Artist.hasMany(Album, { foreignKey: 'artist_id' });
  Album.hasMany(Track, { foreignKey: 'album_id' });
  const order = [['id', 'asc']];
  return {
    ...keyed(database, (id) => Track.findByPk(id)),
    page: (n) => Track.findAll({ where: { id: { [Op.gt]: pageStart(n) } }, order, limit: 50 }),
    all: () => Track.findAll({ order }),
    tree: () =>
      Artist.findAll({
        where: { id: { [Op.lte]: TREE_ARTISTS } },
        order,
        include: { model: Album, separate: true, order, include: { model: Track, separate: true, order } },
      }),
    insert: inserting(
      database,
      async (text) => (await db.query(text))[0],
      (rows) =>
        db.transaction(async (transaction) => {
          for (const chunk of chunks(rows)) await Event.bulkCreate(chunk, { transaction, returning: false });
        }),
    ),
  };
}
