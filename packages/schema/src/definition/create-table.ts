import { UsageError } from '@relset/sql-ast';
import { checkOptions, type QueryNode, type TableNode } from '@relset/sql-ast/plugin';
import { catalogueOf } from '../introspection/catalogue.js';
import { type DdlContext, defineOperation, type Operation } from '../operations/operation.js';
import type { CreateTableOptions, Relation } from '../types.js';
import { checkConstraint } from './constraint-sql.js';
import { DdlTable } from './ddl-table.js';
import { dropTables } from './drop-table.js';
import { need } from './features.js';
import { checkIndex } from './index-sql.js';
import { relationOf } from './names.js';
import { inlineQuery, queryNodeOf } from './query-sql.js';
import type { TableClauses } from './specs.js';

interface CreateTable extends Omit<CreateTableOptions, 'as'> {
  readonly table: TableNode;
  readonly query: QueryNode | undefined;
  readonly clauses: TableClauses;
}

const OPTIONS = [
  'ifNotExists',
  'temporary',
  'unlogged',
  'strict',
  'withoutRowid',
  'nullableKey',
  'as',
  'comment',
];

/** The operation of `createTable`, with a plugin's clauses. */
export function createTableOperation(
  relation: Relation,
  options: CreateTableOptions = {},
  clauses: TableClauses = {},
): Operation {
  checkOptions('createTable()', options, OPTIONS);
  const { as, ...rest } = options;
  const table = relationOf('createTable', relation);
  const query = as === undefined ? undefined : queryNodeOf('createTable', as);
  if (!table.definition?.columns.size && !query && clauses.columns === undefined) {
    throw new UsageError(
      `createTable() needs the columns of "${table.name}": pass a table(), or a query in \`as\`.`,
    );
  }
  if (!table.definition && (options.strict || options.withoutRowid)) {
    throw new UsageError('The options strict and withoutRowid need a table() definition.');
  }
  return createTable({ ...rest, table, query, clauses });
}

const createTable = defineOperation<CreateTable>({
  action: 'createTable',
  perform,
  reverse: ({ table, ifNotExists }) =>
    ifNotExists
      ? 'with ifNotExists, the table may have been there before'
      : [dropTables({ tables: [table] })],
});

async function perform({ table: node, query, ...options }: CreateTable, ddl: DdlContext): Promise<void> {
  const { temporary, unlogged, strict, withoutRowid } = options;
  const table = new DdlTable(ddl, node, temporary);
  need(table, {
    'unlogged tables': unlogged,
    'STRICT tables': strict,
    'WITHOUT ROWID': withoutRowid,
    'NULL in a primary key': options.nullableKey,
  });
  if (options.ifNotExists && (await isTaken(table))) return;

  const { definition, part } = table;
  const columns = options.clauses.columns === undefined ? [...(definition?.columns.values() ?? [])] : [];
  const constraints = definition?.constraints.filter((spec) => spec.type !== 'index') ?? [];
  const defined = definition?.constraints.filter((spec) => spec.type === 'index') ?? [];
  for (const spec of constraints) checkConstraint(table, spec);
  const indexes = defined.map((spec) => checkIndex(table, spec));
  const rows = query && (await inlineQuery(ddl, query));
  await part.createTable(
    { ...options, columns, constraints, indexes, as: definition ? undefined : rows },
    table,
  );
  if (rows && definition) await part.fillTable(rows, table);
}

/** Whether the table is there already, in the schema that it would go to. One further along the search path is not. */
async function isTaken({ ddl: { db, preview }, part, schema, name }: DdlTable): Promise<boolean> {
  const catalogue = catalogueOf(db);
  const table = { schema: schema ?? (await catalogue.currentSchema(db)) ?? '', name };
  const found = await catalogue.exists(db, table);
  if (found || preview || !part.lockName) return found;
  await part.lockName(table, db);
  return await catalogue.exists(db, table);
}
