import type { AnyDatabase } from '@relset/dataset';
import { checkOptions } from '@relset/sql-ast/plugin';
import { type Catalogue, inDependencyOrder, isView } from './catalogue.js';
import { indent, visible } from './literals.js';
import { nameTables } from './naming.js';
import { type Objects, objectsOf } from './objects.js';
import { commentStep, lateReferences, tableStep, viewSteps } from './relations.js';
import { withPlainConstraints } from './special-constraints.js';
import type { Step } from './steps.js';
import { type DumpOptions, survey } from './survey.js';
import { builderImport, tableSource } from './table-source.js';

/** A schema as a migration. */
export interface Dump {
  /** The text of a TypeScript file with `up` and `down`. */
  readonly source: string;
  /** What the migration leaves out, one sentence each. They are in its first lines too. */
  readonly warnings: readonly string[];
}

/** Writes the schema of a database as a migration that creates it in an empty one of the same kind. */
export async function dumpSchema(database: AnyDatabase, options: DumpOptions = {}): Promise<Dump> {
  checkOptions('dumpSchema()', options, ['schemas', 'table']);
  return await survey(database, options, async (catalogue, db) => {
    const plain = catalogue.tables.filter(({ kind, partitionOf }) => kind === 'table' && !partitionOf);
    const ordered = inDependencyOrder(plain, ({ foreignKeys }) => foreignKeys.map(({ target }) => target));
    const whole = nameTables(catalogue, ordered, { variables: ['a', 'db', 'down', 'up'] });
    const tables = whole.map(withPlainConstraints);
    const late = lateReferences(catalogue, tables);
    const objects = await objectsOf(db, catalogue, whole);
    const definitions = tables.flatMap((table) => [
      '',
      ...tableSource(catalogue, table, {
        forApplication: false,
        references: table.references.filter((reference) => !late.has(reference)),
        numbering: objects.numbering,
      }),
    ]);
    const steps = [
      ...objects.beforeTables,
      tableStep(catalogue, tables, late),
      ...objects.beforeViews,
      ...viewSteps(catalogue),
      ...objects.last,
      ...[...tables.map(({ info }) => info), ...catalogue.tables.filter(isView)].map((table) =>
        commentStep(catalogue, table),
      ),
    ];
    const warnings = [...catalogue.warnings, ...omissions(catalogue, objects)].map(visible);
    const body = [...definitions, ...functions(steps)];
    const lines = [
      `// The schema of a ${catalogue.dialect.title} database, as a migration.`,
      ...warnings.map((warning) => `// Warning: ${warning}`),
      "import type { MigrationDatabase } from '@relset/schema';",
      ...builderImport(body),
      ...body,
    ];
    return { source: `${lines.join('\n')}\n`, warnings };
  });
}

function functions(steps: readonly Step[]): string[] {
  const bodies = { up: steps.flatMap(({ up }) => up), down: steps.toReversed().flatMap(({ down }) => down) };
  return Object.entries(bodies).flatMap(([name, statements]) => [
    '',
    `export async function ${name}(db: MigrationDatabase): Promise<void> {`,
    ...indent(statements),
    '}',
  ]);
}

/** One sentence for each kind of thing that the dump cannot express. */
function omissions(catalogue: Catalogue, objects: Objects): string[] {
  const byKind = new Map<string, string[]>();
  for (const { name: schema, others, tables } of catalogue.schemas) {
    const invalid = tables.flatMap((table) =>
      table.indexes
        .filter(({ valid }) => !valid)
        .map(({ name }) => ({ kind: 'invalid index', name, table: table.name })),
    );
    for (const other of [...others, ...invalid]) {
      const { kind, name, table } = other;
      const ofHistory = table !== null && !tables.some((known) => known.name === table);
      if (objects.covers(other, schema) || ofHistory) continue;
      const label = catalogue.label({ schema, name: table ?? name });
      if (!byKind.has(kind)) byKind.set(kind, []);
      byKind.get(kind)!.push(table === null || table === name ? label : `${name} on ${label}`);
    }
  }
  return [...byKind].map(([kind, names]) => `Left out (${kind}): ${names.join(', ')}.`);
}
