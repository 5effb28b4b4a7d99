import { constraintsOf, isPlain } from '../introspection/constraints.js';
import type { TableInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';

// A definition has no words for WITHOUT OVERLAPS, PERIOD and NOT ENFORCED.

/**
 * For an application, with a warning for each. A temporal key still identifies a row, and a foreign key that is not
 * enforced still says how tables join. But periods do not join by equality, and rows need not pass such a check.
 */
export function withUsableConstraints(dump: DumpContext, table: TableInfo): TableInfo {
  const usable = {
    ...table,
    checkConstraints: table.checkConstraints.filter(isPlain),
    foreignKeys: table.foreignKeys.filter(({ temporal }) => !temporal),
  };
  const kept = constraintsOf(usable);
  for (const constraint of constraintsOf(table).filter((each) => !isPlain(each))) {
    const temporal = 'target' in constraint ? 'PERIOD' : 'WITHOUT OVERLAPS';
    const clause = constraint.temporal ? temporal : 'NOT ENFORCED';
    const fate = kept.includes(constraint) ? 'is written without its' : 'is left out, since it has';
    dump.warnings.push(`The constraint ${constraint.name} on ${dump.label(table)} ${fate} ${clause}.`);
  }
  return usable;
}
