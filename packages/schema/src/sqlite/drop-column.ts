import { DatabaseError } from '@relset/dataset';
import { quoteTable } from '@relset/sql-ast/plugin';
import type { ChangeOf } from '../alter/changes.js';
import { columnIn, findColumnIn } from '../alter/columns.js';
import { constraintsOf } from '../introspection/constraints.js';
import type { TableInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import { sqliteCatalogue } from './catalogue.js';
import type { Span } from './clauses.js';
import { rebuild, scratchName, tableText } from './rebuild.js';
import { storedObjects } from './stored-objects.js';
import { namesIn, sameName, tokenTree } from './tokens.js';

/** As on PostgreSQL, the table's own indexes and constraints go with the column, and any other use stops it. */
export async function dropColumn(
  { column: property, ifExists }: ChangeOf<'dropColumn'>,
  at: TableContext,
): Promise<void> {
  const { ddl } = at;
  const before = await at.describe();
  if (ifExists && !findColumnIn(at, before, property)) return;
  const { name } = columnIn(at, before, property);
  const refuse = (user: string): never => {
    const message = `The column "${name}" of "${before.name}" cannot be dropped: ${user} uses it. Drop that first.`;
    throw new DatabaseError(message, { table: before.name, column: name });
  };
  for (const key of await sqliteCatalogue.referencing(ddl.db, before)) {
    const goesToo = key.table.name === before.name && key.columns.includes(name);
    if (key.targetColumns.includes(name) && !goesToo) refuse(`a foreign key of "${key.table.name}"`);
  }

  if (ddl.preview) return await previewDrop(at, before, name);

  // A rename makes SQLite itself mark every place that means this column, and no other of the same name.
  const mark = scratchName();
  await at.alter(`rename column ${at.quote(name)} to ${mark}`);
  for (const object of await storedObjects(ddl.db, before.schema)) {
    if (object.type === 'table' || !object.text.includes(mark)) continue;
    if (object.type !== 'index') refuse(`the ${object.type} "${object.name}"`);
    await ddl.run(`drop index ${quoteTable(ddl.dialect, object)}`);
  }
  const table = await at.describe();
  const text = await tableText(ddl, table);
  const own = text.column(mark)!.clauses;
  const marked = ({ start, end }: Span): boolean => text.text.slice(start, end).includes(mark);
  const inTheWay = text.clauses.filter((clause) =>
    own.includes(clause) ? clause.type === 'primaryKey' || clause.type === 'unique' : marked(clause),
  );
  const generated = inTheWay.find(({ type }) => type === 'generated');
  if (generated) refuse(`the generated column "${generated.columns[0]}"`);
  if (inTheWay.length > 0) await rebuild(ddl, table, text, text.remove(inTheWay));
  await at.alter(`drop column ${mark}`).catch((error: unknown) => {
    if (error instanceof DatabaseError) error.message = error.message.replaceAll(mark, () => name);
    throw error;
  });
}

/** Without the rename, only a column that no key, check or index mentions is known to need nothing more. */
async function previewDrop(at: TableContext, table: TableInfo, name: string): Promise<void> {
  const used = [
    ...constraintsOf(table).flatMap(({ columns }) => columns),
    ...table.indexes.flatMap(({ definition }) => namesIn(tokenTree(definition))),
  ];
  if (used.some((other) => sameName(other, name)))
    await at.note(`drop the indexes and constraints on ${at.quote(name)}`);
  await at.alter(`drop column ${at.quote(name)}`);
}
