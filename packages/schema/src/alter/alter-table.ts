import { UsageError } from '@relset/sql-ast';
import type { ColumnDefinition, TableNode } from '@relset/sql-ast/plugin';
import { relationOf } from '../definition/names.js';
import { Subject } from '../definition/subject.js';
import { defineOperation, type Operation } from '../operations/operation.js';
import { postgresSteps } from '../postgres/steps.js';
import { schemaTransaction } from '../sqlite/foreign-keys-off.js';
import { mayRebuild, sqliteSteps } from '../sqlite/steps.js';
import type { AlterTable, Relation } from '../types.js';
import { Alteration } from './alteration.js';
import { collectSteps } from './builder.js';
import { isConcurrent, reverseStep, type Step } from './steps.js';

interface AlterTableData {
  readonly table: TableNode;
  readonly steps: readonly Step[];
  /** For a reversal: the columns that the original added, which the table's definition may lack. */
  readonly added?: readonly ColumnDefinition[];
}

export function alterTableOperation(relation: Relation, change: (a: AlterTable) => unknown): Operation {
  const table = relationOf('alterTable', relation);
  return alterTable({ table, steps: collectSteps(table, change) });
}

const alterTable: (data: AlterTableData) => Operation = defineOperation<AlterTableData>({
  action: 'alterTable',

  async perform({ table, steps, added = [] }, ddl) {
    const subject = new Subject(ddl.dialect, table);
    const at = new Alteration(ddl, subject);
    const performers = ddl.dialect.name === 'sqlite' ? sqliteSteps : postgresSteps;
    for (const column of added) subject.learn(column.property, column.name, column);
    for (const step of steps) {
      await ddl.announce();
      if (step.type === 'addColumn')
        subject.learn(step.definition.property, step.definition.name, step.definition);
      await performers[step.type](step as never, at);
      if (step.type === 'setType') subject.learn(step.column, subject.column(step.column).name, step.to);
    }
  },

  reverse({ table, steps }) {
    const reversed = steps.toReversed().map(reverseStep);
    const added = steps.flatMap((step) => (step.type === 'addColumn' ? [step.definition] : []));
    return (
      reversed.find((step) => typeof step === 'string') ?? [
        alterTable({ table, steps: reversed as Step[], added }),
      ]
    );
  },

  async surround({ steps }, db, work) {
    if (db.dialect === 'sqlite')
      return await (steps.some(mayRebuild) ? schemaTransaction(db, work) : db.transaction(work));
    if (!steps.some(isConcurrent)) return await db.transaction(work);
    if (steps.length > 1 || steps[0]!.type === 'addColumn') {
      throw new UsageError(
        'A concurrent index change cannot be undone with other changes. Give it an alterTable() of its own.',
      );
    }
    if (db.inTransaction) {
      throw new UsageError(
        'A concurrent index change cannot run in a transaction. In a migration, turn its transaction off.',
      );
    }
    await work();
  },
});
