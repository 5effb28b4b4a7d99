import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';
import type { TableContext } from '../part/ddl-part.js';

/**
 * With a column, PostgreSQL 14 silently drops the generated columns that read it. Later versions refuse by
 * themselves, with this SQLSTATE, and record no dependency of one column on another.
 */
export async function checkGeneratedDependents(at: TableContext, column: string): Promise<void> {
  // An earlier step, which a preview has not run, may drop the generated column.
  if (at.ddl.preview) return;
  const [dependent] = await read<{ name: string }>(
    at.ddl.db,
    sql`select g.attname::text as name from pg_catalog.pg_attribute a
      join pg_catalog.pg_depend d on d.refclassid = 'pg_class'::regclass and d.classid = d.refclassid
        and d.refobjid = a.attrelid and d.refobjsubid = a.attnum and d.objid = a.attrelid and d.deptype = 'a'
      join pg_catalog.pg_attribute g on g.attrelid = d.objid and g.attnum = d.objsubid and g.attgenerated <> ''
      where a.attrelid = pg_catalog.to_regclass(${at.quoted}) and a.attname = ${column}::name`,
  );
  if (!dependent) return;
  throw new DatabaseError(
    `The generated column "${dependent.name}" of "${at.name}" needs "${column}". Drop it first, or use cascade.`,
    { code: '2BP01', table: at.name, column },
  );
}
