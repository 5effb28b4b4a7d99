import type { DumpContext, DumpStatements } from '../part/dump-part.js';
import { referenceArguments } from './constraint-source.js';
import { inDependencyOrder, isView } from './context.js';
import { call, list, literal, object, template } from './literals.js';
import type { NamedTable, Reference } from './naming.js';

/** Lines of a dump's `up`, and those of its `down` that undo them. Both are source text. */
export type Calls = Required<DumpStatements>;

export function sqlCalls(statements: readonly DumpStatements[] = []): Calls[] {
  return statements.map(({ up, down = [] }) => ({ up: up.map(runSource), down: down.map(runSource) }));
}

function runSource(text: string): string {
  return `await db.run(${template(text)});`;
}

/** The foreign keys that must wait until all tables are there. */
export function lateReferences({ part }: DumpContext, tables: readonly NamedTable[]): Set<Reference> {
  const position = new Map(tables.map(({ variable }, i) => [variable, i]));
  const late = tables.flatMap((table, i) =>
    table.references.filter(({ target }) => position.get(target.variable)! > i),
  );
  return new Set(part.forwardReferences ? [] : late);
}

/** A table without columns is left to the database's own statements. */
export function tableCalls(
  dump: DumpContext,
  tables: readonly NamedTable[],
  late: ReadonlySet<Reference>,
): Calls {
  const creations = tables
    .filter(({ info }) => info.columns.length > 0)
    .map(({ variable, info }) => {
      const { unlogged, strict, withoutRowid } = info.options;
      return `await ${call('db.createTable', variable, object({ unlogged, strict, withoutRowid }))};`;
    });
  const keys = tables.flatMap((table) =>
    table.references
      .filter((reference) => late.has(reference))
      .map((reference) => {
        const columns = list(reference.properties.map(literal));
        const add = call('a.addForeignKey', columns, ...referenceArguments(dump, table, reference));
        return `await db.alterTable(${table.variable}, (a) => ${add});`;
      }),
  );
  const variables = tables.map(({ variable }) => variable).reverse();
  return {
    up: [...creations, ...keys],
    down: tables.length > 0 ? [`await db.dropTable(${list(variables)});`] : [],
  };
}

export function viewCalls(dump: DumpContext): Calls[] {
  return inDependencyOrder(dump.tables.filter(isView), (view) => view.dependsOn).map((view) => {
    const schema = dump.schemaOf(view);
    const name =
      schema === undefined
        ? literal(view.name)
        : object({ schema: literal(schema), name: literal(view.name) });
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
  });
}
