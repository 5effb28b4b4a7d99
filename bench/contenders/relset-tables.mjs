import { t, table } from '@relset/sql-ast';
import { LEVELS } from '../data.mjs';

export const artists = table('artists', { id: t.id(), name: t.text() });
export const albums = table('albums', { id: t.id(), artist_id: t.integer(), title: t.text() });
export const tracks = table('tracks', {
  id: t.id(),
  name: t.text(),
  album_id: t.integer(),
  media_type_id: t.integer(),
  genre_id: t.integer().nullable(),
  composer: t.text().nullable(),
  milliseconds: t.integer(),
  bytes: t.integer().nullable(),
  unit_price: t.decimal({ precision: 10, scale: 2 }),
});
export const events = table('events', {
  id: t.id(),
  kind: t.text(),
  amount: t.integer(),
  note: t.text().nullable(),
});

const nodes = (name) =>
  table(name, { id: t.id(), parent_id: t.integer().nullable(), name: t.text(), weight: t.integer() });
export const levels = LEVELS.map(nodes);
export const people = nodes('people');
