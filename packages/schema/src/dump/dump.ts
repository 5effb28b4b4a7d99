import type { AnyDatabase } from '@relset/dataset';
import { checkOptions } from '@relset/sql-ast/plugin';
import type { DumpContext, DumpedObjects } from '../part/dump-part.js';
import { keyNumbering } from './column-source.js';
import { inDependencyOrder } from './context.js';
import { indent, visible } from './literals.js';
import { nameTables } from './naming.js';
import { type Calls, lateReferences, sqlCalls, tableCalls, viewCalls } from './relations.js';
import { withPlainConstraints } from './special-constraints.js';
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
  return await survey(database, options, async (dump) => {
    const plain = dump.tables.filter(({ kind, partitionOf }) => kind === 'table' && !partitionOf);
    const ordered = inDependencyOrder(plain, ({ foreignKeys }) => foreignKeys.map(({ target }) => target));
    const whole = nameTables(dump, ordered, { variables: ['a', 'db', 'down', 'up'] });
    const tables = whole.map(withPlainConstraints);
    const late = lateReferences(dump, tables);
    // A foreign key that is no reference has no target in the dump, and a warning says so.
    const created = whole.map(({ info, references }) => ({
      ...info,
      foreignKeys: references.map(({ key }) => key),
    }));
    const objects = (await dump.part.objects?.(created, dump)) ?? {};
    const definitions = tables.flatMap((table) => [
      '',
      ...tableSource(dump, table, {
        forApplication: false,
        references: table.references.filter((reference) => !late.has(reference)),
        numbering: (column) => objects.numbering?.(column) ?? keyNumbering(table.info, column),
      }),
    ]);
    const calls = [
      ...sqlCalls(objects.beforeTables),
      tableCalls(dump, tables, late),
      ...sqlCalls(objects.beforeViews),
      ...viewCalls(dump),
      ...sqlCalls(objects.last),
    ];
    const warnings = [...dump.warnings, ...omissions(dump, objects)].map(visible);
    const body = [...definitions, ...functions(calls)];
    const lines = [
      `// The schema of a ${dump.dialect.title} database, as a migration.`,
      ...warnings.map((warning) => `// Warning: ${warning}`),
      "import type { MigrationDatabase } from '@relset/schema';",
      ...builderImport(body),
      ...body,
    ];
    return { source: `${lines.join('\n')}\n`, warnings };
  });
}

function functions(calls: readonly Calls[]): string[] {
  const bodies = { up: calls.flatMap(({ up }) => up), down: calls.toReversed().flatMap(({ down }) => down) };
  return Object.entries(bodies).flatMap(([name, statements]) => [
    '',
    `export async function ${name}(db: MigrationDatabase): Promise<void> {`,
    ...indent(statements),
    '}',
  ]);
}

/** One sentence for each kind of thing that the dump cannot express. */
function omissions(dump: DumpContext, objects: DumpedObjects): string[] {
  const byKind = new Map<string, string[]>();
  for (const { name: schema, others, tables } of dump.schemas) {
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
    for (const other of [...others, ...invalid, ...unnumbered]) {
      const { kind, name, table } = other;
      const ofHistory = table !== null && !tables.some((known) => known.name === table);
      if (objects.covers?.(other, schema) || ofHistory) continue;
      const label = dump.label({ schema, name: table ?? name });
      if (!byKind.has(kind)) byKind.set(kind, []);
      byKind.get(kind)!.push(table === null || table === name ? label : `${name} on ${label}`);
    }
  }
  return [...byKind].map(([kind, names]) => `Left out (${kind}): ${names.join(', ')}.`);
}
