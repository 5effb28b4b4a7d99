import type { TableInfo } from '../introspection/types.js';
import type { DumpContext, DumpedObjects, DumpPlan, DumpScope } from '../part/dump-part.js';
import { keyNumbering } from './column-source.js';
import { inDependencyOrder, isView, keyOf } from './context.js';
import { leftOutByKind } from './warnings.js';

/** The plan for a database that has none of its own: tables, then views, with its other objects round them. */
export async function standardPlan(whole: DumpContext, scope: DumpScope): Promise<DumpPlan> {
  const dump = scope.tables ? narrowed(whole, scope.tables) : whole;
  const plain = dump.tables.filter(({ kind, partitionOf }) => kind === 'table' && !partitionOf);
  const tables = inDependencyOrder(plain, ({ foreignKeys }) => foreignKeys.map(({ target }) => target));
  const places = new Map(tables.map((table, i) => [keyOf(table), i]));
  const late = (dump.part.forwardReferences ? [] : tables).flatMap(({ foreignKeys }, i) =>
    foreignKeys.filter(({ target }) => (places.get(keyOf(target)) ?? i) > i),
  );
  const all = inDependencyOrder(dump.tables.filter(isView), (view) => view.dependsOn);
  const views = all.filter(({ query }) => query !== null);
  const hidden = all.filter(({ query }) => query === null);
  dump.warnings.push(
    ...leftOutByKind(
      hidden.map((view) => ({ kind: 'view whose query this user may not see', label: dump.label(view) })),
    ),
  );
  const objects = (await dump.part.objects?.(tables, dump)) ?? {};
  dump.warnings.push(...omissions(dump, objects));
  return {
    steps: [
      ...(objects.beforeTables ?? []),
      ...tables.map((table) => ({ table: objects.definable?.(table) ?? table })),
      ...late.map((foreignKey) => ({ foreignKey })),
      ...(objects.beforeViews ?? []),
      ...views.map((view) => ({ view })),
      ...(objects.last ?? []),
    ],
    numbering: objects.numbering,
  };
}

/** The context with only some tables and views, and what those views read. */
function narrowed(dump: DumpContext, chosen: readonly TableInfo[]): DumpContext {
  const byKey = new Map(dump.tables.map((table) => [keyOf(table), table]));
  const keys = new Set(chosen.map(keyOf));
  for (const key of keys) for (const read of byKey.get(key)?.dependsOn ?? []) keys.add(keyOf(read));
  const schemas = dump.schemas.map((schema) => ({
    ...schema,
    tables: schema.tables.filter((table) => keys.has(keyOf(table))),
    others: schema.others.filter(({ table, name }) =>
      keys.has(keyOf({ schema: schema.name, name: table ?? name })),
    ),
  }));
  return { ...dump, schemas, tables: schemas.flatMap(({ tables }) => tables) };
}

/** One sentence for each kind of thing that the dump cannot express. */
function omissions(dump: DumpContext, objects: DumpedObjects): string[] {
  const things = dump.schemas.flatMap(({ name: schema, others, tables }) => {
    const invalid = tables.flatMap((table) =>
      table.indexes
        .filter(({ valid }) => !valid)
        .map(({ name }) => ({ kind: 'invalid index', name, table: table.name })),
    );
    const unnumbered = (objects.numbering ? [] : tables).flatMap((table) =>
      table.columns
        .filter((column) => column.autoIncrement !== null && keyNumbering(table, column) === 'none')
        .map(({ name }) => ({ kind: 'auto-increment', name, table: table.name })),
    );
    return [...others, ...invalid, ...unnumbered].flatMap((other) => {
      const { kind, name, table } = other;
      const ofHistory = table !== null && !tables.some((known) => known.name === table);
      if (objects.covers?.(other, schema) || ofHistory) return [];
      const label = dump.label({ schema, name: table ?? name });
      return { kind, label: table === null || table === name ? label : `${name} on ${label}` };
    });
  });
  return leftOutByKind(things);
}
