import { UnsupportedError } from '@relset/dataset';
import type { DdlPart } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { isUniqueConstraint } from '../catalogue/describe-table.js';
import { isTable, read } from '../catalogue/read.js';
import { quote, sameName } from '../sql-text.js';
import { columnSql, newDefault } from './column-sql.js';
import { addColumn, changeColumn, dropColumn } from './columns.js';
import { alter, currentTable } from './current-table.js';
import { storedColumn } from './keyed-text.js';
import { addKey, dropConstraint, dropIndexActions, indexNamed } from './keys.js';
import { mergeChanges, type MergedAddConstraint } from './merge-changes.js';
import { renameColumn } from './rename-column.js';
import { setType } from './set-type.js';
import { createTable, drop, renameTable } from './tables.js';

export function ddl(standard: DdlPart): Partial<DdlPart> {
  return {
    features: ['CHECK OPTION', 'index methods', 'full-text indexes', 'spatial indexes'],
    advice: {
      'STRICT tables': 'Its tables always check their types.',
      'partial indexes':
        'Index an expression that is NULL for the other rows, as in sql`case when live then id end`.',
      CONCURRENTLY: 'Leave it out: InnoDB builds a plain index without blocking writes.',
    },
    storedColumn,
    columnSql,
    // The server takes no column for the condition of a check.
    conditionSql: (condition, at) =>
      at.sql(condition) + (at.resolve(condition).kind === 'column' ? ' <> 0' : ''),
    createTable,
    renameTable: (table, to, context) => renameTable(table, to, context, standard),
    drop,
    createView(query, options, view) {
      if (options.temporary) throw new UnsupportedError('temporary views', 'MySQL');
      return standard.createView(query, options, view);
    },

    mergeChanges,
    addColumn,
    dropColumn,
    renameColumn,
    setType,
    async setDefault(change, at) {
      const text = await at.defaultSql(change);
      await changeColumn(at, change.column, `default ${text}`, ({ type }) => ({
        default: change.value === null ? undefined : newDefault(text, change.value, type, at.ddl.dialect),
      }));
    },
    // After ALTER COLUMN DROP DEFAULT, an insert could not even leave out a nullable column.
    dropDefault: ({ column }, at) => changeColumn(at, column, 'no default', () => ({ default: undefined })),
    setNotNull: ({ column }, at) => changeColumn(at, column, 'not null', () => ({ nullable: false })),
    setNullable: ({ column }, at) => changeColumn(at, column, 'null', () => ({ nullable: true })),

    addConstraint: ({ constraint, replaces }: MergedAddConstraint, at) => addKey(constraint, at, replaces),
    dropConstraint,
    addIndex: ({ index }, at) => addKey(index, at),
    // Each table has the names of its indexes to itself.
    async isNameTaken(name, at) {
      const query = sql`select 1 from information_schema.statistics where ${isTable(at)} and index_name = ${name}`;
      return (await read(at.ddl.db, query)).length > 0;
    },
    async dropIndex(change, at) {
      const table = await currentTable(at);
      const key = table?.indexes.find(
        (index) => isUniqueConstraint(index) && sameName(change.index.name, index.name),
      );
      await (key ? alter(at, await dropIndexActions(table!, key, at)) : standard.dropIndex(change, at));
    },
    async dropFoundIndex({ name }, at) {
      const table = await currentTable(at);
      const index = table?.indexes.find((each) => sameName(each.name, name));
      await alter(at, index ? await dropIndexActions(table!, index, at) : [`drop index ${quote(name)}`]);
    },
    async renameIndex({ name, to }, at) {
      const table = await currentTable(at);
      await alter(at, [`rename index ${quote(table ? indexNamed(table, name).name : name)} to ${quote(to)}`]);
    },
  };
}
