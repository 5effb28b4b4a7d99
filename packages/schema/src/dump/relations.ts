import { constraintsOf } from '../introspection/constraints.js';
import type { TableInfo } from '../introspection/types.js';
import { type Catalogue, inDependencyOrder, isView } from './catalogue.js';
import { referenceArguments } from './constraint-source.js';
import { call, list, literal, object, template } from './literals.js';
import type { NamedTable, Reference } from './naming.js';
import { commentOn, sqlStep, type Step } from './steps.js';

/** The foreign keys that must wait until all tables are there. Only PostgreSQL needs a target to exist. */
export function lateReferences({ dialect }: Catalogue, tables: readonly NamedTable[]): Set<Reference> {
  const position = new Map(tables.map(({ variable }, i) => [variable, i]));
  const late = tables.flatMap((table, i) =>
    table.references.filter(({ target }) => position.get(target.variable)! > i),
  );
  return new Set(dialect.name === 'postgres' ? late : []);
}

export function tableStep(
  catalogue: Catalogue,
  tables: readonly NamedTable[],
  late: ReadonlySet<Reference>,
): Step {
  const creations = tables.map(({ variable, info }) => {
    const { unlogged, strict, withoutRowid } = info.options;
    // PostgreSQL allows a table without columns, which createTable takes for a mistake.
    if (info.columns.length === 0)
      return sqlStep([`create ${unlogged ? 'unlogged ' : ''}table ${catalogue.quote(info)} ()`]).up[0]!;
    return `await ${call('db.createTable', variable, object({ unlogged, strict, withoutRowid }))};`;
  });
  const keys = tables.flatMap((table) =>
    table.references
      .filter((reference) => late.has(reference))
      .map((reference) => {
        const columns = list(reference.properties.map(literal));
        const add = call('a.addForeignKey', columns, ...referenceArguments(catalogue, table, reference));
        return `await db.alterTable(${table.variable}, (a) => ${add});`;
      }),
  );
  const variables = tables.map(({ variable }) => variable).reverse();
  return {
    up: [...creations, ...keys],
    down: tables.length > 0 ? [`await db.dropTable(${list(variables)});`] : [],
  };
}

export function viewSteps(catalogue: Catalogue): Step[] {
  return inDependencyOrder(catalogue.tables.filter(isView), (view) => view.dependsOn).map((view) => {
    const schema = catalogue.schemaOf(view);
    const name =
      schema === undefined
        ? literal(view.name)
        : object({ schema: literal(schema), name: literal(view.name) });
    const materialized = view.kind === 'materialized view';
    const { checkOption } = view.options;
    const options = object({
      materialized,
      checkOption: checkOption && literal(checkOption),
      // PostgreSQL writes the names into the query.
      columns:
        catalogue.dialect.name === 'sqlite' && list(view.columns.map((column) => literal(column.name))),
    });
    const indexes = view.indexes.filter(({ valid }) => valid).map(({ definition }) => definition);
    return {
      up: [
        `await ${call('db.createView', name, template(view.query!.trim()), options)};`,
        ...sqlStep(indexes).up,
      ],
      down: [`await ${call('db.dropView', name, object({ materialized }))};`],
    };
  });
}

export function commentStep(catalogue: Catalogue, table: TableInfo): Step {
  const { quote } = catalogue;
  return sqlStep([
    ...commentOn(catalogue, `${table.kind} ${quote(table)}`, table.comment),
    ...table.columns.flatMap(({ name, comment }) =>
      commentOn(catalogue, `column ${quote(table)}.${quote(name)}`, comment),
    ),
    ...constraintsOf(table).flatMap(({ name, comment }) =>
      name === null ? [] : commentOn(catalogue, `constraint ${quote(name)} on ${quote(table)}`, comment),
    ),
    ...table.indexes.flatMap(({ name, valid, comment }) =>
      valid ? commentOn(catalogue, `index ${quote({ schema: table.schema, name })}`, comment) : [],
    ),
  ]);
}
