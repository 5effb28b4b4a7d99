import { labelOf, nameKey, sameSet, tableKey } from '../check/names.js';
import type { ConstraintPair, TablePair } from '../check/pairs.js';
import type { ConstraintState, IndexState, KeyState, TableState } from '../check/state.js';
import { constraintText } from '../check/words.js';
import { defaultName } from '../definition/names.js';
import { call, literal, object } from '../dump/literals.js';
import {
  constraintSource,
  indexArguments,
  keyOptions,
  namesSource,
  referenceArguments,
} from './constraint-source.js';
import { isKept, isKeyOn } from './impact.js';
import { type Plan, renameInOrder, type Renaming } from './plan.js';
import { namesOf } from './tables.js';

/** An index that stays until its successors are built, with the name that it has by then. */
export interface RetiredIndex {
  readonly table: TableState;
  readonly name: string;
}

function dropConstraint(plan: Plan, table: TableState, { from, to }: ConstraintPair): void {
  const constraint = from!;
  const { kind, name, columns } = constraint;
  const unnamed = (): string => {
    if (kind === 'foreign key') return call('dropForeignKey', namesSource(columns));
    return kind === 'primary key'
      ? 'dropPrimaryKey()'
      : call('dropConstraint', constraintSource(plan, table, constraint));
  };
  const [old, next] = [from, to].map((check) => (check?.kind === 'check' ? check.values : undefined));
  const removed = (next && old?.filter((value) => !next.includes(value))) ?? [];
  const values = removed.map((value) => `'${value}'`).join(', ');
  plan.alter(
    table,
    name === null ? unnamed() : call(kind === 'index' ? 'dropIndex' : 'dropConstraint', literal(name)),
    {
      loss: values
        ? `Taking ${values} from the values of ${labelOf(table)}.${columns[0]} leaves no place for rows that hold them.`
        : undefined,
      cost: {
        action: 'dropConstraint',
        constraint,
        subject: `Dropping the ${constraintText(labelOf(table), constraint)}`,
      },
    },
  );
}

/** A table that is dropped takes its own keys along, but until then they must not hold on to what changes. */
export function dropForeignKeys(plan: Plan): void {
  const { impact } = plan;
  for (const table of impact.tables) {
    for (const pair of table.constraints) {
      if (
        pair.from?.kind === 'foreign key' &&
        (table.to ? impact.drops(pair) : impact.losesTarget(pair.from))
      )
        dropConstraint(plan, table.from!, pair);
    }
  }
}

/** Drops and renames the other constraints, and the indexes. It gives those that `online` drops at the end. */
export function clearConstraints(plan: Plan): RetiredIndex[] {
  const { impact, context } = plan;
  const needed = namesOf(plan, impact.tables, 'to');
  const retired: RetiredIndex[] = [];
  const renamings: Renaming[] = [];
  for (const table of impact.kept) {
    const rename = ({ kind, name }: ConstraintState, to: string): void => {
      const step = (old: string, next: string): void =>
        kind === 'index'
          ? plan.alter(table.from, call('renameIndex', literal(old), literal(next)))
          : plan.runAlter(table.from, context.part.renameConstraintSql!(plan.quote(old), plan.quote(next)));
      renamings.push({ scope: table.from.schema ?? '', from: name!, to, step });
    };
    for (const pair of table.constraints) {
      const { from } = pair;
      if (!impact.drops(pair)) {
        if (isKept(pair) && pair.changes.includes('name')) rename(pair.from, pair.to.name!);
      } else if (from!.kind === 'index' && canStay(plan, table, from!)) {
        const name = needed.has(nameKey(context.dialect, from!.name!))
          ? defaultName(from!.name!, [], 'old')
          : from!.name!;
        if (name !== from!.name) rename(from!, name);
        retired.push({ table: table.to, name });
      } else if (from!.kind !== 'foreign key') dropConstraint(plan, table.from, pair);
    }
  }
  renameInOrder(plan, renamings);
  return retired;
}

/** A new foreign key could come to rely on a unique index, which could then not be dropped. */
function canStay(plan: Plan, table: TablePair, index: IndexState): boolean {
  const { impact, context } = plan;
  if (!plan.isOnline(table) || table.changes.includes('name')) return false;
  const refersToIt = ({ to }: ConstraintPair): boolean =>
    to?.kind === 'foreign key' &&
    tableKey(context.dialect, to.target) === tableKey(context.dialect, table.to!) &&
    isKeyOn(index, to.targetColumns);
  return (
    !impact
      .columnsOf(table, 'from', index.columns)
      .some((column) => impact.moves(column) || column.changes.includes('name')) &&
    !impact.tables.some(({ constraints }) => constraints.some(refersToIt))
  );
}

export function dropRetiredIndexes(plan: Plan, retired: readonly RetiredIndex[]): void {
  for (const { table, name } of retired)
    plan.alter(table, dropConcurrently(name), { stage: { concurrent: true } });
}

function dropConcurrently(name: string): string {
  return call('dropIndex', literal(name), object({ ifExists: true, concurrently: true }));
}

/** Adds the foreign keys, or else all the others, apart from those that are `made` already. */
export function addConstraints(plan: Plan, made: ReadonlySet<ConstraintPair>, foreignKeys: boolean): void {
  const validations: (() => void)[] = [];
  for (const table of plan.impact.tables) {
    const due = table.constraints
      .filter(
        (pair) =>
          plan.impact.adds(pair) && !made.has(pair) && (pair.to!.kind === 'foreign key') === foreignKeys,
      )
      .map(({ to }) => to!)
      // The index of a failed build is not worth having again.
      .filter((constraint) => constraint.kind !== 'index' || constraint.valid)
      // A name that the database chooses must not be one that is stated later.
      .toSorted((a, b) => Number(a.name === null) - Number(b.name === null));
    for (const constraint of due) {
      const state = table.to!;
      const subject = `Adding the ${constraintText(labelOf(state), constraint)}`;
      if (!plan.isOnline(table) || constraint.kind === 'constraint') {
        const cost = table.from && ({ action: 'addConstraint', constraint, subject } as const);
        plan.alter(state, addition(plan, state, constraint), { cost });
      } else if (constraint.kind === 'check' || constraint.kind === 'foreign key') {
        plan.alter(state, addition(plan, state, { ...constraint, notValid: true }));
        const validation = call('validateConstraint', literal(constraint.name!));
        if (!constraint.notValid) validations.push(() => plan.alter(state, validation, { stage: {} }));
      } else buildConcurrently(plan, state, constraint);
    }
  }
  for (const validate of validations) validate();
}

function addition(plan: Plan, table: TableState, constraint: ConstraintState): string {
  const columns = namesSource(constraint.columns);
  if (constraint.kind === 'index') return call('addIndex', ...indexArguments(table, constraint));
  if (constraint.kind === 'foreign key')
    return call('addForeignKey', columns, ...referenceArguments(plan, constraint));
  if (constraint.kind !== 'primary key')
    return call('addConstraint', constraintSource(plan, table, constraint));
  const numbered = table.columns.find(
    ({ name, autoIncrement }) => autoIncrement && sameSet([name], constraint.columns),
  );
  const expression = numbered && plan.context.part.autoIncrementKeySql?.(plan.quote(numbered.name));
  return expression
    ? addition(plan, table, { ...constraint, kind: 'constraint', expression })
    : call('addPrimaryKey', columns, keyOptions(constraint));
}

/** A key takes over an index that was built for it. */
function buildConcurrently(plan: Plan, table: TableState, constraint: IndexState | KeyState): void {
  const { name, columns } = constraint;
  const term = { expression: null, descending: false, nulls: null, collation: null, operatorClass: null };
  const terms = columns.map((column) => ({ ...term, column }));
  const index: IndexState =
    constraint.kind === 'index'
      ? constraint
      : {
          ...constraint,
          kind: 'index',
          unique: true,
          terms,
          include: [],
          where: null,
          method: null,
          with: {},
          valid: true,
        };
  const stage = { concurrent: true } as const;
  plan.alter(table, dropConcurrently(name!), {
    stage,
    comments: ['An attempt that was cut short may have left this index.'],
  });
  plan.alter(table, call('addIndex', ...indexArguments(table, index, true)), { stage });
  if (constraint.kind !== 'index')
    plan.runAlter(table, plan.context.part.online!.keyFromIndexSql(constraint));
}
