import { capitalized, docComment, type NamedTable, Namespace, stringLiteral } from '@relset/schema/internal';
import { type Link, linksOf, singular } from './links.js';
import { GLOBAL_CLASSES, MODEL_IMPORTS, MODEL_MEMBERS } from './reserved.js';

/** Model classes as lines of source, with the imports that they need of packages and of the application. */
export interface ModelSource {
  readonly packages: readonly string[];
  readonly local: readonly string[];
  readonly body: readonly string[];
}

/** One class for each table. `dbModule` is the import path of the module that exports `db`. */
export function modelSource(tables: readonly NamedTable[], dbModule: string): ModelSource {
  if (tables.length === 0) return { packages: [], local: [], body: [] };
  const classes = classNames(tables);
  const links = linksOf(tables);
  const kinds = [...new Set(links.map(({ kind }) => kind))].sort();
  return {
    packages: [
      ...(links.length > 0
        ? [`import { associations, ${kinds.join(', ')} } from '@relset/associations';`]
        : []),
      "import { model } from '@relset/model';",
    ],
    local: [`import { db } from ${stringLiteral(dbModule)};`],
    body: tables.flatMap((table) => [
      '',
      ...docComment(table.info.comment),
      ...classSource(
        table,
        links.filter(({ owner }) => owner === table),
        classes,
      ),
    ]),
  };
}

/** The name of each table's class. */
export function classNames(tables: readonly NamedTable[]): Map<NamedTable, string> {
  // A script without capitals gives a class the name of its table's variable.
  const variables = tables.map(({ variable }) => variable);
  const scope = Namespace.ofModule('Model', [...MODEL_IMPORTS, ...GLOBAL_CLASSES, ...variables]);
  return new Map(tables.map((table) => [table, scope.claim(capitalized(singular(table.variable)))]));
}

function classSource(
  table: NamedTable,
  links: readonly Link[],
  classes: ReadonlyMap<NamedTable, string>,
): string[] {
  const start = `export class ${classes.get(table)} extends model(db, ${table.variable})`;
  if (links.length === 0) return [`${start} {}`];
  const taken = [...MODEL_MEMBERS, ...Object.getOwnPropertyNames(Object.prototype), 'then'];
  const members = new Namespace('Link', [...taken, ...table.properties.values()]);
  return [
    `${start}.use(associations()) {`,
    '  get associations() {',
    '    return {',
    ...links.map(
      (link) =>
        `      ${members.claim(link.name)}: ${link.kind}(${classes.get(link.target)}, { ${optionsOf(link)} }),`,
    ),
    '    };',
    '  }',
    '}',
  ];
}

function optionsOf({ through, keys }: Link): string {
  const options = Object.entries(keys).flatMap(([option, properties]) => {
    if (!properties) return [];
    const names = properties.map(stringLiteral).join(', ');
    return [`${option}: ${properties.length === 1 ? names : `[${names}]`}`];
  });
  return [...(through ? [`through: ${through.variable}`] : []), ...options].join(', ');
}
