import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { Dependent, RelationName } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { type Dialect, type Token, tokenize } from '@relset/sql-ast/plugin';
import { sameName } from '../sql-text.js';
import { read, schemaSql } from './read.js';

/**
 * The views that read a table, or with `column` the views and triggers that name that column of it. Both keep names
 * as text, so the server lets a drop or a rename break them.
 */
export async function dependents(
  table: RelationName,
  column: string | undefined,
  db: Database,
): Promise<Dependent[]> {
  const dialect = dialectOf(db);
  const views = await read<'schema' | 'name' | 'text'>(
    db,
    sql`select u.view_schema as \`schema\`, u.view_name as name, v.view_definition as text
      from information_schema.view_table_usage u
      join information_schema.views v on v.table_schema = u.view_schema and v.table_name = u.view_name
      where u.table_schema = ${schemaSql(table)} and u.table_name = ${table.name} order by 1, 2`,
  );
  const found = views
    .filter(
      ({ text }) => column === undefined || !text || columnUses(text, table.name, column, dialect).length > 0,
    )
    .map(({ schema, name }) => ({ kind: 'view', schema, name }));
  if (column === undefined) return found;

  const triggers = await read<'schema' | 'name' | 'text'>(
    db,
    sql`select trigger_schema as \`schema\`, trigger_name as name, action_statement as text from information_schema.triggers
      where event_object_schema = ${schemaSql(table)} and event_object_table = ${table.name} order by 2`,
  );
  return [
    ...found,
    ...triggers
      .filter(({ text }) => qualifiedBy([...tokenize(text, dialect)], ['new', 'old'], column).length > 0)
      .map(({ schema, name }) => ({ kind: 'trigger', schema, name })),
  ];
}

/** Where the query of a view names a column of a table. The server qualifies each by the table or its alias. */
export function columnUses(query: string, table: string, column: string, dialect: Dialect): Token[] {
  const tokens = [...tokenize(query, dialect)];
  const aliases = tokens.filter(
    ({ kind }, i) => kind === 'name' && tokens[i - 1]?.kind === 'name' && tokens[i - 1]!.value === table,
  );
  return qualifiedBy(tokens, [table, ...aliases.map(({ value }) => value)], column);
}

function qualifiedBy(tokens: readonly Token[], qualifiers: readonly string[], column: string): Token[] {
  return tokens.filter(
    ({ value }, i) =>
      sameName(value, column) &&
      tokens[i - 1]?.value === '.' &&
      qualifiers.some((qualifier) => sameName(tokens[i - 2]?.value, qualifier)),
  );
}
