import { columnsIn, labelOf, nameKey } from '../check/names.js';
import type { ColumnPair, TablePair } from '../check/pairs.js';
import type { ColumnState, TableState } from '../check/state.js';
import { defaultName } from '../definition/names.js';
import { call, literal, object, template } from '../dump/literals.js';
import { columnSource, columnTypeSource, defaultSource, keySource } from './column-source.js';
import { isKept, type Kept } from './impact.js';
import { keepsValues } from './losses.js';
import { type Plan, renameInOrder } from './plan.js';

export function columnLabel(table: TableState, { name }: ColumnState): string {
  return `${labelOf(table)}.${name}`;
}

/** The generated columns of one side, each after those that it reads. */
export function generatedInOrder({ context }: Plan, table: TablePair, side: 'from' | 'to'): ColumnPair[] {
  const waiting = new Map(
    table.columns.flatMap((pair) => (pair[side]?.generated ? [[pair[side], pair]] : [])),
  );
  const ordered: ColumnPair[] = [];
  const visit = (column: ColumnState): void => {
    const pair = waiting.get(column);
    if (!waiting.delete(column)) return;
    columnsIn(context.dialect, [column.generated!.expression], [...waiting.keys()]).forEach(visit);
    ordered.push(pair!);
  };
  for (const column of waiting.keys()) visit(column);
  return ordered;
}

/** Columns go last, so that a backfill can still read them, unless they are in the way. */
function dropsFirst({ context, impact }: Plan, table: Kept<TablePair>, pair: ColumnPair): boolean {
  const key = nameKey(context.dialect, pair.from!.name);
  if (pair.to) return impact.recomputed.has(pair);
  return (
    pair.from!.generated !== null ||
    table.to.columns.some(({ name }) => nameKey(context.dialect, name) === key)
  );
}

function dropColumn(plan: Plan, table: TableState, { from, to }: ColumnPair): void {
  const label = columnLabel(table, from!);
  const loss = to
    ? from!.generated
      ? undefined
      : `Making the column ${label} generated replaces its values.`
    : `Dropping the column ${label} deletes its values.`;
  plan.alter(table, call('dropColumn', literal(from!.name)), { loss });
}

/** Takes away the expressions and the columns that would stop a later step. */
export function clearColumns(plan: Plan): void {
  for (const table of plan.impact.kept) {
    const generated = generatedInOrder(plan, table, 'from').toReversed();
    const plain = table.columns.filter(({ from }) => from && !from.generated);
    for (const pair of [...generated, ...plain]) {
      if (dropsFirst(plan, table, pair)) dropColumn(plan, table.from, pair);
      else if (isKept(pair) && pair.from.generated && !pair.to.generated)
        freezeColumn(plan, table.from, pair);
    }
  }
}

export function dropColumns(plan: Plan): void {
  for (const table of plan.impact.kept)
    for (const pair of table.columns)
      if (!pair.to && !dropsFirst(plan, table, pair)) dropColumn(plan, table.to, pair);
}

/** A generated column that becomes a plain one keeps its present values. */
function freezeColumn(plan: Plan, table: TableState, pair: Kept<ColumnPair>): void {
  const { context, impact } = plan;
  const { name } = pair.from;
  if (!impact.copied.has(pair))
    return plan.runAlter(table, context.part.dropExpressionSql!(plan.quote(name), pair.from));
  const copy = defaultName(name, [], 'copy');
  const source = columnSource(context, { ...pair.from, nullable: true, generated: null }, false);
  const subject = `Keeping the values of ${columnLabel(table, pair.from)}`;
  plan.alter(table, call('addColumn', literal(copy), source));
  plan.run(`update ${plan.quote(table)} set ${plan.quote(copy)} = ${plan.quote(name)}`, {
    cost: { action: 'update', subject },
  });
  plan.alter(table, call('dropColumn', literal(name)));
  plan.alter(table, call('renameColumn', literal(copy), literal(name)));
}

export function renameColumns(plan: Plan): void {
  for (const table of plan.impact.kept) {
    const renamed = table.columns
      .filter(isKept)
      .filter((pair) => pair.changes.includes('name') && !plan.impact.recomputed.has(pair));
    const step = (from: string, to: string): void =>
      plan.alter(table.to, call('renameColumn', literal(from), literal(to)));
    renameInOrder(
      plan,
      renamed.map(({ from, to }) => ({ scope: '', from: from.name, to: to.name, step })),
    );
  }
}

/** All changes of the columns that stay, but for NOT NULL and new auto-increment, which may need a backfill first. */
export function alterColumns(plan: Plan): void {
  for (const table of plan.impact.kept)
    for (const pair of table.columns.filter(isKept))
      if (!plan.impact.recomputed.has(pair)) alterColumn(plan, table, pair);
}

function alterColumn(plan: Plan, table: Kept<TablePair>, pair: Kept<ColumnPair>): void {
  const { context, impact } = plan;
  const { from, to, changes } = pair;
  const [name, label] = [literal(to.name), columnLabel(table.to, to)];
  const isRetyped = impact.retyped.has(pair);
  const alter = (action: 'setNullable' | 'setDefault', change: string): void =>
    plan.alter(table.to, change, { cost: { action, subject: `Changing ${label}` } });

  if (!context.part.autoIncrement?.needsKey) stopAutoIncrement(plan, table.to, pair, to.name);
  const setsDefault = isRetyped || changes.includes('default');
  // The old default need not fit the new type.
  if (setsDefault && from.default !== null && (isRetyped || to.default === null))
    alter('setDefault', call('dropDefault', name));
  if (isRetyped) setType(plan, table.to, pair);
  // A column of a primary key cannot be made nullable, though an old table may have had it so.
  if (to.nullable && !from.nullable && !impact.copied.has(pair) && !keepsKey(plan, table, to))
    alter('setNullable', call('setNullable', name));
  // Without a definition, a value is encoded by the type that the database reports, which knows no stored form.
  const value = to.type.storedAs ? { ...to, defaultSource: undefined } : to;
  if (setsDefault && to.default !== null) alter('setDefault', call('setDefault', name, defaultSource(value)));
}

/** Stops auto-increment where it goes. `name` is the one that the column has by then. */
export function stopAutoIncrement(
  plan: Plan,
  table: TableState,
  { from, changes }: ColumnPair,
  name: string,
): void {
  if (!changes.includes('autoIncrement') || !from!.autoIncrement) return;
  for (const statement of plan.context.part.autoIncrement?.stop(table, { ...from!, name }) ?? [])
    plan.run(statement);
}

function keepsKey({ impact }: Plan, table: TablePair, { name }: ColumnState): boolean {
  return table.constraints.some(
    (key) => key.to?.kind === 'primary key' && key.to.columns.includes(name) && !impact.adds(key),
  );
}

function setType(plan: Plan, table: TableState, { from, to, changes }: Kept<ColumnPair>): void {
  const { context } = plan;
  const { part } = context;
  const label = columnLabel(table, to);
  const collation = to.collation ?? (from.collation === null ? undefined : part.noCollation(to));
  const type =
    columnTypeSource(context, to) + (collation === undefined ? '' : `.collate(${literal(collation)})`);
  const using = part.conversionSql?.(plan.quote(to.name), from, to);
  // Dates in no one form may have a time of day.
  const cutsTimes = from.mixedForms === true && to.type.family === 'date';
  const isLossy = cutsTimes || (changes.includes('type') && !keepsValues(context, from, to));
  const change = changes.includes('type') ? `from ${from.sqlType} to ${to.sqlType}` : 'to one stored form';
  // Only a definition can say what the numbers of an epoch count.
  const old = `{ ${keySource(to.name)}: ${columnTypeSource(context, from)} }`;
  const options = object({ schema: table.schema !== undefined && literal(table.schema) });
  plan.alter(
    from.type.storedAs ? call('table', literal(table.name), old, options) : table,
    call('setType', literal(to.name), type, object({ using: using && template(using) })),
    {
      loss: isLossy ? `Changing the column ${label} ${change} may round, cut or refuse values.` : undefined,
      cost: { action: 'setType', from, to, subject: `Changing the type of ${label}` },
    },
  );
}
