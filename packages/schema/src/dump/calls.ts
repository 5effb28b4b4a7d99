import type { ForeignKeyInfo, TableInfo } from '../introspection/types.js';
import type { DumpContext, DumpStatements, DumpStep } from '../part/dump-part.js';
import { referenceArguments } from './constraint-source.js';
import { keyOf } from './context.js';
import { call, list, literal, object, template } from './literals.js';
import type { NamedTable } from './naming.js';

/** Lines of a dump's `up`, and those of its `down`. Both are source text. */
export type Calls = Required<DumpStatements>;

/** The calls for all steps. Tables that follow each other in `down` go in one call, which minds their foreign keys. */
export function callsOf(dump: DumpContext, steps: readonly DumpStep[], tables: readonly NamedTable[]): Calls {
  const named = new Map(tables.map((table) => [keyOf(table.info), table]));
  const up: string[] = [];
  const undone: (string | string[])[] = [];
  for (const step of steps) {
    if ('table' in step) {
      const { variable, info } = named.get(keyOf(step.table))!;
      const { unlogged, strict, withoutRowid } = info.options;
      const nullableKey = info.columns.some((column) => column.primaryKey && column.nullable);
      up.push(
        `await ${call('db.createTable', variable, object({ unlogged, strict, withoutRowid, nullableKey }))};`,
      );
      const last = undone.at(-1);
      if (Array.isArray(last)) last.push(variable);
      else undone.push([variable]);
    } else if ('view' in step) {
      const calls = viewCalls(dump, step.view);
      up.push(...calls.up);
      undone.push(...calls.down);
    } else {
      if ('up' in step) for (const text of step.up) up.push(runSource(text));
      else up.push(...keyCalls(dump, named.get(keyOf(step.foreignKey.table))!, step.foreignKey));
      undone.push(...(step.down ?? []).map(runSource).reverse());
    }
  }
  const down = undone.map((item) =>
    Array.isArray(item) ? `await db.dropTable(${list(item.reverse())});` : item,
  );
  return { up, down: down.reverse() };
}

function runSource(text: string): string {
  return `await db.run(${template(text)});`;
}

/** None for a key whose target is not in the dump. */
function keyCalls(dump: DumpContext, table: NamedTable, foreignKey: ForeignKeyInfo): string[] {
  return table.references
    .filter(({ key }) => key === foreignKey)
    .map((reference) => {
      const columns = list(reference.properties.map(literal));
      const add = call('a.addForeignKey', columns, ...referenceArguments(dump, table, reference));
      return `await db.alterTable(${table.variable}, (a) => ${add});`;
    });
}

function viewCalls(dump: DumpContext, view: TableInfo): Calls {
  const schema = dump.schemaOf(view);
  const name =
    schema === undefined ? literal(view.name) : object({ schema: literal(schema), name: literal(view.name) });
  const materialized = view.kind === 'materialized view';
  const { checkOption } = view.options;
  const options = object({
    materialized,
    checkOption: checkOption && literal(checkOption),
    columns: !dump.part.namesInViewQuery && list(view.columns.map((column) => literal(column.name))),
  });
  const indexes = view.indexes.filter(({ valid }) => valid).map(({ definition }) => definition);
  return {
    up: [
      `await ${call('db.createView', name, template(view.query!.trim()), options)};`,
      ...indexes.map(runSource),
    ],
    down: [`await ${call('db.dropView', name, object({ materialized }))};`],
  };
}
