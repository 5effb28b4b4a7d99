import { columnDefinition, quoteName, quoteTable } from '@relset/sql-ast/plugin';
import { standardChanges } from '../alter/standard-changes.js';
import { columnSql, ENUM_SUFFIX, enumCheckSql } from '../definition/column-sql.js';
import { constraintSql } from '../definition/constraint-sql.js';
import { createIndex, indexBody } from '../definition/index-sql.js';
import { defaultName } from '../definition/names.js';
import { viewColumns } from '../definition/query-sql.js';
import { words } from '../definition/words.js';
import { asOneChange } from '../operations/atomicity.js';
import type { DdlPart } from './ddl-part.js';

/** DDL in standard SQL. For what the standard lacks, such as indexes, it is the form that most databases take. */
export const standardDdl: DdlPart = {
  ...standardChanges,
  features: [],
  advice: {},
  temporarySchema: undefined,

  columnSql: ({ name, type, collate, notNull, autoIncrement, default: fallback, generated, check }) =>
    words(name, type, collate, notNull, autoIncrement, fallback, generated, check),
  enumCheckSql,
  enumCheckName: (table, column) => defaultName(table, [column], ENUM_SUFFIX),
  conditionSql: (condition, table) => table.sql(condition),
  targetSql: (target, { ddl }) => quoteTable(ddl.dialect, target),
  indexSql: (index, table) =>
    `create ${index.unique ? 'unique ' : ''}index ${table.quote(index.name)} on ${table.quoted} ${indexBody(table, index)}`,
  dropIndexSql: (index, { ddl }) =>
    words('drop index', index.ifExists && 'if exists', quoteTable(ddl.dialect, index)),

  dropFoundIndex: (index, table) => table.ddl.run(table.part.dropIndexSql(index, table)),

  async createTable({ temporary, clauses, ...plan }, table) {
    const { definition, name } = table;
    const items = [
      ...plan.columns.map((column) => columnSql(table, column)),
      ...plan.constraints.map((spec) => constraintSql(table, spec)),
    ];
    const kind = words(temporary && 'temporary', plan.modifier, 'table', plan.ifNotExists && 'if not exists');
    const body = words(clauses.columns, items.length > 0 && `(${items.join(', ')})`, clauses.suffix);
    const named = temporary ? table.quote(name) : table.quoted;
    await table.ddl.run(words('create', kind, named, body, plan.as && `as ${plan.as.text}`));
    table.created('table', { name, comment: plan.comment ?? definition?.comment });
    for (const column of definition?.columns.values() ?? []) table.created('column', column);
    for (const spec of plan.constraints) table.created('constraint', spec);
    for (const spec of plan.indexes) await createIndex(table, spec);
  },
  fillTable({ text, properties }, table) {
    const { definition } = table;
    const names = definition && properties?.map((property) => columnDefinition(definition, property).name);
    return table.ddl.run(words('insert into', table.quoted, names && table.list(names), text));
  },
  createView(query, options, view) {
    const { orReplace, temporary, materialized, checkOption } = options;
    const columns = viewColumns(view, query, options);
    const kind = words(orReplace && 'or replace', temporary && 'temporary', materialized && 'materialized');
    const name = words(temporary ? view.quote(view.name) : view.quoted, columns && view.list(columns));
    // The query may end in a comment.
    const check = checkOption ? `\nwith ${checkOption} check option` : '';
    return view.ddl.run(words('create', kind, `view ${name} as ${query.text}${check}`));
  },
  renameTable: (table, to, { dialect, run }) =>
    run(`alter table ${quoteTable(dialect, table)} rename to ${quoteName(dialect, to)}`),
  async drop(kind, relations, { ifExists, cascade }, { dialect, run }) {
    for (const name of relations.map((relation) => quoteTable(dialect, relation)))
      await run(words('drop', kind, ifExists && 'if exists', name, cascade && 'cascade'));
  },
  surroundDrop: (_, db, work) => asOneChange(db, work),
  surroundChanges: (_, db, work) => asOneChange(db, work),
};
