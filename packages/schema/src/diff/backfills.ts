import type { ColumnPair, TablePair } from '../check/pairs.js';
import { defaultName } from '../definition/names.js';
import { call, literal, object, template } from '../dump/literals.js';
import { columnLabel } from './alter-columns.js';
import { isIdColumn, type Kept } from './impact.js';
import { keptSql, numberingSql } from './placeholders.js';
import type { Plan, StepTraits } from './plan.js';

/** Makes columns NOT NULL, each after the place for its backfill. `unfilled` are those that were just added. */
export function requireValues(plan: Plan, unfilled: ReadonlySet<ColumnPair>): void {
  const { impact } = plan;
  for (const table of impact.kept) {
    const required = table.columns.filter((pair) => {
      const { from, to } = pair;
      if (!from || impact.recomputed.has(pair)) return unfilled.has(pair);
      return to?.nullable === false && (from.nullable || impact.copied.has(pair));
    });
    // A generated column has its values once the others have theirs.
    for (const isGenerated of [false, true])
      for (const pair of required)
        if ((pair.to!.generated !== null) === isGenerated) setNotNull(plan, table, pair);
  }
}

/** Auto-increment needs NOT NULL, and goes on from the highest value. */
export function startAutoIncrement(plan: Plan): void {
  for (const table of plan.impact.tables) {
    for (const { from, to, changes } of table.columns) {
      if (!to?.autoIncrement || (from ? !changes.includes('autoIncrement') : isIdColumn(table.to!, to)))
        continue;
      for (const statement of plan.context.part.autoIncrement?.start(table.to!, to) ?? [])
        plan.run(statement);
    }
  }
}

function setNotNull(plan: Plan, table: Kept<TablePair>, pair: ColumnPair): void {
  const column = pair.to!;
  const change = call('setNotNull', literal(column.name));
  if (!plan.isOnline(table)) {
    backfill(plan, table, pair, {});
    const subject = `Making ${columnLabel(table.to, column)} NOT NULL`;
    return plan.alter(table.to, change, { cost: { action: 'setNotNull', subject } });
  }
  // A valid check spares NOT NULL its scan. The backfill shares the stage that fails without it, so both run again.
  const name = literal(defaultName(table.to.name, [column.name], 'has_value'));
  const check = call(
    'check',
    template(`${plan.quote(column.name)} is not null`),
    object({ name, notValid: true }),
  );
  const stage = {};
  plan.alter(table.to, call('addConstraint', check));
  backfill(plan, table, pair, { stage });
  plan.alter(table.to, call('validateConstraint', name), { stage });
  plan.alter(table.to, change);
  plan.alter(table.to, call('dropConstraint', name));
}

function backfill(plan: Plan, table: Kept<TablePair>, { from, to }: ColumnPair, traits: StepTraits): void {
  const column = to!;
  if (column.generated || from?.nullable === false) return;
  const [label, name] = [columnLabel(table.to, column), plan.quote(column.name)];
  const update = (value: string): string =>
    `update ${plan.quote(table.to)} set ${name} = ${value}${keptSql(plan, table, column)} where ${name} is null`;
  const cost = { action: 'update', subject: `Filling ${label}` } as const;
  const numbering = from ? undefined : numberingSql(plan, table, column);
  if (numbering) {
    const comments = column.autoIncrement
      ? []
      : ['PLACEHOLDER: the old values are gone, so every row gets a number.'];
    return plan.run(numbering, { ...traits, cost, comments });
  }
  if (column.default !== null) {
    const comments = [`BACKFILL: the rows in which ${label} is NULL get its default.`];
    return plan.run(update(column.default), { ...traits, cost, comments });
  }
  const rows = from ? 'a row in which it is NULL' : 'any row';
  const comments = [
    `BACKFILL: give ${label} its values here. Until then, the next step fails if there is ${rows}.`,
    `await db.run(${literal(update('...'))});`,
  ];
  plan.steps.push({ ...traits, code: [], comments, cost: { ...cost, action: 'backfill' } });
  if (plan.direction === 'up')
    plan.context.warnings.add(
      `${label} becomes NOT NULL and has no default. Fill it at the place marked BACKFILL.`,
    );
}
