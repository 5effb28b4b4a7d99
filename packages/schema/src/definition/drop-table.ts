import { checkOptions, quoteTable } from '@relset/sql-ast/plugin';
import {
  type DdlContext,
  defineOperation,
  type Operation,
  type RelationName,
} from '../operations/operation.js';
import { prepareDrop } from '../sqlite/drop-order.js';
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
    need(ddl.dialect, { CASCADE: options.cascade });
    const ordered = ddl.dialect.name === 'sqlite' && !ddl.preview ? await prepareDrop(ddl, tables) : tables;
    await dropRelations(ddl, 'table', ordered, options);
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
  const names = relations.map((relation) => quoteTable(ddl.dialect, relation));
  for (const list of ddl.dialect.name === 'sqlite' || names.length === 0 ? names : [names.join(', ')]) {
    await ddl.run(`drop ${kind} ${ifExists ? 'if exists ' : ''}${list}${cascade ? ' cascade' : ''}`);
  }
}
