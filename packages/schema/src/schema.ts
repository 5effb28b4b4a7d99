import type { Database, DatabasePlugin } from '@relset/dataset';
import { createTableOperation } from './definition/create-table.js';
import { dropTableOperation } from './definition/drop-table.js';
import type { IntrospectionMethods } from './introspection/types.js';
import { runOperation } from './operations/operation.js';
import type { DefinitionMethods } from './types.js';

/** The methods that `schema()` adds to a database. */
export interface SchemaMethods extends DefinitionMethods, IntrospectionMethods {}

const definition: Partial<DefinitionMethods> & ThisType<Database> = {
  async createTable(table, options) {
    await runOperation(this, createTableOperation(table, options));
  },
  async dropTable(tables, options) {
    await runOperation(this, dropTableOperation(tables, options));
  },
};

/** Adds DDL and introspection to a database. */
export function schema(): DatabasePlugin<SchemaMethods> {
  return { name: 'schema', setup: () => ({ database: definition }) };
}
