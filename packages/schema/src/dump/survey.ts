import type { AnyDatabase } from '@relset/dataset';
import { placeOf, withRequestContext } from '@relset/dataset/plugin';
import { sql, type TableName, UsageError } from '@relset/sql-ast';
import { didYouMean } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import type { QualifiedName, SchemaInfo, TableInfo } from '../introspection/types.js';
import { HISTORY_TABLE } from '../migrations/history.js';
import type { MigrationDatabase } from '../migrations/types.js';
import { withSchema } from '../migrations/with-schema.js';
import { type Catalogue, catalogueOf } from './catalogue.js';

/** Which part of a database to describe. */
export interface DumpOptions {
  /** The PostgreSQL schemas. By default, all that the user may use. */
  readonly schemas?: readonly string[] | undefined;
  /** The table of applied migrations, which is left out. The default is `relset_migrations`. */
  readonly table?: TableName | undefined;
}

/** Reads the catalogue, and calls a function with it. All reads see one state of the database. */
export async function survey<T>(
  database: AnyDatabase,
  options: DumpOptions,
  work: (catalogue: Catalogue, db: MigrationDatabase) => T | Promise<T>,
): Promise<T> {
  const db = withSchema(database);
  const look = async (): Promise<T> => {
    const { home, names } = await chooseSchemas(db, options.schemas);
    const schemas: SchemaInfo[] = [];
    for (const schema of names) {
      const info = await db.describeSchema({ schema });
      schemas.push({ ...info, tables: info.tables.filter((table) => !isHistory(table, options.table)) });
    }
    return await work(catalogueOf(placeOf(db).adapter, home, schemas), db);
  };
  return await withRequestContext(db, { followUp: true }, () =>
    db.inTransaction ? look() : db.transaction(look, { isolation: 'repeatable read', readOnly: true }),
  );
}

function isHistory(table: TableInfo, history: TableName = HISTORY_TABLE): boolean {
  const { schema = table.schema, name }: Partial<QualifiedName> =
    typeof history === 'string' ? { name: history } : history;
  return table.name === name && table.schema === schema;
}

/** `home` is the schema in which a table without one is created. It comes first. */
async function chooseSchemas(
  db: MigrationDatabase,
  wanted: readonly string[] | undefined,
): Promise<{ home: string | undefined; names: string[] }> {
  const all =
    db.dialect === 'sqlite'
      ? [{ name: 'main', home: true }]
      : await read<{ name: string; home: boolean }>(
          db,
          sql`select nspname::text as name, nspname = current_schema() as home from pg_catalog.pg_namespace n
            where nspname !~ '^pg_' and nspname <> 'information_schema' and has_schema_privilege(oid, 'usage')
              and not exists (select from pg_catalog.pg_depend
                where classid = 'pg_namespace'::regclass and objid = n.oid and deptype = 'e')
            order by 2 desc, nspname`,
        );
  const names = all.map(({ name }) => name);
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, names) || ` The schemas are: ${names.join(', ')}.`;
    throw new UsageError(`There is no schema "${unknown}" that this user may use.${advice}`);
  }
  return {
    home: all.find(({ home }) => home)?.name,
    names: wanted ? names.filter((name) => wanted.includes(name)) : names,
  };
}
