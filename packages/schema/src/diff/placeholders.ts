import type { Family } from '@relset/sql-ast/plugin';
import { encode } from '@relset/sql-ast/plugin';
import type { TablePair } from '../check/pairs.js';
import type { ColumnState } from '../check/state.js';
import type { DiffPart } from '../part/drift-part.js';
import type { Plan } from './plan.js';

// A rollback brings a dropped NOT NULL column back without its values. It is often run in a hurry, and must not stop
// for a backfill, so the rows get a value that nobody would take for data.

const EMPTY: Readonly<Partial<Record<Family, unknown>>> = {
  integer: 0,
  bigint: 0n,
  real: 0,
  decimal: '0',
  text: '',
  uuid: '00000000-0000-0000-0000-000000000000',
  boolean: false,
  date: '1970-01-01',
  time: '00:00:00',
  timestamp: new Date(0),
  json: {},
  bytes: new Uint8Array(),
  array: [],
};

function isIn(table: TablePair, { name }: ColumnState, kind: 'unique' | 'foreign key'): boolean {
  return table.constraints.some(({ to }) => {
    const isUnique =
      to?.kind === 'index' ? to.unique : to?.kind === 'primary key' || to?.kind === 'unique constraint';
    return (kind === 'unique' ? isUnique : to?.kind === kind) && to!.columns.includes(name);
  });
}

/** The default that fills a restored column. None would be right for a foreign key, or for one that is unique. */
export function placeholderOf(
  { context: { dialect }, direction }: Plan,
  table: TablePair,
  column: ColumnState,
): Pick<ColumnState, 'default'> | undefined {
  const { type, name } = column;
  const value = type.family === 'enum' ? type.values![0] : EMPTY[type.family];
  const isKey = isIn(table, column, 'foreign key') || isIn(table, column, 'unique');
  if (direction === 'up' || value === undefined || isKey || column.autoIncrement) return undefined;
  return { default: dialect.literal(encode(dialect, value, type, 'store', name)) };
}

/** The UPDATE that gives the rows of a new column numbers, if it has auto-increment or is unique and restored. */
export function numberingSql(plan: Plan, table: TablePair, column: ColumnState): string | undefined {
  const isRestored =
    plan.direction === 'down' && isIn(table, column, 'unique') && !isIn(table, column, 'foreign key');
  const takesNumbers = ['integer', 'bigint', 'real', 'decimal', 'text'].includes(column.type.family);
  const hasRowId = !(table.from?.info ?? table.to?.info)?.options.withoutRowid;
  if (!(column.autoIncrement ?? isRestored) || !takesNumbers || !hasRowId) return undefined;
  return plan.context.part.numberRowsSql(
    plan.quote(table.to!),
    plan.quote(column.name),
    keptSql(plan, table, column),
  );
}

/** What follows the assignment of a backfill, so that it changes no other column of its rows. */
export function keptSql(plan: Plan, table: TablePair, filled: ColumnState): string {
  const { part, dump } = plan.context;
  const info = table.from?.info ?? table.to?.info;
  const names = (info && part.selfUpdating?.(info, dump)) ?? [];
  return table.columns
    .filter(
      ({ from, to }) =>
        from && to && to.name !== filled.name && [from, to].some(({ name }) => names.includes(name)),
    )
    .map(({ to }) => `, ${plan.quote(to!.name)} = ${plan.quote(to!.name)}`)
    .join('');
}

/** The hook `numberRowsSql` of a database that has UPDATE FROM, and a hidden column that tells rows apart. */
export function numberingBy(rowId: string): DiffPart['numberRowsSql'] {
  return (table, column, kept) => {
    const numbered = `(select ${rowId} as place, row_number() over () as number from ${table}) as numbered`;
    return `update ${table} set ${column} = numbered.number${kept} from ${numbered} where ${table}.${rowId} = numbered.place`;
  };
}
