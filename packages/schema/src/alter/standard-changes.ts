import { UnsupportedError } from '@relset/sql-ast';
import { columnConstraints, quoteTable } from '@relset/sql-ast/plugin';
import { columnSql } from '../definition/column-sql.js';
import { constraintSql } from '../definition/constraint-sql.js';
import { createIndex } from '../definition/index-sql.js';
import { words } from '../definition/words.js';
import { enumCheckOf } from '../introspection/enum-check.js';
import type { ChangeHooks, TableContext } from '../part/ddl-part.js';
import type { DropOptions } from '../types.js';
import { quotedColumn } from './columns.js';
import { describeMatch, findKey } from './find-constraint.js';
import { dropIndex, ownIndex } from './indexes.js';

function drop(at: TableContext, what: string, name: string, options: DropOptions): Promise<void> {
  return at.alter(
    words('drop', what, options.ifExists && 'if exists', at.quote(name), options.cascade && 'cascade'),
  );
}

function alterColumn(at: TableContext, property: string, action: string): Promise<void> {
  return at.alter(`alter column ${quotedColumn(at, property)} ${action}`);
}

export const standardChanges: ChangeHooks = {
  async addColumn({ definition }, at) {
    await at.alter(`add column ${columnSql(at, definition)}`);
    at.created('column', definition);
    for (const spec of columnConstraints(definition)) {
      if (spec.type === 'index') await createIndex(at, spec);
      else await at.part.addConstraint({ type: 'addConstraint', constraint: spec }, at);
    }
  },
  dropColumn: (change, at) => drop(at, 'column', at.column(change.column).name, change),
  renameColumn: ({ column, to }, at) =>
    at.alter(`rename column ${quotedColumn(at, column)} to ${quotedColumn(at, to)}`),
  async setType({ column, to, using }, at) {
    const { dialect } = at.ddl;
    if (using)
      throw new UnsupportedError('setType() with `using`', dialect.title, 'Fill a new column instead.');
    const { name } = at.column(column);
    const table = await at.describeIfKnown();
    const oldCheck = table && enumCheckOf(table, name, dialect);
    const newCheck = at.part.enumCheckSql(name, to, at);
    const collate = to.collation === undefined ? '' : ` collate ${at.quote(to.collation)}`;
    if (oldCheck) await drop(at, 'constraint', oldCheck.name!, {});
    await alterColumn(at, column, `set data type ${dialect.typeName(to)}${collate}`);
    if (newCheck) await at.alter(`add ${newCheck}`);
    at.created('column', { name, comment: to.comment });
  },
  async setDefault(change, at) {
    await alterColumn(at, change.column, `set default ${await at.defaultSql(change)}`);
  },
  dropDefault: ({ column }, at) => alterColumn(at, column, 'drop default'),
  setNotNull: ({ column }, at) => alterColumn(at, column, 'set not null'),
  setNullable: ({ column }, at) => alterColumn(at, column, 'drop not null'),
  addIndex: ({ index }, at) => createIndex(at, index),
  dropIndex,
  async renameIndex({ name, to }, at) {
    const index = quoteTable(at.ddl.dialect, await ownIndex(at, name));
    await at.ddl.run(`alter index ${index} rename to ${at.quote(to)}`);
  },
  validateConstraint: ({ name }, at) => at.alter(`validate constraint ${at.quote(name)}`),
  async addConstraint({ constraint }, at) {
    await at.alter(`add ${constraintSql(at, constraint)}`);
    at.created('constraint', constraint);
  },
  async dropConstraint(change, at) {
    const { constraint } = change;
    if (constraint.name === undefined && at.ddl.preview && (constraint.expression || !(await at.isKnown())))
      return await at.note(`drop the ${describeMatch(at, constraint)}`);
    const name = constraint.name ?? (await findKey(at, change));
    if (name !== undefined) await drop(at, 'constraint', name, change);
  },
};
