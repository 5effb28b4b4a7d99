import { columnConstraints, type ColumnDefinition, type TableNode } from '@relset/sql-ast/plugin';
import { checkConstraint } from '../definition/constraint-sql.js';
import { DdlTable } from '../definition/ddl-table.js';
import { need } from '../definition/features.js';
import { checkIndex } from '../definition/index-sql.js';
import { relationOf } from '../definition/names.js';
import { withFinalChecks } from '../operations/final-checks.js';
import { defineOperation, type Operation } from '../operations/operation.js';
import { ddlPartOf } from '../part/lookup.js';
import type { AlterTable, Relation } from '../types.js';
import { collectChanges } from './builder.js';
import { reverseChange, type TableChange } from './changes.js';

interface AlterTableData {
  readonly table: TableNode;
  readonly steps: readonly TableChange[];
  /** For a reversal: the columns that the original added, which the table's definition may lack. */
  readonly added?: readonly ColumnDefinition[] | undefined;
}

export function alterTableOperation(relation: Relation, change: (a: AlterTable) => unknown): Operation {
  const table = relationOf('alterTable', relation);
  return alterTable({ table, steps: collectChanges(table, change) });
}

const alterTable: (data: AlterTableData) => Operation = defineOperation<AlterTableData>({
  action: 'alterTable',

  async perform({ table, steps, added = [] }, ddl) {
    const at = new DdlTable(ddl, table);
    for (const step of steps) checkFeatures(at, step);
    for (const column of added) at.learn(column.property, column.name, column);
    await withFinalChecks(async () => {
      for (const step of at.part.mergeChanges?.(steps) ?? steps) {
        await ddl.announce();
        if (step.type === 'addColumn')
          at.learn(step.definition.property, step.definition.name, step.definition);
        await at.part[step.type](step as never, at);
        if (step.type === 'setType') at.learn(step.column, at.column(step.column).name, step.to);
      }
    });
  },

  reverse({ table, steps }) {
    const reversed = steps.toReversed().flatMap((step) => reverseChange(step) ?? []);
    const added = steps.flatMap((step) => (step.type === 'addColumn' ? [step.definition] : []));
    return (
      reversed.find((step) => typeof step === 'string') ?? [
        alterTable({ table, steps: reversed as TableChange[], added }),
      ]
    );
  },

  surround: ({ steps }, db, work) => ddlPartOf(db).surroundChanges(steps, db, work),
});

function checkFeatures(at: DdlTable, step: TableChange): void {
  need(at, {
    CASCADE: 'cascade' in step && step.cascade,
    'VALIDATE CONSTRAINT': step.type === 'validateConstraint',
  });
  if (step.type === 'addConstraint') checkConstraint(at, step.constraint);
  if (step.type === 'addIndex') checkIndex(at, step.index);
  if (step.type !== 'addColumn') return;
  for (const spec of columnConstraints(step.definition))
    if (spec.type === 'index') checkIndex(at, spec);
    else checkConstraint(at, spec);
}
