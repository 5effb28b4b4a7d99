import type { Database } from '@relset/dataset';
import type { OtherObjectInfo } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { read } from './read.js';
import type { StoredColumn, StoredIndex, StoredTable } from './stored-table.js';

/** The options of the tables that Relset creates. */
export const OWN_OPTIONS = `ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=${TEXT_COLLATION}`;

/** Whether an index has an option that its description lacks, such as INVISIBLE or a parser. */
export function hasOtherOptions({ options }: StoredIndex): boolean {
  return options.replace(/USING BTREE|COMMENT '(?:[^'\\]|''|\\.)*'/gs, '').trim() !== '';
}

/** Whether it is a primary key with a prefix or a descending column, which its description lacks. */
export function isUnusualKey({ kind, terms }: StoredIndex): boolean {
  return kind === 'primary' && terms.some((term) => term.expression ?? term.descending);
}

/** The catalogue shows a question mark for each emoji among the values of an ENUM or a SET. */
export function mayHideEmoji({ type, collation }: StoredColumn): boolean {
  return /^(enum|set)\(.*\?/s.test(type) && /^utf(8mb4|16|32)/.test(collation!);
}

/** What a table has that its description leaves out. */
export function othersOfTable(table: StoredTable): OtherObjectInfo[] {
  const named = (kind: string, objects: readonly { readonly name: string }[]): OtherObjectInfo[] =>
    objects.map(({ name }) => ({ kind, name, table: table.name }));
  const { columns, indexes, options, partitioning } = table;
  return [
    ...named(
      'ON UPDATE',
      columns.filter(({ onUpdate }) => onUpdate),
    ),
    ...named(
      'column attributes',
      columns.filter(({ rest }) => rest),
    ),
    ...named('any emoji among the values', columns.filter(mayHideEmoji)),
    ...named('index options', indexes.filter(hasOtherOptions)),
    ...named('prefix or order of a primary key', indexes.some(isUnusualKey) ? [table] : []),
    ...named('table options', options.replace(/ COMMENT='.*'$/s, '') === OWN_OPTIONS ? [] : [table]),
    ...named('partitioning', partitioning ? [table] : []),
  ];
}

/** The triggers, routines and events of a schema, and the views that have options of their own. */
export async function othersOfSchema(db: Database, schema: string): Promise<OtherObjectInfo[]> {
  const queries = [
    sql`select 'trigger' as kind, trigger_name as name, event_object_table as owner from information_schema.triggers
      where trigger_schema = ${schema} order by event_object_table, action_order, trigger_name`,
    sql`select lower(routine_type) as kind, routine_name as name from information_schema.routines
      where routine_schema = ${schema} order by 1, 2`,
    sql`select 'event' as kind, event_name as name from information_schema.events where event_schema = ${schema} order by 2`,
    sql`select 'SQL SECURITY INVOKER' as kind, table_name as name, table_name as owner from information_schema.views
      where table_schema = ${schema} and security_type = 'INVOKER' order by 2`,
  ];
  const others: OtherObjectInfo[] = [];
  for (const query of queries)
    for (const { kind, name, owner } of await read<'kind' | 'name' | 'owner'>(db, query))
      others.push({ kind, name, table: owner || null });
  return others;
}
