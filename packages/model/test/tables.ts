import type { ConnectOptions } from '@relset/dataset';
import { schema } from '@relset/schema';
import { type Source, t, table } from '@relset/sql-ast';
import type { Target } from '@relset/testing';

export const albums = table(
  'albums',
  {
    id: t.id(),
    title: t.text(),
    sold: t.integer().default(0),
    meta: t.json<any>().nullable(),
    tags: t.array(t.text()).nullable(),
    cover: t.bytes().nullable(),
    releasedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case' },
);

export const notes = table('notes', { id: t.id(), albumId: t.integer().nullable(), body: t.text() });

/** A database with these tables, and an empty log. */
export async function open(target: Target, tables: Source[] = [albums, notes], options?: ConnectOptions) {
  const db = target.connect(options).use(schema());
  for (const each of tables) await db.createTable(each);
  target.log.length = 0;
  return db;
}

/** The statements by which a database without RETURNING writes a row and reads it back. */
const READ_BACK = /(?:begin|savepoint) (?:select )?(insert|update) select (?:commit|release)/g;

/** The first word of each statement that some work sends. On MySQL, a write with its reading back counts as one. */
export async function sent(target: Target, work: () => unknown) {
  const start = target.log.length;
  await work();
  const words = target.log.slice(start).map((event) => event.text.split(' ')[0]);
  if (target.kind !== 'mysql' || words.length === 0) return words;
  return words.join(' ').replaceAll('start', 'begin').replace(READ_BACK, '$1').split(' ');
}
