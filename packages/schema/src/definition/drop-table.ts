import { checkOptions, quoteTable } from '@relset/sql-ast/plugin';
import { defineOperation, type Operation, type RelationName } from '../operations/operation.js';
import type { DropOptions, Relation } from '../types.js';
import { need } from './abilities.js';
import { relationOf } from './names.js';

export function dropTableOperation(tables: Relation | readonly Relation[], options?: DropOptions): Operation {
  checkOptions('dropTable()', options, ['ifExists', 'cascade']);
  return dropTables({ ...options, tables: [tables].flat().map((table) => relationOf('dropTable', table)) });
}

export const dropTables = defineOperation<DropOptions & { readonly tables: readonly RelationName[] }>({
  action: 'dropTable',
  async perform({ tables, ifExists, cascade }, ddl) {
    need(ddl.dialect, { CASCADE: cascade });
    const names = tables.map((table) => quoteTable(ddl.dialect, table));
    const start = `drop table ${ifExists ? 'if exists ' : ''}`;
    if (ddl.dialect.name === 'sqlite') {
      for (const name of names) await ddl.run(start + name);
    } else if (names.length > 0) {
      await ddl.run(start + names.join(', ') + (cascade ? ' cascade' : ''));
    }
  },
  reverse: () => 'the rows are gone',
});
