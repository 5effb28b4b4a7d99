import { UsageError } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';
import { labelOf, tableKey } from '../check/names.js';
import type { TablePair } from '../check/pairs.js';
import { schemaPartOf } from '../part/lookup.js';
import type { DiffContext } from './context.js';
import { isKept } from './impact.js';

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
  for (const { from, to, constraints } of tables) {
    const dropped = constraints.flatMap((pair) =>
      !pair.to || pair.changes.includes('definition') ? (pair.from?.name ?? []) : [],
    );
    if (!from || (to && dropped.length === 0)) continue;
    const { others = [] } = dump.schemas.find(({ name }) => name === from.info!.schema) ?? {};
    for (const { kind, name, table } of others) {
      const isLost =
        (!to && table === from.name) ||
        (dropped.includes(name) && kind !== 'NOT VALID' && kind !== 'deferrable key');
      if (isLost) warnings.add(`down does not bring this back to ${labelOf(from)} (${kind}): ${name}.`);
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
