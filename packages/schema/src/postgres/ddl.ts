import { sql } from '@relset/sql-ast';
import { quoteTable } from '@relset/sql-ast/plugin';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { isNotValid } from '../definition/constraint-sql.js';
import { createIndex } from '../definition/index-sql.js';
import { defaultName } from '../definition/names.js';
import { viewColumns } from '../definition/query-sql.js';
import type { NewTable } from '../definition/specs.js';
import { words } from '../definition/words.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type { DdlPart, TableContext } from '../part/ddl-part.js';
import { ENUM_SPELLING } from './catalogue.js';
import { addConstraint, checkNameOf, needsServerName } from './constraints.js';
import { checkGeneratedDependents } from './generated-dependents.js';
import { addIndex, dropIndexSql, indexSql, isNameTaken, surroundChanges } from './indexes.js';
import { setType } from './set-type.js';
import { checkVirtualColumns } from './virtual-columns.js';

const SERIAL = /^(?:small|big)?serial[248]?$/i;

export function postgresDdl(standard: DdlPart): Partial<DdlPart> {
  return {
    features: [
      'unlogged tables',
      'materialized views',
      'CHECK OPTION',
      'CASCADE',
      'DEFERRABLE',
      'deferrable unique and primary keys',
      'NOT VALID',
      'VALIDATE CONSTRAINT',
      'index storage options',
      'partial indexes',
      'index methods',
      'operator classes',
      'INCLUDE',
      'CONCURRENTLY',
      'full-text indexes',
      'spatial indexes',
      'NULLS FIRST or LAST in an index',
    ],
    advice: { 'STRICT tables': 'Its tables always check their types.' },
    temporarySchema: 'pg_temp',

    columnSql: (clauses, column, table) =>
      standard.columnSql(
        SERIAL.test(clauses.type) ? { ...clauses, autoIncrement: undefined } : clauses,
        column,
        table,
      ),
    indexSql,
    dropIndexSql,
    isNameTaken,

    async lockName({ schema, name }, db) {
      const key = `${schema}.${name}`;
      if (schema !== 'pg_temp')
        await read(db, sql`select pg_advisory_xact_lock(hashtext('relset table'), hashtext(${key}))::text`);
    },
    createTable: (plan, table) => createTable(standard, plan, table),
    createView(query, options, view) {
      const { orReplace, temporary, checkOption } = options;
      if (!checkOption) return standard.createView(query, options, view);
      // As an option, it holds however the query's text ends.
      const columns = viewColumns(view, query, options);
      const name = temporary ? `temporary view ${view.quote(view.name)}` : `view ${view.quoted}`;
      const head = words('create', orReplace && 'or replace', name, columns && view.list(columns));
      return view.ddl.run(`${head} with (check_option = ${checkOption}) as ${query.text}`);
    },
    // One statement drops several, whatever their order.
    async drop(kind, relations, { ifExists, cascade }, { dialect, run }) {
      const names = relations.map((relation) => quoteTable(dialect, relation)).join(', ');
      if (names) await run(words('drop', kind, ifExists && 'if exists', names, cascade && 'cascade'));
    },

    surroundChanges,
    async addColumn(change, at) {
      await checkVirtualColumns(at.ddl, [change.definition]);
      await standard.addColumn(change, at);
    },
    async dropColumn(change, at) {
      if (!change.cascade) await checkGeneratedDependents(at, at.column(change.column).name);
      await standard.dropColumn(change, at);
    },
    async renameColumn(change, at) {
      const table = await at.describeIfKnown();
      await standard.renameColumn(change, at);
      // The old name of an enum's check must be free for a new column of the old name.
      const check = table && enumCheckOf(table, at.column(change.column).name, at.ddl.dialect, ENUM_SPELLING);
      const name = defaultName(at.name, at.names([change.to]), ENUM_SUFFIX);
      if (check && check.name !== name)
        await at.alter(`rename constraint ${at.quote(check.name!)} to ${at.quote(name)}`);
    },
    setType,
    addIndex,
    addConstraint: ({ constraint }, at) => addConstraint(at, constraint),
    async dropConstraint(change, at) {
      const { name, expression } = change.constraint;
      // A check is found by adding a twin of it, which a preview cannot do.
      if (name !== undefined || !expression || at.ddl.preview)
        return await standard.dropConstraint(change, at);
      const found = await checkNameOf(at, change, at.sql(expression));
      if (found !== undefined) await standard.dropConstraint({ ...change, constraint: { name: found } }, at);
    },
  };
}

/** A constraint is added by a statement of its own if its name must be learned, or for NOT VALID, which CREATE TABLE ignores. */
async function createTable(standard: DdlPart, plan: NewTable, table: TableContext): Promise<void> {
  await checkVirtualColumns(table.ddl, plan.columns);
  const all = plan.constraints;
  // A foreign key may refer to a key or unique index of its own table that is not there yet.
  const keysComeLater = all.some(needsServerName) || plan.indexes.some(({ unique }) => unique);
  const later = all.filter(
    (spec) => needsServerName(spec) || isNotValid(spec) || (keysComeLater && spec.type === 'foreignKey'),
  );
  const constraints = all.filter((spec) => !later.includes(spec));
  const modifier = plan.unlogged ? 'unlogged' : undefined;
  await standard.createTable({ ...plan, modifier, constraints, indexes: [] }, table);
  for (const spec of later) if (spec.type !== 'foreignKey') await addConstraint(table, spec);
  // Nobody else sees the table yet, so a plain build blocks nobody.
  for (const spec of plan.indexes) await createIndex(table, { ...spec, concurrently: false });
  for (const spec of later) if (spec.type === 'foreignKey') await addConstraint(table, spec);
}
