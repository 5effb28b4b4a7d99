import type { Database, DatabasePlugin } from '@relset/dataset';
import type { MethodTable } from '@relset/sql-ast/plugin';
import { alterTableOperation } from './alter/alter-table.js';
import { createTableOperation } from './definition/create-table.js';
import { dropTableOperation } from './definition/drop-table.js';
import { joinTableOperation } from './definition/join-table.js';
import { renameTableOperation } from './definition/rename-table.js';
import { createViewOperation, dropViewOperation } from './definition/views.js';
import { introspectionMethods } from './introspection/methods.js';
import type { IntrospectionMethods } from './introspection/types.js';
import { type Operation, runOperation } from './operations/operation.js';
import { schemaPartOf } from './part/lookup.js';
import type { DefinitionMethods } from './types.js';

/** The methods that `schema()` adds to a database. */
export interface SchemaMethods extends DefinitionMethods, IntrospectionMethods {}

function method<Args extends unknown[]>(
  build: (...args: Args) => Operation,
): (...args: Args) => Promise<void> {
  return async function (this: Database, ...args) {
    await runOperation(this, build(...args));
  };
}

const definitionMethods: MethodTable<DefinitionMethods, Database> = {
  createTable: method((table, options) => createTableOperation(table, options)),
  createJoinTable: method(joinTableOperation),
  dropTable: method(dropTableOperation),
  renameTable: method(renameTableOperation),
  alterTable: method(alterTableOperation),
  createView: method(createViewOperation),
  dropView: method(dropViewOperation),
};

/** Adds DDL and introspection to a database. It is refused for one that has no part for it. */
export function schema(): DatabasePlugin<SchemaMethods> {
  return {
    name: 'schema',
    setup(db) {
      schemaPartOf(db);
      return { database: { ...definitionMethods, ...introspectionMethods } };
    },
  };
}
