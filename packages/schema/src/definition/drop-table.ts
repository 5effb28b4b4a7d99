import { checkOptions } from '@relset/sql-ast/plugin';
import { defineOperation, type Operation, type RelationName } from '../operations/operation.js';
import { ddlPartOf } from '../part/lookup.js';
import type { DropOptions, Relation } from '../types.js';
import { need } from './features.js';
import { relationOf } from './names.js';

export function dropTableOperation(tables: Relation | readonly Relation[], options?: DropOptions): Operation {
  checkOptions('dropTable()', options, ['ifExists', 'cascade']);
  return dropTables({ ...options, tables: [tables].flat().map((table) => relationOf('dropTable', table)) });
}

export const dropTables = defineOperation<DropOptions & { readonly tables: readonly RelationName[] }>({
  action: 'dropTable',
  async perform({ tables, ...options }, ddl) {
    const part = ddlPartOf(ddl.db);
    need({ ddl, part }, { CASCADE: options.cascade });
    await part.drop('table', tables, options, ddl);
  },
  surround: ({ tables }, db, work) => ddlPartOf(db).surroundDrop(tables, db, work),
  reverse: () => 'the rows are gone',
});
