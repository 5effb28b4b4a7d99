import type { AnyDatabase, Database } from '@relset/dataset';
import { withRequestContext } from '@relset/dataset/plugin';
import { type TableName, UsageError } from '@relset/sql-ast';
import { didYouMean } from '@relset/sql-ast/plugin';
import type { QualifiedName, SchemaInfo } from '../introspection/types.js';
import { HISTORY_TABLE } from '../migrations/history.js';
import { withSchema } from '../migrations/with-schema.js';
import type { DumpContext } from '../part/dump-part.js';
import { schemaPartOf } from '../part/lookup.js';
import { dumpContext } from './context.js';

/** Which part of a database to describe. */
export interface SurveyOptions {
  /** The schemas. By default, all that the user may use, or the current one where each is a database. */
  readonly schemas?: readonly string[] | undefined;
  /** The table of applied migrations, which is left out. The default is `relset_migrations`. */
  readonly table?: TableName | undefined;
}

/** Reads the catalogue, and calls a function with it. All reads see one state of the database. */
export async function survey<T>(
  database: AnyDatabase,
  options: SurveyOptions,
  work: (dump: DumpContext) => T | Promise<T>,
): Promise<T> {
  const db = withSchema(database);
  const look = async (): Promise<T> => {
    const { current, names } = await chooseSchemas(db, options.schemas);
    const schemas: SchemaInfo[] = [];
    for (const schema of names) {
      const info = await db.describeSchema({ schema });
      schemas.push({ ...info, tables: info.tables.filter((table) => !isHistory(table, options.table)) });
    }
    return await work(dumpContext(db, schemaPartOf(db).dump ?? {}, current, schemas));
  };
  return await withRequestContext(db, { followUp: true }, () =>
    db.inTransaction ? look() : db.transaction(look, { isolation: 'repeatable read', readOnly: true }),
  );
}

export function isHistory(table: QualifiedName, history: TableName = HISTORY_TABLE): boolean {
  const { schema = table.schema, name }: Partial<QualifiedName> =
    typeof history === 'string' ? { name: history } : history;
  return table.name === name && table.schema === schema;
}

/** The current schema comes first. */
async function chooseSchemas(
  db: Database,
  wanted: readonly string[] | undefined,
): Promise<{ current: string | undefined; names: string[] }> {
  const { catalogue } = schemaPartOf(db);
  const [all, current] = [await catalogue.schemas(db), await catalogue.currentSchema(db)];
  const names = all.toSorted((a, b) => Number(b === current) - Number(a === current));
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, names) || ` The schemas are: ${names.join(', ')}.`;
    throw new UsageError(`There is no schema "${unknown}" that this user may use.${advice}`);
  }
  if (!wanted && catalogue.separateSchemas && current === undefined)
    throw new UsageError(
      'The connection has no database. Name one in its URL, or with --schema (`schemas` in code).',
    );
  const chosen = wanted ?? (catalogue.separateSchemas ? [current] : names);
  return { current, names: names.filter((name) => chosen.includes(name)) };
}
