import type { Database } from '@relset/dataset';
import { sql, t, table } from '@relset/sql-ast';

export const items = table('items', { id: t.id(), name: t.text() });

export const ITEMS = `create table items (id serial primary key, name varchar(10) not null);
  insert into items (name) values ('a'), ('b'), ('c')`;

/** What the server holds for the connection that answers. `plain` has no statement cache, so it adds nothing. */
export function onServer(plain: Database) {
  return plain
    .query<{ name: string; text: string; runs: number }>(
      sql`select name, statement as text, generic_plans + custom_plans as runs from pg_prepared_statements order by 2`,
    )
    .all();
}

/** A query with a text of its own for each number. */
export async function shape(db: Database, n: number) {
  const [row] = await db.query<{ n: number }>(sql.raw(`select ${n} as n`)).all();
  return row!.n;
}

export async function times(count: number, work: (round: number) => Promise<unknown>) {
  for (let round = 0; round < count; round++) await work(round);
}
