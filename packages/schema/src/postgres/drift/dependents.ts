import type { Database } from '@relset/dataset';
import { type AnyExpression, sql, UsageError } from '@relset/sql-ast';
import { postgresDialect, quoteTable } from '@relset/sql-ast/plugin';
import { read } from '../../introspection/read.js';
import type { TableInfo } from '../../introspection/types.js';
import type { Dependent } from '../../part/drift-part.js';

/** The objects of the dependencies `d` that fit a condition. A view stands for its rule, and a table for its parts. */
function objectsOf(db: Database, condition: AnyExpression): Promise<Dependent[]> {
  return read(
    db,
    sql`select distinct coalesce(case c.relkind when 'v' then 'view' when 'm' then 'materialized view'
          when 'r' then 'table' when 'p' then 'table' when 'c' then 'type' end, o.type) as kind,
        n.nspname::text as schema, coalesce(c.relname::text, o.identity) as name,
        nullif(pg_get_userbyid(c.relowner), current_user)::text as owner
      from pg_catalog.pg_depend d
      cross join lateral pg_identify_object(d.classid, d.objid, d.objsubid) o
      left join pg_catalog.pg_class own on own.oid = case d.classid
        when 'pg_rewrite'::regclass then (select ev_class from pg_rewrite where oid = d.objid and rulename = '_RETURN')
        when 'pg_attrdef'::regclass then (select adrelid from pg_attrdef where oid = d.objid)
        when 'pg_constraint'::regclass then (select conrelid from pg_constraint where oid = d.objid)
        when 'pg_class'::regclass then coalesce((select indrelid from pg_index where indexrelid = d.objid), d.objid) end
      left join pg_catalog.pg_class c on c.oid = coalesce(pg_partition_root(own.oid), own.oid)
      left join pg_catalog.pg_namespace n on n.oid = c.relnamespace
      where d.deptype = 'n' and ${condition} order by 1, 2, 3`,
  ).then((rows) => (rows as Dependent[]).map((row) => ({ ...row, schema: row.schema ?? undefined })));
}

/** Constraints, indexes and generated columns are planned with the rest. A table takes its own triggers along. */
export function dependents(table: TableInfo, column: string | undefined, db: Database): Promise<Dependent[]> {
  const relation = sql`to_regclass(${quoteTable(postgresDialect, table)})`;
  const unplanned = sql`d.classid not in ('pg_constraint'::regclass, 'pg_attrdef'::regclass) and c.oid is distinct from ${relation}`;
  const ofTable = sql`d.refclassid = 'pg_class'::regclass and d.refobjid = ${relation}`;
  if (column !== undefined) {
    const number = sql`(select attnum from pg_attribute where attrelid = ${relation} and attname = ${column}::name)`;
    return objectsOf(db, sql`${unplanned} and ${ofTable} and d.refobjsubid = ${number}`);
  }
  const ofRowType = sql`d.refclassid = 'pg_type'::regclass and d.refobjid = (select reltype from pg_class where oid = ${relation})`;
  const goesAlong = sql`exists (select from pg_depend part where (part.classid, part.objid) = (d.classid, d.objid)
    and part.refclassid = 'pg_class'::regclass and part.refobjid = ${relation} and part.deptype in ('a', 'i'))`;
  return objectsOf(db, sql`${unplanned} and (${ofTable} or ${ofRowType}) and not ${goesAlong}`);
}

/** The type of an inherited column changes only with its parent's, and the steps around that reach every heir. */
export async function refuseInherited(table: TableInfo, column: string, db: Database): Promise<void> {
  const [parent] = await read<{ name: string }>(
    db,
    sql`select inhparent::regclass::text as name from pg_catalog.pg_inherits
      join pg_catalog.pg_attribute on attrelid = inhparent and attname = ${column}::name
      where inhrelid = to_regclass(${quoteTable(postgresDialect, table)}) order by inhseqno`,
  );
  if (!parent) return;
  throw new UsageError(
    `The type of ${table.name}.${column} cannot be changed, since the column is inherited from ${parent.name}. ` +
      'Write a migration with setType() on the table that first has the column, which changes its heirs too. Then run diff again.',
  );
}

export function typeUsers(name: string, db: Database): Promise<Dependent[]> {
  const types = sql`select unnest(array[oid, typarray]) from pg_type where oid = to_regtype(${name})`;
  return objectsOf(db, sql`d.refclassid = 'pg_type'::regclass and d.refobjid in (${types})`);
}
