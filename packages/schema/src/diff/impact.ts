import { primaryKeyOf } from '../check/compare-columns.js';
import { columnsIn, nameKey, sameSet, tableKey } from '../check/names.js';
import type { ColumnPair, ConstraintPair, TablePair } from '../check/pairs.js';
import type { ColumnState, ConstraintState, ForeignKeyState, TableState } from '../check/state.js';
import type { RelationName } from '../operations/operation.js';
import type { DiffContext } from './context.js';

/** A pair that has both sides. */
export type Kept<P extends { readonly from: unknown; readonly to: unknown }> = P & {
  readonly from: NonNullable<P['from']>;
  readonly to: NonNullable<P['to']>;
};

export function isKept<P extends { readonly from: unknown; readonly to: unknown }>(pair: P): pair is Kept<P> {
  return pair.from !== undefined && pair.to !== undefined;
}

/** Whether a foreign key can rely on it. */
export function isKeyOn(constraint: ConstraintState | undefined, columns: readonly string[]): boolean {
  const isKey =
    constraint?.kind === 'index'
      ? constraint.unique
      : constraint?.kind === 'primary key' || constraint?.kind === 'unique constraint';
  return isKey && sameSet(constraint!.columns, columns);
}

/** What the differences of one direction draw after them: all that must make way, and be made again. */
export class Impact {
  /** The tables that are on both sides. */
  readonly kept: readonly Kept<TablePair>[];
  /** The columns that get `setType`. */
  readonly retyped = new Set<ColumnPair>();
  /** The generated columns that are dropped and added again. */
  readonly recomputed = new Set<ColumnPair>();
  /** The generated columns that become plain ones by way of a copy. */
  readonly copied = new Set<ColumnPair>();
  /** The constraints and indexes that are dropped and added again. */
  readonly remade = new Set<ConstraintPair>();
  readonly #bySide: Readonly<Record<'from' | 'to', ReadonlyMap<string, TablePair>>>;

  /** `replacedTypes` are the enum types that are made anew. */
  constructor(
    private readonly context: DiffContext,
    readonly tables: readonly TablePair[],
    private readonly replacedTypes: ReadonlySet<string>,
  ) {
    const keyed = (side: 'from' | 'to'): Map<string, TablePair> =>
      new Map(tables.flatMap((pair) => (pair[side] ? [[tableKey(context.dialect, pair[side]), pair]] : [])));
    this.#bySide = { from: keyed('from'), to: keyed('to') };
    this.kept = tables.filter(isKept);
    for (const table of this.kept) this.#findColumns(table);
    // Whether a foreign key must make way depends on the keys of its target.
    for (const ofForeignKeys of [false, true]) {
      for (const table of this.kept) {
        const own = table.constraints
          .filter(isKept)
          .filter(({ from }) => (from.kind === 'foreign key') === ofForeignKeys);
        for (const pair of own) if (this.#mustRemake(table, pair)) this.remade.add(pair);
      }
    }
  }

  tableOf(side: 'from' | 'to', name: RelationName): TablePair | undefined {
    return this.#bySide[side].get(tableKey(this.context.dialect, name));
  }

  /** The pairs of the columns that have these names on one side. */
  columnsOf(table: TablePair, side: 'from' | 'to', names: readonly string[]): ColumnPair[] {
    const keys = names.map((name) => nameKey(this.context.dialect, name));
    return table.columns.filter(
      (pair) => pair[side] && keys.includes(nameKey(this.context.dialect, pair[side].name)),
    );
  }

  /** Whether a column of the first side is not there all the time. */
  leaves(pair: ColumnPair): boolean {
    return !pair.to || this.recomputed.has(pair) || this.copied.has(pair);
  }

  moves(pair: ColumnPair): boolean {
    return this.leaves(pair) || this.retyped.has(pair);
  }

  drops(pair: ConstraintPair): boolean {
    return pair.from !== undefined && (!pair.to || this.remade.has(pair));
  }

  adds(pair: ConstraintPair): boolean {
    return pair.to !== undefined && (!pair.from || this.remade.has(pair));
  }

  /** Whether the columns or the key that a foreign key of the first side refers to are changed under it. */
  losesTarget({ target, targetColumns }: Pick<ForeignKeyState, 'target' | 'targetColumns'>): boolean {
    const table = this.tableOf('from', target);
    if (!table?.to) return false;
    return (
      this.columnsOf(table, 'from', targetColumns).some(
        (column) => this.moves(column) || this.renumbers(column),
      ) || table.constraints.some((key) => this.drops(key) && isKeyOn(key.from, targetColumns))
    );
  }

  /** Whether a column starts or stops numbering rows, where no foreign key may be on it meanwhile. */
  renumbers({ changes }: ColumnPair): boolean {
    return changes.includes('autoIncrement') && this.context.part.autoIncrement?.needsKey === true;
  }

  #findColumns(table: Kept<TablePair>): void {
    const { part, dialect } = this.context;
    const columns = table.columns.filter(isKept);
    for (const pair of columns) {
      const { from, to, changes } = pair;
      // Only one spelling of the type can be the row number.
      const respelled =
        changes.includes('autoIncrement') && part.autoIncrementKeySql && from.sqlType !== to.sqlType;
      const isChanged = changes.some(
        (change) => change === 'type' || change === 'form' || change === 'collation',
      );
      const isRetyped = isChanged || respelled || this.replacedTypes.has(from.enumType?.name ?? '');
      if (to.generated && (isRetyped || changes.includes('generated'))) this.recomputed.add(pair);
      else if (isRetyped) this.retyped.add(pair);
      if (from.generated && !to.generated && !(from.generated.stored && part.dropExpressionSql))
        this.copied.add(pair);
    }
    const readsMoved = ({ generated }: ColumnState): boolean => {
      const read = columnsIn(dialect, [generated?.expression], table.from.columns).map(({ name }) => name);
      return this.columnsOf(table, 'from', read).some((source) => this.moves(source));
    };
    for (;;) {
      const next = columns.find(
        (pair) => pair.to.generated && !this.recomputed.has(pair) && readsMoved(pair.from),
      );
      if (!next) return;
      this.recomputed.add(next);
    }
  }

  #mustRemake(table: Kept<TablePair>, { from, changes }: Kept<ConstraintPair>): boolean {
    const { part } = this.context;
    const columns = this.columnsOf(table, 'from', from.columns);
    if (changes.includes('definition') || columns.some((column) => this.leaves(column))) return true;
    if (changes.includes('name') && from.kind !== 'index' && !part.renameConstraintSql) return true;
    if (from.kind === 'primary key' && part.autoIncrementKeySql)
      return columns.some((column) => column.changes.includes('autoIncrement'));
    if (
      from.kind === 'foreign key' &&
      (this.losesTarget(from) || columns.some((column) => this.renumbers(column)))
    )
      return true;
    return dependsOnTypes(from) && columns.some((column) => this.retyped.has(column));
  }
}

/** The database itself carries plain keys and indexes over to another type. */
function dependsOnTypes(constraint: ConstraintState): boolean {
  if (constraint.kind !== 'index')
    return constraint.kind !== 'primary key' && constraint.kind !== 'unique constraint';
  const { where, method, terms } = constraint;
  return (
    where !== null ||
    method !== null ||
    terms.some((term) => term.expression ?? term.operatorClass ?? term.collation)
  );
}

/** Whether `t.id()` or its like states this column, and with it the table's primary key. */
export function isIdColumn(table: TableState, { name, autoIncrement }: ColumnState): boolean {
  const key = primaryKeyOf(table);
  return (
    (autoIncrement === 'identity' || autoIncrement === 'autoincrement') && key.length === 1 && key[0] === name
  );
}
