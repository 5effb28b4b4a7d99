import { NotNullViolation, UnsupportedError } from '@relset/dataset';
import type { ChangeOf, TableContext } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { columnConstraints } from '@relset/sql-ast/plugin';
import { dependents } from '../catalogue/dependents.js';
import { mayHideEmoji } from '../catalogue/other-objects.js';
import { read } from '../catalogue/read.js';
import type { StoredCheck, StoredColumn, StoredIndex, StoredTable } from '../catalogue/stored-table.js';
import { clauses, mentions, quote, sameName } from '../sql-text.js';
import { alter, columnOf, currentTable, modify, refuseIfNeeded } from './current-table.js';
import { checkEngine, keyActions, keyItem } from './keys.js';

/** The checks and indexes that read a column. */
export function readersOf(
  table: StoredTable,
  column: string,
  { ddl }: TableContext,
): { checks: StoredCheck[]; indexes: StoredIndex[] } {
  return {
    checks: table.checks.filter(({ expression }) => mentions(expression, column, ddl.dialect)),
    indexes: table.indexes.filter(({ body }) => mentions(body, column, ddl.dialect)),
  };
}

export function dropCheck({ name }: StoredCheck): string {
  return `drop check ${quote(name)}`;
}

export function addCheck({ name, expression, enforced }: StoredCheck): string {
  return clauses(`add constraint ${quote(name)} check (${expression})`, !enforced && 'not enforced');
}

/** Changes something about a column, and keeps the rest. */
export async function changeColumn(
  at: TableContext,
  property: string,
  what: string,
  change: (column: StoredColumn) => Partial<StoredColumn>,
): Promise<void> {
  const table = await currentTable(at);
  if (!table) return await at.note(`modify the column ${quote(at.column(property).name)}: ${what}`);
  const column = columnOf(table, property, at);
  if (mayHideEmoji(column))
    throw new UnsupportedError(
      `restating the column "${column.name}"`,
      'MySQL',
      'A question mark among its values may stand for an emoji. Write ALTER TABLE by hand.',
    );
  await alter(at, [modify({ ...column, ...change(column) })]);
}

/** With its keys in one statement, since AUTO_INCREMENT needs its key at once. */
export async function addColumn({ definition }: ChangeOf<'addColumn'>, at: TableContext): Promise<void> {
  const { name, nullable, generated, autoIncrement, default: fallback } = definition;
  const table = await currentTable(at);
  const actions = [`add column ${at.columnSql(definition)}`];
  for (const spec of columnConstraints(definition)) {
    checkEngine(table, spec);
    actions.push(`add ${await keyItem(spec, at)}`);
  }
  // The server would fill the rows with 0 or an empty text.
  const lacksValues =
    (!nullable || definition.primaryKey) && !generated && !autoIncrement && (fallback ?? null) === null;
  if (
    lacksValues &&
    !at.ddl.preview &&
    (await read(at.ddl.db, sql.raw(`select 1 from ${at.quoted} limit 1`))).length > 0
  )
    throw new NotNullViolation(
      `The new column "${name}" would be NULL in the rows of "${at.name}". Give it a default, or make it nullable.`,
      { table: at.name, column: name },
    );
  await alter(at, actions);
  at.created('column', definition);
}

/** The server would only take the column out of an index, which makes a unique one stricter. */
export async function dropColumn(
  { column, ifExists }: ChangeOf<'dropColumn'>,
  at: TableContext,
): Promise<void> {
  const table = await currentTable(at);
  const wanted = at.column(column).name;
  if (!table) return await at.alter(`drop column ${quote(wanted)}`);
  if (ifExists && !table.columns.some(({ name }) => sameName(name, wanted))) return;
  const { name } = columnOf(table, column, at);
  refuseIfNeeded(
    `Dropping the column "${name}" of "${at.name}"`,
    at.name,
    await dependents(table, name, at.ddl.db),
  );
  const { checks, indexes } = readersOf(table, name, at);
  const foreignKeys = table.foreignKeys.filter(({ columns }) => columns.includes(name));
  await alter(at, [
    ...checks.map(dropCheck),
    ...keyActions(table, { indexes, foreignKeys, column: name }, at),
    `drop column ${quote(name)}`,
  ]);
}
