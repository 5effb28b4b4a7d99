import type { Database } from '@relset/dataset';
import type { ColumnInfo, ConstraintInfo, QualifiedName, TableInfo } from '@relset/schema';
import type { CataloguePart, RelationName, SchemaPart } from '@relset/schema/plugin';
import { type AnyExpression, sql } from '@relset/sql-ast';

// What the package of another database would hold. It has only types from schema, and reads the standard catalogue.

const SCHEMA = 'public';

function rows<R>(db: Database, query: AnyExpression): Promise<R[]> {
  return db.query<R>(query).all() as Promise<R[]>;
}

const list: CataloguePart['list'] = (db, kind, schema = SCHEMA) =>
  rows<QualifiedName>(
    db,
    sql`select table_schema::text as schema, table_name::text as name from information_schema.tables
      where table_schema = ${schema} and table_type = ${kind === 'table' ? 'BASE TABLE' : kind.toUpperCase()} order by 2`,
  );

async function describe(
  db: Database,
  { schema = SCHEMA, name }: RelationName,
): Promise<TableInfo | undefined> {
  const found = await rows<Pick<ColumnInfo, 'name' | 'type' | 'nullable' | 'default' | 'autoIncrement'>>(
    db,
    sql`select column_name::text as name, data_type::text as type, is_nullable = 'YES' as nullable,
        column_default::text as "default", case is_identity when 'YES' then 'identity' end as "autoIncrement"
      from information_schema.columns where table_schema = ${schema} and table_name = ${name} order by ordinal_position`,
  );
  if (found.length === 0) return undefined;
  const keys = await rows<ConstraintInfo & { type: string }>(
    db,
    sql`select constraint_name::text as name, constraint_type::text as type, null as comment,
        array_agg(column_name::text order by ordinal_position) as columns
      from information_schema.table_constraints natural join information_schema.key_column_usage
      where table_schema = ${schema} and table_name = ${name} group by 1, 2 order by 1`,
  );
  const primaryKey = keys.find(({ type }) => type === 'PRIMARY KEY') ?? null;
  return {
    schema,
    name,
    kind: 'table',
    columns: found.map((column) => ({
      ...column,
      ...{ array: false, domain: null, enumValues: null, generated: null, collation: null, comment: null },
      baseType: column.type,
      primaryKey: primaryKey?.columns.includes(column.name) ?? false,
    })),
    primaryKey,
    uniqueConstraints: keys.filter(({ type }) => type === 'UNIQUE'),
    ...{ checkConstraints: [], foreignKeys: [], indexes: [], dependsOn: [], options: {} },
    ...{ query: null, partitionOf: null, comment: null },
  };
}

export const thirdPart: SchemaPart = {
  for: 'schema',
  catalogue: {
    currentSchema: async () => SCHEMA,
    schemas: async () => [SCHEMA],
    list,
    exists: async (db, table) => (await describe(db, table)) !== undefined,
    describe,
    referencing: async () => [],
    async describeSchema(db, name = SCHEMA) {
      const tables: TableInfo[] = [];
      for (const table of await list(db, 'table', name)) tables.push((await describe(db, table))!);
      return { name, tables, enums: [], domains: [], others: [] };
    },
  },
  async lock(db, key) {
    const [row] = await rows<{ got: boolean }>(db, sql`select pg_try_advisory_lock(hashtext(${key})) as got`);
    return row?.got ? () => db.run(sql`select pg_advisory_unlock(hashtext(${key}))`) : undefined;
  },
  ddl: (standard) => ({
    advice: { 'partial indexes': 'Index a generated column.' },
    // Its keys cannot be given by an insert.
    columnSql: (clauses, column, table) =>
      standard.columnSql(
        { ...clauses, autoIncrement: clauses.autoIncrement && 'generated always as identity' },
        column,
        table,
      ),
  }),
  dump: { valueType: ({ type }) => ({ family: type === 'integer' ? 'integer' : 'text' }) },
};
