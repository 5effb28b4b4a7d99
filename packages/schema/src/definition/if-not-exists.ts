import { sql } from '@relset/sql-ast';
import { catalogueOf } from '../introspection/catalogue.js';
import { read } from '../introspection/read.js';
import type { DdlContext } from '../operations/operation.js';
import type { Subject } from './subject.js';

/** Whether the table is there already, in the schema that it would go to. One further along the search path is not. */
export async function isTaken(
  { db, dialect, preview }: DdlContext,
  { schema, name }: Subject,
): Promise<boolean> {
  const exists = (place: string): Promise<boolean> => catalogueOf(db).exists(db, { schema: place, name });
  if (dialect.name === 'sqlite') return await exists(schema ?? 'main');
  const [row] = await read<{ place: string }>(
    db,
    sql`select coalesce(${schema ?? null}::text, current_schema(), '') as place`,
  );
  const { place } = row!;
  const found = await exists(place);
  if (found || preview || place === 'pg_temp') return found;
  // IF NOT EXISTS alone fails when two processes create the table at once. With this, the second waits and looks again.
  await read(
    db,
    sql`select pg_advisory_xact_lock(hashtext('relset table'), hashtext(${`${place}.${name}`}))::text`,
  );
  return await exists(place);
}
