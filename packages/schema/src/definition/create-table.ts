import { UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  columnDefinition,
  type QueryNode,
  type TableDefinition,
  type TableNode,
} from '@relset/sql-ast/plugin';
import { type DdlContext, defineOperation, type Operation } from '../operations/operation.js';
import { addConstraint, needsServerName } from '../postgres/add-constraint.js';
import { checkVirtualColumns } from '../postgres/virtual-columns.js';
import { queryColumns, withoutForm } from '../sqlite/query-columns.js';
import type { CreateTableOptions, Relation } from '../types.js';
import { need } from './abilities.js';
import { checkStrictType, columnSql, isRowidKey } from './column-sql.js';
import { constraintSql, type TableConstraint } from './constraint-sql.js';
import { dropTables } from './drop-table.js';
import { isTaken } from './if-not-exists.js';
import { checkIndex, createIndex } from './index-sql.js';
import { relationOf } from './names.js';
import { destinationOf, inlineQuery, queryNodeOf } from './query-sql.js';
import { Subject } from './subject.js';
import { temporarySchema } from './temporary.js';

/** SQL text that a plugin adds to CREATE TABLE. */
export interface TableClauses {
  /** Takes the place of the columns, as PARTITION OF does. A definition still gives constraints and indexes. */
  readonly columns?: string;
  /** Follows the columns and constraints, as FOR VALUES, PARTITION BY and ON COMMIT do. */
  readonly suffix?: string;
}

interface CreateTable extends Omit<CreateTableOptions, 'as'> {
  readonly table: TableNode;
  readonly query: QueryNode | undefined;
  readonly clauses: TableClauses;
}

const OPTIONS = ['ifNotExists', 'temporary', 'unlogged', 'strict', 'withoutRowid', 'as', 'comment'];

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

async function perform(data: CreateTable, ddl: DdlContext): Promise<void> {
  const { table, query, clauses, temporary, unlogged, strict, withoutRowid } = data;
  const { definition } = table;
  need(ddl.dialect, { 'unlogged tables': unlogged, 'STRICT tables': strict, 'WITHOUT ROWID': withoutRowid });
  const subject = new Subject(ddl.dialect, table, temporary ? temporarySchema(ddl, table) : table.schema);
  if (data.ifNotExists && (await isTaken(ddl, subject))) return;

  const indexes = definition?.constraints.filter((spec) => spec.type === 'index') ?? [];
  for (const spec of indexes) checkIndex(subject, spec);
  const { inline, later } = splitConstraints(subject, definition);
  const columns = clauses.columns === undefined ? [...(definition?.columns.values() ?? [])] : [];
  if (strict) for (const column of columns) checkStrictType(subject, column);
  await checkVirtualColumns(ddl, columns);
  const derived = query && !definition && ddl.dialect.name === 'sqlite' && !ddl.preview;
  const items = [
    ...(derived ? await queryColumns(ddl, query) : []),
    ...columns.map((column) => columnSql(subject, column)),
    ...inline.map((spec) => constraintSql(subject, spec)),
  ];
  const words = [
    `create ${temporary ? 'temporary ' : ''}${unlogged ? 'unlogged ' : ''}table`,
    data.ifNotExists && 'if not exists',
    temporary ? subject.quote(subject.name) : subject.quoted,
    clauses.columns,
    items.length > 0 && `(${items.join(', ')})`,
    [strict && 'strict', withoutRowid && 'without rowid'].filter(Boolean).join(', '),
    clauses.suffix,
    query && !definition && !derived && `as ${(await inlineQuery(ddl, query)).text}`,
  ];
  await ddl.run(words.filter(Boolean).join(' '));

  const { relation } = subject;
  ddl.created({
    type: 'table',
    table: relation,
    name: table.name,
    comment: data.comment ?? definition?.comment,
  });
  for (const { name, comment } of definition?.columns.values() ?? []) {
    ddl.created({ type: 'column', table: relation, name, comment });
  }
  for (const { name, comment } of inline) ddl.created({ type: 'constraint', table: relation, name, comment });
  for (const spec of later.filter(({ type }) => type !== 'foreignKey'))
    await addConstraint(ddl, subject, spec);
  // Nobody else sees the table yet, so a plain build blocks nobody.
  for (const spec of indexes) await createIndex(ddl, subject, { ...spec, concurrently: false });
  for (const spec of later.filter(({ type }) => type === 'foreignKey'))
    await addConstraint(ddl, subject, spec);
  if (query && (definition || derived)) await fill(ddl, subject, definition, query);
}

/** On PostgreSQL, a constraint whose name must be learned is added by a statement of its own. */
function splitConstraints(
  subject: Subject,
  definition: TableDefinition | undefined,
): { inline: TableConstraint[]; later: TableConstraint[] } {
  const all = definition?.constraints.filter((spec) => spec.type !== 'index') ?? [];
  if (subject.dialect.name === 'sqlite') {
    const hasKey = [...(definition?.columns.values() ?? [])].some((column) => isRowidKey(subject, column));
    return { inline: all.filter((spec) => !hasKey || spec.type !== 'primaryKey'), later: [] };
  }
  // A foreign key may refer to a key or unique index of its own table that is not there yet.
  const keysComeLater =
    all.some(needsServerName) || definition?.constraints.some((spec) => spec.type === 'index' && spec.unique);
  const later = all.filter((spec) => needsServerName(spec) || (keysComeLater && spec.type === 'foreignKey'));
  return { inline: all.filter((spec) => !later.includes(spec)), later };
}

async function fill(
  ddl: DdlContext,
  subject: Subject,
  table: TableDefinition | undefined,
  query: QueryNode,
): Promise<void> {
  const { text, properties } = await inlineQuery(
    ddl,
    query,
    table
      ? destinationOf(table, (all, _, index) => all.filter(({ generated }) => !generated)[index])
      : { hasForms: false, typeOf: ({ type }) => withoutForm(type) },
  );
  const names = table && properties?.map((property) => columnDefinition(table, property).name);
  await ddl.run(`insert into ${subject.quoted} ${names ? `${subject.list(names)} ` : ''}${text}`);
}
