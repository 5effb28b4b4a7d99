import { columnsIn } from '../check/names.js';
import type { ColumnPair, ConstraintPair, TablePair } from '../check/pairs.js';
import type { ColumnState, KeyState } from '../check/state.js';
import { call, literal } from '../dump/literals.js';
import { columnLabel, generatedInOrder } from './alter-columns.js';
import { columnSource, defaultSource, idSource } from './column-source.js';
import { enumCheckPair, keyOptions } from './constraint-source.js';
import { isIdColumn, type Kept } from './impact.js';
import { numberingSql, placeholderOf } from './placeholders.js';
import type { Plan } from './plan.js';

/** What adding the columns has done, and left to do. */
export interface Added {
  /** The constraints that came with a column. */
  readonly constraints: ConstraintPair[];
  /** The columns that are nullable until their rows have values. */
  readonly unfilled: Set<ColumnPair>;
}

export function addColumns(plan: Plan): Added {
  const { impact } = plan;
  const added: Added = { constraints: [], unfilled: new Set() };
  for (const table of impact.kept) {
    const plain = table.columns.filter(({ to }) => to && !to.generated);
    for (const pair of [...plain, ...generatedInOrder(plan, table, 'to')])
      if (!pair.from || impact.recomputed.has(pair)) addColumn(plan, table, pair, added);
  }
  return added;
}

function addColumn(plan: Plan, table: Kept<TablePair>, pair: ColumnPair, added: Added): void {
  const { context } = plan;
  // One default for all rows would break a unique key, so a column that is numbered gets its own afterwards.
  const defaultWaits = !pair.to!.generated && numberingSql(plan, table, pair.to!) !== undefined;
  const wanted = defaultWaits ? { ...pair.to!, default: null } : pair.to!;
  const [name, subject] = [literal(wanted.name), `Adding the column ${columnLabel(table.to, wanted)}`];
  // The check of a new column reads the whole table, which `online` does later and without a lock.
  const check = plan.isOnline(table) ? undefined : enumCheckPair(plan, table, pair);
  const withCheck = check !== undefined;
  const add = (column: ColumnState, source: string, comments?: string[]): void =>
    plan.alter(table.to, call('addColumn', name, source), {
      comments,
      cost: { action: 'addColumn', column, withCheck, subject },
    });

  if (isIdColumn(table.to, wanted)) {
    const key = table.constraints.find(({ to }) => to?.kind === 'primary key')!;
    const options = keyOptions(key.to as KeyState);
    added.constraints.push(key);
    return add(wanted, idSource(context, wanted) + (options ? `.primaryKey(${options})` : ''));
  }
  if (check) added.constraints.push(check);
  const lacksValues =
    !wanted.nullable && (wanted.generated ? readsUnfilled(plan, table, wanted) : wanted.default === null);
  const placeholder = lacksValues && !wanted.generated ? placeholderOf(plan, table, wanted) : undefined;
  const column = { ...wanted, autoIncrement: null, ...(placeholder ?? (lacksValues && { nullable: true })) };
  const comment = `PLACEHOLDER: the old values are gone, so every row gets ${column.default}.`;
  add(column, columnSource(context, column, withCheck), placeholder && [comment]);
  if (placeholder)
    plan.alter(table.to, call('dropDefault', name), { cost: { action: 'setDefault', subject } });
  else if (lacksValues) added.unfilled.add(pair);
  if (defaultWaits && pair.to!.default !== null)
    plan.alter(table.to, call('setDefault', name, defaultSource(pair.to!)), {
      cost: { action: 'setDefault', subject },
    });
}

/** Whether a generated column may be NULL until a backfill has run. */
function readsUnfilled(plan: Plan, table: TablePair, { generated }: ColumnState): boolean {
  const read = columnsIn(plan.context.dialect, [generated!.expression], table.to!.columns).map(
    ({ name }) => name,
  );
  return plan.impact
    .columnsOf(table, 'to', read)
    .some(({ from, to }) => to!.generated ?? (!to!.nullable && (from?.nullable ?? true)));
}
