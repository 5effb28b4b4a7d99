import { type Dialect, quoteName, type Token, tokenize } from '@relset/sql-ast/plugin';
import type { IndexTermInfo } from '../introspection/types.js';
import { collationKey, type TableComparison } from './compare-columns.js';
import { columnsIn, nameKey, sameSet } from './names.js';
import { changesOf, type ConstraintPair } from './pairs.js';
import type { ConstraintState, ForeignKeyState, IndexState, KeyState, TableState } from './state.js';

/** A comparison that also knows the tables which foreign keys refer to. */
export interface ConstraintComparison extends TableComparison {
  /** Whether a key of the database refers, after all renames, to the columns that a defined one does. */
  sameTarget(live: ForeignKeyState, defined: ForeignKeyState, order: readonly number[]): boolean;
  /** Whether a definition could state this key: its target is there, in a schema that is compared. */
  canState(live: ForeignKeyState): boolean;
}

type Test = (live: ConstraintState, defined: ConstraintState) => boolean;

/** Pairs constraints by what they mean. Those that are left over and look related are one that has changed. */
export function compareConstraints(table: ConstraintComparison): ConstraintPair[] {
  const { dialect, storedComment } = table.context;
  const live = new Set(table.from.constraints);
  const defined = new Set(
    [...table.to.constraints].filter((constraint) => !isCustomThere(table, constraint)),
  );
  const pairs: ConstraintPair[] = [];
  const sameName: Test = (a, b) =>
    a.name !== null && nameKey(dialect, a.name) === nameKey(dialect, b.name ?? '');
  const nameFits: Test = (a, b) => b.name === null || b.defaultName !== undefined || sameName(a, b);
  const same: Test = (a, b) => a.kind === b.kind && meanTheSame(table, a, b);

  const pairUp = (test: Test, isSame: boolean): void => {
    for (const to of defined) {
      const from = [...live].find((candidate) => test(candidate, to));
      if (!from) continue;
      live.delete(from);
      defined.delete(to);
      // The check of an enum has no place for a comment.
      const sameComment =
        !storedComment ||
        (to.kind === 'check' && to.values !== undefined) ||
        (from.comment && storedComment(from.comment)) === to.comment;
      const comment = sameComment ? from.comment : to.comment;
      if (!isSame) pairs.push({ from, to: { ...to, comment }, changes: ['definition'] });
      else {
        const changes = changesOf<'name' | 'comment'>({ name: !nameFits(from, to), comment: !sameComment });
        const name = nameFits(from, to) ? from.name : to.name;
        const validity = 'notValid' in from && { notValid: from.notValid };
        const kept = from.kind === to.kind ? to : withColumns(from, to.columns);
        pairs.push({ from, to: { ...kept, ...validity, name, comment }, changes });
      }
    }
  };
  pairUp((a, b) => sameName(a, b) && same(a, b), true);
  pairUp((a, b) => nameFits(a, b) && same(a, b), true);
  pairUp(same, true);
  pairUp((a, b) => nameFits(a, b) && a.kind !== b.kind && sameUniqueness(table, a, b), true);
  pairUp((a, b) => a.kind === b.kind && sameName(a, b), false);
  pairUp((a, b) => a.kind === b.kind && areRelated(table, a, b), false);

  const gone = [...live].filter((from) => from.kind !== 'foreign key' || table.canState(from));
  const added = [...defined].filter((to) => !isRepeatedKey(table.to, to, defined));
  return [
    ...pairs,
    ...gone.map((from) => ({ from, to: undefined, changes: [] })),
    ...added.map((to) => ({ from: undefined, to, changes: [] })),
  ];
}

/** A database makes only one of two equal keys in one CREATE TABLE. `open` are those that it does not have. */
export function isRepeatedKey(
  table: TableState,
  key: ConstraintState,
  open: ReadonlySet<ConstraintState>,
): boolean {
  if (key.kind !== 'unique constraint' || key.name !== null) return false;
  return table.constraints.some(
    (other, at) =>
      (other.kind === 'primary key' || other.kind === 'unique constraint') &&
      (other.kind !== key.kind ||
        other.name !== null ||
        !open.has(other) ||
        at < table.constraints.indexOf(key)) &&
      other.deferrable === key.deferrable &&
      JSON.stringify(other.columns) === JSON.stringify(key.columns),
  );
}

/** The catalogue has only the names of such constraints. Those without a stated name are counted. */
function isCustomThere({ context, from, to }: TableComparison, constraint: ConstraintState): boolean {
  if (constraint.kind !== 'constraint') return false;
  const names = context.dump.schemas
    .filter(({ name }) => name === from.info!.schema)
    .flatMap(({ others }) => others)
    .filter(({ kind, table }) => table === from.name && kind.endsWith(' constraint'))
    .map(({ name }) => name);
  if (names.includes(constraint.name!)) return true;
  const spare = names.filter((name) => !to.constraints.some((other) => other.name === name));
  const open = to.constraints.filter(
    ({ kind, name, defaultName }) => kind === 'constraint' && defaultName && !names.includes(name!),
  );
  return constraint.defaultName !== undefined && open.indexOf(constraint) < spare.length;
}

function sameColumns(table: TableComparison, live: readonly string[], defined: readonly string[]): boolean {
  return live.length === defined.length && live.every((name, i) => placeOf(table, name, [defined[i]!]) === 0);
}

/** Where a column of the database stands among defined ones, or -1. */
function placeOf(
  { context, renamedColumn }: TableComparison,
  live: string,
  defined: readonly string[],
): number {
  const key = nameKey(context.dialect, renamedColumn(live));
  return defined.findIndex((name) => nameKey(context.dialect, name) === key);
}

/** The two are of one kind. */
function meanTheSame(table: ConstraintComparison, live: ConstraintState, defined: ConstraintState): boolean {
  switch (live.kind) {
    case 'primary key':
    case 'unique constraint':
      return (
        sameColumns(table, live.columns, defined.columns) &&
        live.deferrable === (defined as KeyState).deferrable
      );
    case 'check': {
      const { values, expression } = defined as typeof live;
      if (live.values && values)
        return sameColumns(table, live.columns, defined.columns) && sameSet(live.values, values);
      const stated = values ? inOrderOf(table.context.dialect, live.expression, expression) : expression;
      return table.sameExpression(table.renamedExpression(live.expression), stated);
    }
    case 'foreign key': {
      const key = defined as ForeignKeyState;
      const order = live.columns.map((name) => placeOf(table, name, key.columns));
      const traits = (['onDelete', 'onUpdate', 'deferrable'] as const).every(
        (trait) => live[trait] === key[trait],
      );
      return (
        traits &&
        order.length === key.columns.length &&
        !order.includes(-1) &&
        table.sameTarget(live, key, order)
      );
    }
    case 'index':
      return sameIndex(table, live, defined as IndexState);
    case 'constraint':
      return false;
  }
}

/** The check of an enum, with its values in the order of a hand-written check that has the same strings. */
function inOrderOf(dialect: Dialect, written: string, check: string): string {
  const stringsOf = (text: string): Token[] =>
    [...tokenize(text, dialect)].filter(({ kind }) => kind === 'string');
  const [order, own] = [stringsOf(written).map(({ value }) => value), stringsOf(check)];
  if (
    own.length === 0 ||
    !sameSet(
      order,
      own.map(({ value }) => value),
    )
  )
    return check;
  const list = order.map((value) => dialect.literal(value)).join(', ');
  return check.slice(0, own[0]!.start) + list + check.slice(own.at(-1)!.end);
}

function sameIndex(table: TableComparison, live: IndexState, defined: IndexState): boolean {
  const options = ({ with: given }: IndexState): string[] =>
    Object.entries(given).map(([name, value]) =>
      `${name}=${value}`
        .toLowerCase()
        .replace(/=(on|yes)$/, '=true')
        .replace(/=(off|no)$/, '=false'),
    );
  if (!live.valid || live.unique !== defined.unique || live.method !== defined.method) return false;
  if (live.terms.length !== defined.terms.length || (live.where === null) !== (defined.where === null))
    return false;
  // Every test runs, since each may have a question for the database.
  return [
    sameSet(options(live), options(defined)),
    live.include.length === defined.include.length,
    ...live.include.map((name) => placeOf(table, name, defined.include) >= 0),
    live.where === null || table.sameExpression(table.renamedExpression(live.where), defined.where!),
    ...live.terms.map((term, i) => sameTerm(table, live.method, term, defined.terms[i]!)),
  ].every(Boolean);
}

function sameTerm(
  table: TableComparison,
  method: string | null,
  live: IndexTermInfo,
  defined: IndexTermInfo,
): boolean {
  const { context } = table;
  const text = ({ column, expression }: IndexTermInfo): string =>
    expression ?? quoteName(context.dialect, column!);
  const own = table.to.columns.find(({ name }) => name === defined.column)?.collation ?? null;
  const classOf = ({ operatorClass }: IndexTermInfo): string | null => {
    const name = operatorClass?.split('.').at(-1);
    return name === undefined || table.isDefaultClass(method, name) ? null : name;
  };
  return [
    live.column !== null && defined.column !== null
      ? sameColumns(table, [live.column], [defined.column])
      : table.sameExpression(table.renamedExpression(text(live)), text(defined)),
    live.descending === defined.descending && live.nulls === defined.nulls,
    // The catalogue also lists the collation that an expression has from its columns.
    (defined.expression !== null && defined.collation === null && inherits(table, live)) ||
      collationKey(context, live.collation ?? own) === collationKey(context, defined.collation ?? own),
    live.operatorClass === defined.operatorClass || classOf(live) === classOf(defined),
  ].every(Boolean);
}

function inherits({ context, from }: TableComparison, { expression, collation }: IndexTermInfo): boolean {
  const read = columnsIn(context.dialect, [expression], from.columns);
  return read.some((column) => column.collation === collation);
}

/** Whether an index says no more than that its columns are unique. */
export function isPlainUnique(index: IndexState): boolean {
  const { unique, valid, where, method, include, terms } = index;
  const isPlain = (term: IndexTermInfo): boolean =>
    term.column !== null && !term.descending && !term.nulls && !term.collation && !term.operatorClass;
  const hasOptions = where !== null || method !== null || include.length + Object.keys(index.with).length > 0;
  return unique && valid && !hasOptions && terms.every(isPlain);
}

/** Other tools write a unique index where Relset writes a unique constraint, and the two do the same. */
function sameUniqueness(table: TableComparison, live: ConstraintState, defined: ConstraintState): boolean {
  const isUnique = (constraint: ConstraintState): boolean =>
    constraint.kind === 'index'
      ? isPlainUnique(constraint)
      : constraint.kind === 'unique constraint' && !constraint.deferrable;
  return isUnique(live) && isUnique(defined) && sameColumns(table, live.columns, defined.columns);
}

function withColumns(constraint: ConstraintState, columns: readonly string[]): ConstraintState {
  if (constraint.kind !== 'index') return { ...constraint, columns };
  return {
    ...constraint,
    columns,
    terms: constraint.terms.map((term, i) => ({ ...term, column: columns[i]! })),
  };
}

/** It only decides the wording: either way, one is dropped and the other added. */
function areRelated(table: TableComparison, live: ConstraintState, defined: ConstraintState): boolean {
  if (live.kind === 'check' && defined.kind === 'check' && !live.values !== !defined.values) return false;
  const count = live.kind === 'index' ? 1 : undefined;
  return (
    live.kind === 'primary key' ||
    sameColumns(table, live.columns.slice(0, count), defined.columns.slice(0, count))
  );
}
