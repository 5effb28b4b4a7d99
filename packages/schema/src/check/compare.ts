import type { RelationName } from '../operations/operation.js';
import { compareColumns, primaryKeyOf } from './compare-columns.js';
import { compareConstraints, type ConstraintComparison, isRepeatedKey } from './compare-constraints.js';
import type { CheckContext } from './context.js';
import { Meanings } from './meanings.js';
import { nameKey, tableKey, withRenamedColumns } from './names.js';
import { changesOf, type ColumnPair, type TablePair } from './pairs.js';
import type { Schemas } from './read-schemas.js';
import type { ColumnState, TableState } from './state.js';

/** The new names of tables and columns of the database. */
export type Renames = ReadonlyMap<TableState | ColumnState, string>;

/** The objects of the database and of the definitions that have one name, and those that have no partner. */
export function byName<State>(
  live: readonly State[],
  defined: readonly State[],
  keyOf: (state: State, name?: string) => string,
  renames: ReadonlyMap<unknown, string>,
): { readonly from: State | undefined; readonly to: State | undefined }[] {
  const open = new Map(live.map((from) => [keyOf(from, renames.get(from)), from]));
  const pairs = defined.map((to) => ({ from: open.get(keyOf(to)), to }));
  const kept = new Set(pairs.map(({ from }) => from));
  return [...pairs, ...live.filter((from) => !kept.has(from)).map((from) => ({ from, to: undefined }))];
}

export function pairTables(
  { context, live, defined }: Schemas,
  renames: Renames,
): Pick<TablePair, 'from' | 'to'>[] {
  const keyOf = (table: TableState, name = table.name): string =>
    tableKey(context.dialect, { schema: table.schema, name });
  return byName(live, defined, keyOf, renames);
}

export function pairColumns(
  { dialect }: CheckContext,
  from: TableState | undefined,
  to: TableState | undefined,
  renames: Renames,
): Pick<ColumnPair, 'from' | 'to'>[] {
  const keyOf = (column: ColumnState, name = column.name): string => nameKey(dialect, name);
  return byName(from?.columns ?? [], to?.columns ?? [], keyOf, renames);
}

/** Whether it is a view, a partition or the like, of which a definition states only the columns that it reads. */
export function isReadOnly({ info }: TableState): boolean {
  return info !== undefined && (info.kind !== 'table' || info.partitionOf !== null);
}

/** Every table of either side, from the database to the definitions. */
export async function compare(schemas: Schemas, renames: Renames): Promise<TablePair[]> {
  const { context } = schemas;
  const tables = pairTables(schemas, renames);
  const sampled = new Map<ColumnState, ColumnState>();
  for (const { from, to } of context.part.withStoredForm ? tables : []) {
    for (const column of from && !isReadOnly(from) ? pairColumns(context, from, to, renames) : []) {
      if (!column.from) continue;
      sampled.set(
        column.from,
        await context.part.withStoredForm!(column.from, column.to, from!.info!, context.db),
      );
    }
  }
  const comparer = new Comparer(schemas, renames, sampled);
  for (const { from, to } of tables) comparer.compare(from, to);
  await comparer.meanings.resolve();
  return tables.map(({ from, to }) => comparer.compare(from, to));
}

class Comparer {
  readonly meanings: Meanings;
  readonly #context: CheckContext;
  readonly #live: ReadonlyMap<string, TableState>;
  /** The tables that are defined, or in a schema that was read. */
  readonly #known: ReadonlySet<string>;

  constructor(
    { context, live }: Schemas,
    private readonly renames: Renames,
    private readonly sampled: ReadonlyMap<ColumnState, ColumnState>,
  ) {
    const { dump } = context;
    this.#context = context;
    this.meanings = new Meanings(context);
    this.#live = new Map(live.map((table) => [this.#key(table), table]));
    const read = dump.tables.map((table) => this.#key({ schema: dump.schemaOf(table), name: table.name }));
    this.#known = new Set([...this.#live.keys(), ...read]);
  }

  compare(from: TableState | undefined, to: TableState | undefined): TablePair {
    const paired = pairColumns(this.#context, from, to, this.renames);
    const withForm = (column: ColumnState): ColumnState => this.sampled.get(column) ?? column;
    const alone = (column: Pick<ColumnPair, 'from' | 'to'>): ColumnPair => ({
      from: column.from && withForm(column.from),
      to:
        column.to && to && primaryKeyOf(to).includes(column.to.name)
          ? { ...column.to, nullable: false }
          : column.to,
      changes: [],
    });
    if (from && to && isReadOnly(from))
      return {
        from,
        to,
        changes: [],
        columns: paired.filter((column) => !column.from).map(alone),
        constraints: [],
      };
    if (!from || !to) {
      const stated = new Set(to?.constraints);
      const constraints = [
        ...(from?.constraints ?? []).map((constraint) => ({ from: constraint, to: undefined, changes: [] })),
        ...[...stated]
          .filter((constraint) => !isRepeatedKey(to!, constraint, stated))
          .map((constraint) => ({ from: undefined, to: constraint, changes: [] })),
      ];
      return { from, to, changes: [], columns: paired.map(alone), constraints };
    }
    const table = this.#comparison(from, to, paired);
    const { storedComment } = this.#context;
    const comment = !!storedComment && (from.comment && storedComment(from.comment)) !== to.comment;
    return {
      from,
      to,
      changes: changesOf({ name: this.renames.has(from), comment }),
      columns: paired.map((column) =>
        column.from && column.to ? compareColumns(table, withForm(column.from), column.to) : alone(column),
      ),
      constraints: compareConstraints(table),
    };
  }

  #comparison(
    from: TableState,
    to: TableState,
    paired: readonly Pick<ColumnPair, 'from' | 'to'>[],
  ): ConstraintComparison {
    const context = this.#context;
    const { dialect } = context;
    const names = this.#newNames(from);
    // Expressions are read over the types that the database has, which gave its own their present spelling.
    const row = paired.map((column) => ({
      ...(column.from ?? column.to!),
      name: (column.to ?? column.from!).name,
    }));
    return {
      ...this.meanings.of(from, to.name, row),
      context,
      from,
      to,
      renamedColumn: (name) => names.get(nameKey(dialect, name)) ?? name,
      renamedExpression: (expression) => withRenamedColumns(dialect, expression, names),
      canState: ({ target }) => this.#known.has(this.#key(target)),
      sameTarget: (live, defined, order) => {
        const table = this.#live.get(this.#key(live.target));
        const name = (table && this.renames.get(table)) ?? live.target.name;
        const renamed = table && this.#newNames(table);
        const columns = live.targetColumns.map((column) => renamed?.get(nameKey(dialect, column)) ?? column);
        return (
          this.#key({ schema: live.target.schema, name }) === this.#key(defined.target) &&
          columns.every(
            (column, i) =>
              nameKey(dialect, column) === nameKey(dialect, defined.targetColumns[order[i]!] ?? ''),
          )
        );
      },
    };
  }

  #newNames({ columns }: TableState): Map<string, string> {
    const renamed = columns.filter((column) => this.renames.has(column));
    return new Map(
      renamed.map((column) => [nameKey(this.#context.dialect, column.name), this.renames.get(column)!]),
    );
  }

  #key(table: RelationName): string {
    return tableKey(this.#context.dialect, table);
  }
}
