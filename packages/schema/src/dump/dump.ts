import type { AnyDatabase } from '@relset/dataset';
import type { TableName } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { type Calls, callsOf } from './calls.js';
import { chosenTables } from './chosen-tables.js';
import { keyNumbering } from './column-source.js';
import { indent, visible } from './literals.js';
import { nameTables } from './naming.js';
import { standardPlan } from './standard-plan.js';
import { isHistory, survey, type SurveyOptions } from './survey.js';
import { builderImport, tableSource } from './table-source.js';

/** Which part of a database to dump. */
export interface DumpOptions extends SurveyOptions {
  /** Only these tables and views, with what they need. A foreign key to another table is left out, with a warning. */
  readonly tables?: readonly TableName[] | undefined;
}

/** A schema as a migration. */
export interface Dump {
  /** The text of a TypeScript file with `up` and `down`. */
  readonly source: string;
  /** What the migration leaves out, one sentence each. They are in its first lines too. */
  readonly warnings: readonly string[];
}

/** Writes the schema of a database as a migration that creates it in an empty one of the same kind. */
export async function dumpSchema(database: AnyDatabase, options: DumpOptions = {}): Promise<Dump> {
  checkOptions('dumpSchema()', options, ['schemas', 'table', 'tables']);
  return await survey(database, options, async (dump) => {
    const { steps, numbering } = await (dump.part.plan ?? standardPlan)(dump, {
      schemas: options.schemas,
      tables: options.tables === undefined ? undefined : chosenTables(dump, options.tables),
      isHistory: (table) => isHistory(table, options.table),
    });
    const created = steps.flatMap((step) => ('table' in step ? [step.table] : []));
    const late = new Set(steps.flatMap((step) => ('foreignKey' in step ? [step.foreignKey] : [])));
    const ofPlan = dump.warnings.splice(0);
    const tables = nameTables(dump, created, { variables: ['a', 'db', 'down', 'up'] });
    const definitions = tables.flatMap((table) => [
      '',
      ...tableSource(dump, table, {
        forApplication: false,
        references: table.references.filter(({ key }) => !late.has(key)),
        numbering: (column) => numbering?.(column) ?? keyNumbering(table.info, column),
      }),
    ]);
    const body = [...definitions, ...functions(callsOf(dump, steps, tables))];
    const warnings = [...dump.warnings, ...ofPlan].map(visible);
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

function functions(calls: Calls): string[] {
  return Object.entries(calls).flatMap(([name, statements]) => [
    '',
    `export async function ${name}(db: MigrationDatabase): Promise<void> {`,
    ...indent(statements),
    '}',
  ]);
}
