import { dialectOf } from '@relset/dataset/plugin';
import { combine } from '@relset/plugin-combine';
import { t, table } from '@relset/sql-ast';
import { definitionOf, quoteName } from '@relset/sql-ast/plugin';
import { inOneGo, type Target } from '@relset/testing';

const options = { naming: 'snake_case' } as const;
export const artists = table('artists', { id: t.integer().primaryKey(), name: t.text() }, options);
export const albums = table(
  'albums',
  { id: t.integer().primaryKey(), artistId: t.integer().nullable(), title: t.text(), year: t.integer() },
  options,
);
export const tracks = table(
  'tracks',
  { id: t.integer().primaryKey(), albumId: t.integer(), name: t.text(), seconds: t.integer() },
  options,
);
export const staff = table(
  'staff',
  { id: t.integer().primaryKey(), bossId: t.integer().nullable() },
  options,
);

/** Creates a table with the names and types of a definition, and fills it. */
export async function fill(db: any, source: any, rows: object[]) {
  const dialect = dialectOf(db);
  const { name, columns } = definitionOf(source)!;
  const list = [...columns.values()].map((c) => `${quoteName(dialect, c.name)} ${dialect.typeName(c)}`);
  await db.run(`create table ${quoteName(dialect, name)} (${list.join(', ')})`);
  await db.from(source).insertMany(rows);
}

export async function music(target: Target) {
  const db = target.connect().use(combine());
  await inOneGo(db, async () => {
    await fill(db, artists, [
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Bo' },
      { id: 3, name: 'Cy' },
    ]);
    await fill(db, albums, [
      { id: 10, artistId: 1, title: 'Moss', year: 2001 },
      { id: 11, artistId: 1, title: 'Fern', year: 2003 },
      { id: 12, artistId: 1, title: 'Reed', year: 2001 },
      { id: 20, artistId: 2, title: 'Salt', year: 2003 },
      { id: 90, artistId: null, title: 'Anon', year: 1999 },
    ]);
    await fill(db, tracks, [
      { id: 100, albumId: 10, name: 'a', seconds: 60 },
      { id: 101, albumId: 10, name: 'b', seconds: 30 },
      { id: 200, albumId: 20, name: 'c', seconds: 45 },
    ]);
    await fill(
      db,
      staff,
      [null, 1, 1, 2].map((bossId, index) => ({ id: index + 1, bossId })),
    );
  });
  target.log.length = 0;
  return db;
}
