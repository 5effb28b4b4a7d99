import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { sql } from '@relset/sql-ast';
import { tokenize } from '@relset/sql-ast/plugin';
import { read } from './catalogue/read.js';

/** The server applies each of these whole or not at all. */
const DDL = new Set(['create', 'alter', 'drop', 'rename']);

/**
 * A procedure that fails keeps what its earlier statements did, and a MyISAM table keeps every row. A trigger, a view
 * or a function can lead to such a table, so in a database that has one, any write may have reached it.
 */
export async function keptWrites(undone: readonly string[], db: Database): Promise<string[]> {
  const verbOf = (text: string): string => {
    for (const { kind, value } of tokenize(text, dialectOf(db))) if (kind === 'word') return value;
    return '';
  };
  const writes = undone.filter((text) => !DDL.has(verbOf(text)));
  if (writes.length === 0) return [];
  const schemas = await read<'name' | 'current'>(
    db,
    sql`select distinct table_schema as name, database() as current
      from information_schema.tables join information_schema.engines using (engine)
      where transactions = 'NO' and table_schema not in ('mysql', 'performance_schema')`,
  );
  return writes.filter(
    (text) =>
      verbOf(text) === 'call' || schemas.some(({ name, current }) => name === current || text.includes(name)),
  );
}
