import type { CheckContext } from './context.js';
import type { TableMeanings } from './meanings.js';
import { nameKey, sameSet, unwrapped } from './names.js';
import { changesOf, type ColumnChange, type ColumnPair } from './pairs.js';
import type { ColumnState, TableState } from './state.js';

/** A table of the database and its definition, with the ways to compare what is in them. */
export interface TableComparison extends TableMeanings {
  readonly context: CheckContext;
  readonly from: TableState;
  readonly to: TableState;
  /** A column of the database by the name that it is to have. */
  renamedColumn(name: string): string;
  /** An expression of the database with those names. */
  renamedExpression(expression: string): string;
}

export function primaryKeyOf({ constraints }: TableState): readonly string[] {
  return constraints.find(({ kind }) => kind === 'primary key')?.columns ?? [];
}

export function isWholeKey(table: TableState, { name }: ColumnState): boolean {
  const key = primaryKeyOf(table);
  return key.length === 1 && key[0] === name;
}

export function collationKey({ dialect, part }: CheckContext, collation: string | null): string {
  return nameKey(dialect, collation ?? part.defaultCollation);
}

/** Where the two columns mean the same, the pair's `to` has the database's way of saying it. */
export function compareColumns(table: TableComparison, from: ColumnState, defined: ColumnState): ColumnPair {
  const { context } = table;
  const to = aligned(table, from, defined);
  const sameType = table.sameType(from.sqlType, to.sqlType);
  const changes = changesOf<ColumnChange>({
    name: table.renamedColumn(from.name) !== from.name,
    type: !sameType,
    form:
      sameType && (from.mixedForms || from.type.storedAs !== to.type.storedAs) && hasForms(context, from, to),
    values:
      sameType && !!from.enumType && !!to.enumType && !sameSet(from.enumType.values, to.enumType.values),
    collation: collationKey(context, from.collation) !== collationKey(context, to.collation),
    nullable: from.nullable !== to.nullable,
    default: !table.sameExpression(from.default ?? 'null', to.default ?? 'null', to),
    autoIncrement: from.autoIncrement !== to.autoIncrement,
    generated: !sameGenerated(table, from, to),
    comment: from.comment !== to.comment,
  });
  return { from, to, changes };
}

function hasForms({ part }: CheckContext, from: ColumnState, to: ColumnState): boolean {
  return part.withStoredForm !== undefined && from.type.family === to.type.family;
}

function aligned(
  { context, from: live, to: table }: TableComparison,
  from: ColumnState,
  defined: ColumnState,
): ColumnState {
  const { part, dump, storedComment } = context;
  let to = part.alignColumn?.(defined, from, isWholeKey(table, defined)) ?? defined;
  if (!storedComment || (from.comment !== null && storedComment(from.comment) === to.comment))
    to = { ...to, comment: from.comment };
  // A key holds no NULL, whatever a definition says, except in a table that an old program made.
  if (to.nullable && primaryKeyOf(table).includes(to.name))
    to = { ...to, nullable: from.nullable && primaryKeyOf(live).includes(from.name) };
  // `generate` states as a default whatever else fills a column.
  const info = live.info!.columns.find(({ name }) => name === from.name)!;
  const filledBy = to.default && (info.default ?? dump.part.impliedDefault?.(info, live.info!, dump));
  const isImplied = from.default === null && filledBy && unwrapped(context.dialect, filledBy) === to.default;
  if (isImplied || (from.autoIncrement && to.autoIncrement))
    to = { ...to, default: from.default, autoIncrement: from.autoIncrement, sequence: from.sequence };
  return to;
}

function sameGenerated(table: TableComparison, { generated: a }: ColumnState, to: ColumnState): boolean {
  const b = to.generated;
  if (!a || !b) return a === b;
  return (
    a.stored === b.stored && table.sameExpression(table.renamedExpression(a.expression), b.expression, to)
  );
}
