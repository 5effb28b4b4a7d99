import { UsageError } from '@relset/sql-ast';
import { quoteName, quoteTable } from '@relset/sql-ast/plugin';
import { defineOperation, type Operation, type RelationName } from '../operations/operation.js';
import { scratchName } from '../sqlite/rebuild.js';
import { sameName } from '../sqlite/tokens.js';
import type { Relation } from '../types.js';
import { relationOf } from './names.js';

interface Rename {
  readonly table: RelationName;
  readonly to: string;
}

export function renameTableOperation(relation: Relation, renamed: Relation): Operation {
  const [table, to] = [relationOf('renameTable', relation), relationOf('renameTable', renamed)];
  if (to.schema !== undefined && to.schema !== table.schema) {
    throw new UsageError(
      `renameTable() cannot move "${table.name}" to another schema. Give only the new name.`,
    );
  }
  return renameTable({ table, to: to.name });
}

const renameTable: (data: Rename) => Operation = defineOperation<Rename>({
  action: 'renameTable',
  async perform({ table, to }, { dialect, run }) {
    const rename = (name: string, next: string): Promise<void> =>
      run(
        `alter table ${quoteTable(dialect, { schema: table.schema, name })} rename to ${quoteName(dialect, next)}`,
      );
    if (dialect.name !== 'sqlite' || table.name === to || !sameName(table.name, to))
      return await rename(table.name, to);
    // To SQLite, a name that differs only in case is taken.
    const between = scratchName();
    await rename(table.name, between);
    await rename(between, to);
  },
  reverse: ({ table, to }) => [renameTable({ table: { schema: table.schema, name: to }, to: table.name })],
});
