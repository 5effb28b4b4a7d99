import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { checkOptions, quoteTable } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import {
  type DdlContext,
  defineOperation,
  type Operation,
  type RelationName,
} from '../operations/operation.js';
import { sqliteCatalogue } from '../sqlite/catalogue.js';
import { type Listed, locate } from '../sqlite/stored-objects.js';
import type { DropOptions, Relation } from '../types.js';
import { need } from './abilities.js';
import { relationOf } from './names.js';

export function dropTableOperation(tables: Relation | readonly Relation[], options?: DropOptions): Operation {
  checkOptions('dropTable()', options, ['ifExists', 'cascade']);
  return dropTables({ ...options, tables: [tables].flat().map((table) => relationOf('dropTable', table)) });
}

export const dropTables = defineOperation<DropOptions & { readonly tables: readonly RelationName[] }>({
  action: 'dropTable',
  async perform({ tables, ...options }, ddl) {
    const drop = (): Promise<void> => dropRelations(ddl, 'table', tables, options);
    if (ddl.dialect.name !== 'sqlite' || ddl.preview) return await drop();
    need(ddl.dialect, { CASCADE: options.cascade });
    await refuseIfReferenced(ddl, tables);
    await (tables.length > 1 ? deferringKeys(ddl, drop) : drop());
  },
  reverse: () => 'the rows are gone',
});

/** PostgreSQL drops several in one statement, whatever their order. SQLite takes one at a time. */
export async function dropRelations(
  ddl: DdlContext,
  kind: string,
  relations: readonly RelationName[],
  { ifExists, cascade }: DropOptions,
): Promise<void> {
  need(ddl.dialect, { CASCADE: cascade });
  const names = relations.map((relation) => quoteTable(ddl.dialect, relation));
  for (const list of ddl.dialect.name === 'sqlite' || names.length === 0 ? names : [names.join(', ')]) {
    await ddl.run(`drop ${kind} ${ifExists ? 'if exists ' : ''}${list}${cascade ? ' cascade' : ''}`);
  }
}

/** SQLite would delete the rows first, and with them the rows of other tables that cascade. */
async function refuseIfReferenced({ db }: DdlContext, tables: readonly RelationName[]): Promise<void> {
  const found: Listed[] = [];
  for (const table of tables) found.push(...[(await locate(db, table)) ?? []].flat());
  for (const table of found) {
    for (const { table: child } of await sqliteCatalogue.referencing(db, table)) {
      if (found.some(({ schema, name }) => schema === child.schema && name === child.name)) continue;
      throw new DatabaseError(
        `"${table.name}" cannot be dropped: a foreign key of "${child.name}" refers to it. ` +
          'Drop that key first, or both tables in one call.',
        { table: table.name },
      );
    }
  }
}

/** Lets a parent go before its child. */
async function deferringKeys(ddl: DdlContext, work: () => Promise<void>): Promise<void> {
  const [row] = await read<{ defer_foreign_keys: number }>(
    ddl.db,
    sql`select * from pragma_defer_foreign_keys`,
  );
  if (row!.defer_foreign_keys === 1) return await work();
  await ddl.run('pragma defer_foreign_keys = on');
  try {
    // In a savepoint, so that the transaction can still run the pragma after a failure.
    await ddl.db.transaction(work);
  } finally {
    await ddl.run('pragma defer_foreign_keys = off');
  }
}
