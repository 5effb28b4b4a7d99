import { generator, times } from './random.mjs';

export const TRACKS = 3503;
/** The artists up to this id have 1,996 tracks. */
export const TREE_ARTISTS = 100;
export const LEVELS = ['level0', 'level1', 'level2', 'level3', 'level4'];

/** The rows that the insert writes. */
export function events(count) {
  const { below, words } = generator(7);
  return times(count, (id) => ({
    id,
    kind: words(1),
    amount: below(100_000),
    note: below(4) ? words(4) : null,
  }));
}

/** Splits rows, for the libraries that leave the limit on parameters to their users. */
export function chunks(rows, size = 1000) {
  return times(Math.ceil(rows.length / size), (n) => rows.slice((n - 1) * size, n * size));
}

/** Each table as its name, columns, rows and indexed column. */
export function tables() {
  const { below, words } = generator(1);
  const node = 'id integer primary key, parent_id integer, name text not null, weight integer not null';
  const nodes = (count, parent) => times(count, (id) => [id, parent(id), words(2), below(1000)]);
  return [
    ['artists', 'id integer primary key, name text not null', times(275, (id) => [id, words(3)])],
    [
      'albums',
      'id integer primary key, artist_id integer not null, title text not null',
      times(347, (id) => [id, id <= 160 ? 1 + below(TREE_ARTISTS) : 101 + below(175), words(4)]),
      'artist_id',
    ],
    [
      'tracks',
      `id integer primary key, name text not null, album_id integer not null, media_type_id integer not null,
       genre_id integer, composer text, milliseconds integer not null, bytes integer, unit_price numeric(10,2) not null`,
      times(TRACKS, (id) => [
        id,
        words(3),
        id <= 1996 ? 1 + below(160) : 161 + below(187),
        1 + below(5),
        1 + below(25),
        below(4) ? words(4) : null,
        60_000 + below(400_000),
        below(20_000_000),
        below(15) ? '0.99' : '1.99',
      ]),
      'album_id',
    ],
    [
      'plays',
      'id integer primary key, track_id integer not null, played_at timestamp not null',
      times(TRACKS, (id) => [
        id,
        id,
        `${new Date(1.9e12 + id * 86_413_457).toISOString().slice(0, -1).replace('T', ' ')}${101 + (id % 899)}`,
      ]),
    ],
    ...LEVELS.map((name, depth) => [
      name,
      node,
      nodes(2000 * 2 ** depth, (id) => (depth ? Math.ceil(id / 2) : null)),
      'parent_id',
    ]),
    ['people', node, nodes(23_000, (id) => (id === 1 ? null : 1 + below(id - 1))), 'parent_id'],
    ['events', 'id integer primary key, kind text not null, amount integer not null, note text', []],
  ];
}
