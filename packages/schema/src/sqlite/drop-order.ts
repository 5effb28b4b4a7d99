import { type Database, DatabaseError } from '@relset/dataset';
import type { DdlContext, RelationName } from '../operations/operation.js';
import { sqliteCatalogue } from './catalogue.js';
import { schemaTransaction } from './foreign-keys-off.js';
import { locate } from './stored-objects.js';

/**
 * Gives tables in the order to drop them: children first. It refuses a table that one outside the list refers to,
 * since SQLite deletes a table's rows before it drops it, and with them the rows that cascade.
 */
async function dropOrder(
  db: Database,
  tables: readonly RelationName[],
): Promise<{ ordered: RelationName[]; cyclic: boolean }> {
  const listed: RelationName[] = [];
  const children = new Map<RelationName, RelationName[]>();
  for (const table of tables) listed.push((await locate(db, table)) ?? table);
  for (const table of listed) {
    const found = await locate(db, table);
    const keys = found ? await sqliteCatalogue.referencing(db, found) : [];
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
  return { ordered, cyclic };
}

/** With keys on, a cycle may have no order that works: a cascade fails at a key to a table that is gone. */
export async function surroundDrop(
  tables: readonly RelationName[],
  db: Database,
  work: () => Promise<void>,
): Promise<void> {
  const needsKeysOff = tables.length > 1 && !db.inTransaction && (await dropOrder(db, tables)).cyclic;
  await (needsKeysOff ? schemaTransaction(db, work) : db.transaction(work));
}

/** The tables in the order to drop them, with the checks of a cycle put off until the commit. */
export async function prepareDrop(ddl: DdlContext, tables: readonly RelationName[]): Promise<RelationName[]> {
  const { ordered, cyclic } = await dropOrder(ddl.db, tables);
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
