import { sql, UnsupportedError } from '@relset/sql-ast';
import { compareNode, type ExpressionNode, inferType, node, quoteTable } from '@relset/sql-ast/plugin';
import { indexBody } from '../definition/index-sql.js';
import { words } from '../definition/words.js';
import { read } from '../introspection/read.js';
import type { DdlPart } from '../part/ddl-part.js';
import { mayRebuild, sqliteChanges } from './changes.js';
import { prepareDrop, surroundDrop } from './drop-order.js';
import { schemaTransaction } from './foreign-keys-off.js';
import { checkImplicitKeys } from './implicit-keys.js';
import { forTable, forView, queryColumns } from './queries.js';
import { scratchName } from './rebuild.js';
import { keepingAttachments, locate } from './stored-objects.js';
import { checkStrictType } from './strict.js';
import { sameName } from './tokens.js';

export function sqliteDdl(standard: DdlPart): Partial<DdlPart> {
  return {
    ...sqliteChanges,
    features: ['STRICT tables', 'WITHOUT ROWID', 'NULL in a primary key', 'DEFERRABLE', 'partial indexes'],
    advice: {
      'materialized views': 'Use createTable() with the option `as`.',
      CASCADE: 'Drop what depends on the object first.',
      'NOT VALID': 'It checks every row when a constraint is added.',
      'VALIDATE CONSTRAINT': 'It checks every row when a constraint is added.',
      INCLUDE: 'Add the columns to the index itself.',
      'full-text indexes': 'Create an FTS5 table with db.run().',
      'spatial indexes': 'Create an R*Tree table with db.run().',
    },
    temporarySchema: 'temp',

    columnSql(clauses, column, table) {
      const key = column.primaryKey?.name;
      const autoIncrement = words(
        key !== undefined && `constraint ${table.quote(key)}`,
        'primary key autoincrement',
      );
      // Only a column of exactly this type is the row number, which has 64 bits.
      const own = column.autoIncrement ? { ...clauses, type: 'integer', autoIncrement } : clauses;
      return standard.columnSql(own, column, table);
    },
    conditionSql: (condition, table) => table.sql(compared(table.resolve(condition))),
    targetSql({ schema, name }, table) {
      if (schema === undefined || schema === (table.schema ?? 'main')) return table.quote(name);
      throw new UnsupportedError('foreign keys to another schema', table.ddl.dialect.title);
    },
    indexSql(index, table) {
      const name = quoteTable(table.ddl.dialect, { schema: table.schema, name: index.name });
      return `create ${index.unique ? 'unique ' : ''}index ${name} on ${table.quote(table.name)} ${indexBody(table, index)}`;
    },
    async isNameTaken(name, table) {
      const { db } = table.ddl;
      const schema = (await locate(db, table))?.schema ?? 'main';
      const query = sql`select 1 from ${sql.id(schema, 'sqlite_master')} where name = ${name} collate nocase and type <> 'trigger'`;
      return (await read(db, query)).length > 0;
    },

    async createTable(given, table) {
      await checkImplicitKeys(table, given.constraints);
      // SQLite alone would let NULL into a key, any number of times.
      const key = given.nullableKey ? [] : (table.definition?.primaryKey ?? []);
      const plan = {
        ...given,
        columns: given.columns.map((column) =>
          key.includes(column.property) ? { ...column, nullable: false } : column,
        ),
      };
      for (const column of plan.strict ? plan.columns : [])
        if (!column.autoIncrement) checkStrictType(column.property, table.ddl.dialect.typeName(column));
      // The column of a row number has its key in it.
      const hasKey = plan.columns.some((column) => column.autoIncrement);
      const constraints = plan.constraints.filter(({ type }) => !hasKey || type !== 'primaryKey');
      const options = [plan.strict && 'strict', plan.withoutRowid && 'without rowid'].filter(Boolean);
      const clauses = { ...plan.clauses, suffix: words(options.join(', '), plan.clauses.suffix) };
      if (!plan.as || table.ddl.preview)
        return await standard.createTable({ ...plan, constraints, clauses }, table);
      const columns = await queryColumns(table.ddl, plan.as.node);
      await standard.createTable({ ...plan, clauses: { ...clauses, columns }, as: undefined }, table);
      await table.part.fillTable(plan.as, table);
    },
    fillTable: async (query, table) => await standard.fillTable(await forTable(query, table), table),
    async createView(query, options, view) {
      const { ddl, name, schema = 'main' } = view;
      const converted = await forView(query, options, view);
      const create = (): Promise<void> =>
        standard.createView(converted, { ...options, orReplace: false }, view);
      const replace = async (): Promise<void> => {
        await standard.drop('view', [{ schema, name }], { ifExists: true }, ddl);
        await create();
      };
      await (options.orReplace ? keepingAttachments(ddl, { schema, name }, replace) : create());
      // SQLite looks at a view's query only when it is read.
      if (!ddl.preview) await ddl.run(`select * from ${view.quoted} limit 0`);
    },
    async renameTable(table, to, ddl) {
      if (table.name === to || !sameName(table.name, to)) return await standard.renameTable(table, to, ddl);
      // To SQLite, a name that differs only in case is taken.
      const between = scratchName();
      await standard.renameTable(table, between, ddl);
      await standard.renameTable({ schema: table.schema, name: between }, to, ddl);
    },
    async drop(kind, relations, options, ddl) {
      const ordered = kind === 'table' && !ddl.preview ? await prepareDrop(ddl, relations) : relations;
      await standard.drop(kind, ordered, options, ddl);
    },
    surroundDrop,
    surroundChanges: (changes, db, work) =>
      changes.some(mayRebuild) ? schemaTransaction(db, work) : db.transaction(work),
  };
}

/** Both 't' and 'f' are false until they are compared. */
function compared(part: ExpressionNode): ExpressionNode {
  if (part.kind === 'logic') return node({ ...part, items: part.items.map(compared) });
  if (part.kind === 'not') return node({ ...part, operand: compared(part.operand) });
  return inferType(part)?.storedAs === 't/f' ? compareNode('=', part, true) : part;
}
