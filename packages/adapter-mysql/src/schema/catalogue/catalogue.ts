import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { ForeignKeyInfo, OtherObjectInfo, QualifiedName, TableInfo } from '@relset/schema';
import type { CataloguePart } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { describeTable } from './describe-table.js';
import { othersOfSchema, othersOfTable } from './other-objects.js';
import { currentSchema, findRelation, listRelations, readTable } from './read-table.js';
import { read, schemaSql } from './read.js';
import { describeView } from './views.js';

const SCHEMAS = sql`select schema_name as name from information_schema.schemata`;

export const catalogue: CataloguePart = {
  currentSchema,
  separateSchemas: true,

  async schemas(db) {
    const rows = await read<'name'>(
      db,
      sql`${SCHEMAS} where schema_name not in ('mysql', 'sys', 'information_schema', 'performance_schema') order by 1`,
    );
    return rows.map(({ name }) => name);
  },

  async foldsTableNames(db) {
    const [row] = await read<'setting'>(db, sql`select @@lower_case_table_names as setting`);
    return row!.setting !== '0';
  },

  async list(db, kind, schema) {
    const all = await listRelations(db, schema);
    return all.filter((each) => each.kind === kind).map(({ schema, name }) => ({ schema, name }));
  },

  exists: async (db, table) => (await findRelation(db, table)) !== undefined,

  async describe(db, table) {
    const found = await findRelation(db, table);
    if (!found) return undefined;
    return found.kind === 'view'
      ? await describeView(db, found)
      : describeTable(await readTable(db, found), dialectOf(db));
  },

  referencing,

  async describeSchema(db, schema) {
    const [found] = await read<'name'>(db, sql`${SCHEMAS} where schema_name = ${schemaSql({ schema })}`);
    if (!found) return undefined;
    const tables: TableInfo[] = [];
    const others: OtherObjectInfo[] = [];
    for (const relation of await listRelations(db, found.name)) {
      if (relation.kind === 'view') {
        const view = await describeView(db, relation);
        if (view.columns.length > 0) tables.push(view);
        else others.push({ kind: 'broken view', name: view.name, table: null });
      } else {
        const table = await readTable(db, relation);
        tables.push(describeTable(table, dialectOf(db)));
        others.push(...othersOfTable(table));
      }
    }
    others.push(...(await othersOfSchema(db, found.name)));
    return { name: found.name, tables, enums: [], domains: [], others };
  },
};

export async function referencing(db: Database, { schema, name }: QualifiedName): Promise<ForeignKeyInfo[]> {
  const tables = await read<'schema' | 'name'>(
    db,
    sql`select distinct constraint_schema as \`schema\`, table_name as name from information_schema.referential_constraints
      where unique_constraint_schema = ${schema} and referenced_table_name = ${name} order by 1, 2`,
  );
  const keys: ForeignKeyInfo[] = [];
  for (const table of tables)
    keys.push(...describeTable(await readTable(db, table), dialectOf(db)).foreignKeys);
  return keys.filter(({ target }) => target.schema === schema && target.name === name);
}
