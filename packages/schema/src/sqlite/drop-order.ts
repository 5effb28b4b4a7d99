import { DatabaseError } from '@relset/dataset';
import type { DdlContext, RelationName } from '../operations/operation.js';
import { sqliteCatalogue } from './catalogue.js';
import { locate } from './stored-objects.js';

/**
 * Gives tables in the order to drop them: children first. It refuses a table that one outside the list refers to,
 * since SQLite deletes a table's rows before it drops it, and with them the rows that cascade.
 */
export async function prepareDrop(ddl: DdlContext, tables: readonly RelationName[]): Promise<RelationName[]> {
  const listed: RelationName[] = [];
  const children = new Map<RelationName, RelationName[]>();
  for (const table of tables) listed.push((await locate(ddl.db, table)) ?? table);
  for (const table of listed) {
    const found = await locate(ddl.db, table);
    const keys = found ? await sqliteCatalogue.referencing(ddl.db, found) : [];
    children.set(
      table,
      keys.map((key) => among(listed, key.table, table)),
    );
  }

  const ordered: RelationName[] = [];
  const begun = new Set<RelationName>();
  let cyclic = false;
  const visit = (table: RelationName): void => {
    if (begun.has(table)) return void (cyclic ||= !ordered.includes(table));
    begun.add(table);
    for (const child of children.get(table)!) if (child !== table) visit(child);
    ordered.push(table);
  };
  listed.forEach(visit);
  // The commit turns this off. To do so sooner would make SQLite forget the violations that are still open.
  if (cyclic) await ddl.run('pragma defer_foreign_keys = on');
  return ordered;
}

function among(listed: readonly RelationName[], child: RelationName, parent: RelationName): RelationName {
  const found = listed.find(({ schema, name }) => schema === child.schema && name === child.name);
  if (found) return found;
  throw new DatabaseError(
    `"${parent.name}" cannot be dropped: a foreign key of "${child.name}" refers to it. ` +
      'Drop that key first, or both tables in one call.',
    { table: parent.name },
  );
}
