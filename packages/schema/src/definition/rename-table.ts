import { UsageError } from '@relset/sql-ast';
import { defineOperation, type Operation, type RelationName } from '../operations/operation.js';
import { ddlPartOf } from '../part/lookup.js';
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
  perform: ({ table, to }, ddl) => ddlPartOf(ddl.db).renameTable(table, to, ddl),
  reverse: ({ table, to }) => [renameTable({ table: { schema: table.schema, name: to }, to: table.name })],
});
