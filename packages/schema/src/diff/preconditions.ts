import { UsageError } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';
import { labelOf, tableKey } from '../check/names.js';
import type { TablePair } from '../check/pairs.js';
import type { TableState } from '../check/state.js';
import type { OtherObjectInfo } from '../introspection/types.js';
import { schemaPartOf } from '../part/lookup.js';
import type { DiffContext } from './context.js';
import { isKept } from './impact.js';
import type { Plan } from './plan.js';

function droppedTables(dialect: Dialect, tables: readonly TablePair[]): Set<string> {
  return new Set(tables.flatMap(({ from, to }) => (to ? [] : tableKey(dialect, from!))));
}

/** Refuses a new foreign key to a table that will not be there, and any to one that is dropped. */
export function checkTargets({ dialect, dump, unmanaged }: DiffContext, tables: readonly TablePair[]): void {
  const staying = [
    ...tables.flatMap(({ to }) => to ?? []),
    ...unmanaged.map((info) => ({ schema: dump.schemaOf(info), name: info.name })),
  ];
  const keys = new Set(staying.map((table) => tableKey(dialect, table)));
  const dropped = droppedTables(dialect, tables);
  for (const table of tables) {
    for (const { from, to } of table.constraints) {
      if (to?.kind !== 'foreign key') continue;
      const key = tableKey(dialect, to.target);
      if (from ? !dropped.has(key) : keys.has(key)) continue;
      throw new UsageError(
        `A foreign key of ${labelOf(table.to!)} refers to ${labelOf(to.target)}, which is not among the definitions. ` +
          'Export it too, or list it in ignoreTables if the database has it.',
      );
    }
  }
}

/** Warns of types that the migration needs and does not create, and of what `down` does not bring back. */
export async function warnOfGaps(context: DiffContext, tables: readonly TablePair[]): Promise<void> {
  const { db, dump, exists, warnings } = context;
  const columns = tables
    .flatMap((table) => table.columns)
    .filter(({ from, changes }) => !from || changes.includes('type'));
  const types = [...new Set(columns.flatMap(({ to }) => (to && !to.enumType ? to.sqlType : [])))];
  const known = exists && types.length > 0 ? await schemaPartOf(db).check!.normalTypes(types, dump) : types;
  for (const type of types.filter((_, i) => known[i] === undefined))
    warnings.add(`The database has no type ${type}. Create it, or its extension, at the start of up.`);

  warnOfOrphans(context, tables);
  for (const { from } of tables.filter(({ to }) => !to))
    for (const other of othersOf(context, from!))
      if (other.table === from!.name) warnings.add(notRestored(from!, other));
  for (const { from: table, columns } of tables.filter(({ from, to }) => from && to)) {
    const dropped = columns.flatMap(({ from, to }) => (to ? [] : from!.name));
    for (const other of othersOf(context, table!))
      if (other.table === table!.name && dropped.includes(other.name))
        warnings.add(notRestored(table!, other));
  }
}

function othersOf({ dump }: DiffContext, table: TableState): readonly OtherObjectInfo[] {
  return dump.schemas.find(({ name }) => name === table.info!.schema)?.others ?? [];
}

function notRestored(table: TableState, { kind, name }: OtherObjectInfo): string {
  return `down does not bring this back to ${labelOf(table)} (${kind}): ${name}.`;
}

/** Warns of each clause that a definition cannot state, such as MATCH FULL, and that goes with its constraint. */
export function warnOfLostClauses({ context, impact }: Plan): void {
  for (const { from: table, constraints } of impact.tables) {
    if (!table) continue;
    for (const { from, to } of constraints.filter((pair) => impact.drops(pair))) {
      // The catalogue calls a key without a name by its columns.
      const isKey = from!.kind === 'primary key' || from!.kind === 'unique constraint';
      const name = from!.name ?? (isKey ? from!.columns.join(', ') : undefined);
      for (const other of othersOf(context, table)) {
        if (other.name !== name || (other.table ?? table.name) !== table.name) continue;
        if (other.kind === 'NOT VALID' || other.kind === 'deferrable key') continue;
        context.warnings.add(
          to
            ? `Both up and down make the ${from!.kind} ${name} of ${labelOf(table)} again without this: ${other.kind}. Add it by hand.`
            : notRestored(table, other),
        );
      }
    }
  }
}

/** Refuses a type that a table which stays cannot give a column. */
export async function checkTypes({ context: { part, db }, impact }: Plan): Promise<void> {
  for (const table of impact.kept) {
    for (const pair of table.columns) {
      const isAdded = !pair.from || impact.recomputed.has(pair);
      if (isAdded || impact.retyped.has(pair))
        await part.checkType?.(table.from.info!, isAdded ? undefined : pair.from, pair.to!, db);
    }
  }
}

/** A dropped table comes back empty, so a key to it comes back only if its columns are all NULL by then. */
function warnOfOrphans({ dialect, warnings }: DiffContext, tables: readonly TablePair[]): void {
  const dropped = droppedTables(dialect, tables);
  for (const table of tables.filter(isKept)) {
    for (const key of table.from.constraints) {
      if (key.kind !== 'foreign key' || !dropped.has(tableKey(dialect, key.target))) continue;
      const returnsAsNull = table.columns.some(
        ({ from, to }) => !to && from!.nullable && from!.default === null && key.columns.includes(from!.name),
      );
      if (!returnsAsNull)
        warnings.add(
          `down brings ${labelOf(key.target)} back empty, and fails if a row of ${labelOf(table.from)} refers to it. Have down insert the rows before it adds the key.`,
        );
    }
  }
}
