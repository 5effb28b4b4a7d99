import type { AnyDatabase } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import type { TableNode } from '@relset/sql-ast/plugin';
import { ask } from '../ask.js';
import { quoteObject } from '../sql-text.js';

/** A column and the sequence that fills it. Numbers are text, since they have 64 bits. */
export interface CountedColumn {
  readonly column: string;
  readonly identity: boolean;
  readonly schema: string;
  readonly name: string;
  readonly start: string;
  readonly increment: string;
  readonly min: string;
  readonly max: string;
  /** Whether `max` is only the end of the sequence's type, which may be narrower than the column's. */
  readonly unlimited: boolean;
  readonly cache: string;
  readonly cycle: boolean;
}

/** The named column, or the first of the primary key, that is an identity or has a sequence in its default. */
export async function countedColumn(
  db: AnyDatabase,
  table: TableNode,
  column?: string,
): Promise<CountedColumn | undefined> {
  const chosen =
    column === undefined
      ? sql`exists (select from pg_catalog.pg_constraint where conrelid = attrelid and contype = 'p' and attnum = any(conkey))`
      : sql`attname = ${column}`;
  const [found] = await ask<CountedColumn>(
    db,
    sql`select attname::text as column, attidentity <> '' as identity, nspname::text as schema, relname::text as name,
      seqstart::text as start, seqincrement::text as increment, seqmin::text as min, seqmax::text as max,
      seqmax in (32767, 2147483647, 9223372036854775807) as unlimited, seqcache::text as cache, seqcycle as cycle
    from pg_catalog.pg_attribute
    join pg_catalog.pg_sequence on seqrelid in (
      select objid from pg_catalog.pg_depend
      where classid = 'pg_catalog.pg_class'::regclass and refobjid = attrelid and refobjsubid = attnum and deptype = 'i'
      union all
      select refobjid from pg_catalog.pg_depend join pg_catalog.pg_attrdef d on d.oid = objid
      where classid = 'pg_catalog.pg_attrdef'::regclass and adrelid = attrelid and adnum = attnum)
    join pg_catalog.pg_class c on c.oid = seqrelid
    join pg_catalog.pg_namespace n on n.oid = relnamespace
    where attrelid = ${quoteObject(table)}::text::regclass and ${chosen}
    order by attnum limit 1`,
  );
  return found;
}
