import { type Database, NotFound } from '@relset/dataset';
import { withRequestContext } from '@relset/dataset/plugin';
import { checkOptions, type MethodTable } from '@relset/sql-ast/plugin';
import { relationOf } from '../definition/names.js';
import type { Relation } from '../types.js';
import { catalogueOf, describeTable } from './catalogue.js';
import type { IntrospectionMethods, ListOptions, QualifiedName, TableInfo } from './types.js';

type Names = (string | QualifiedName)[];

/** A description takes many queries of one text, which are no loop of the caller's. */
function describe(db: Database, call: string, table: Relation): Promise<TableInfo> {
  return withRequestContext(db, { followUp: true }, () => describeTable(db, relationOf(call, table)));
}

function shown(names: QualifiedName[], { qualified }: ListOptions): Names {
  return qualified ? names : [...new Set(names.map(({ name }) => name))];
}

export const introspectionMethods: MethodTable<IntrospectionMethods, Database> = {
  async tables(options = {}) {
    checkOptions('tables()', options, ['schema', 'qualified']);
    return shown(await catalogueOf(this).list(this, 'table', options.schema), options);
  },
  async views(options = {}) {
    checkOptions('views()', options, ['schema', 'qualified', 'materialized']);
    const kind = options.materialized ? 'materialized view' : 'view';
    return shown(await catalogueOf(this).list(this, kind, options.schema), options);
  },
  async tableExists(table) {
    return await catalogueOf(this).exists(this, relationOf('tableExists', table));
  },
  async columns(table) {
    return [...(await describe(this, 'columns', table)).columns];
  },
  async primaryKey(table) {
    return [...((await describe(this, 'primaryKey', table)).primaryKey?.columns ?? [])];
  },
  async indexes(table, options = {}) {
    checkOptions('indexes()', options, ['partial']);
    const { indexes } = await describe(this, 'indexes', table);
    return indexes.filter(({ valid, where }) => valid && (options.partial || where === null));
  },
  async foreignKeys(table, options = {}) {
    checkOptions('foreignKeys()', options, ['reverse']);
    const info = await describe(this, 'foreignKeys', table);
    if (!options.reverse) return [...info.foreignKeys];
    return await withRequestContext(this, { followUp: true }, () =>
      catalogueOf(this).referencing(this, info),
    );
  },
  async checkConstraints(table) {
    return [...(await describe(this, 'checkConstraints', table)).checkConstraints];
  },
  async describeTable(table) {
    return await describe(this, 'describeTable', table);
  },
  async describeSchema(options = {}) {
    checkOptions('describeSchema()', options, ['schema']);
    const info = await withRequestContext(this, { followUp: true }, () =>
      catalogueOf(this).describeSchema(this, options.schema),
    );
    if (info) return info;
    throw new NotFound(
      options.schema === undefined
        ? 'No schema of the search path exists.'
        : `There is no schema "${options.schema}".`,
    );
  },
};
