import { type Database, Rollback } from '@relset/dataset';
import { type AnyExpression, sql } from '@relset/sql-ast';
import { postgresDialect } from '@relset/sql-ast/plugin';
import { type EnumSpelling, withEnumValues } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type {
  ConstraintInfo,
  ForeignKeyInfo,
  IndexInfo,
  SchemaInfo,
  TableInfo,
} from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import type { CataloguePart } from '../part/schema-part.js';
import { notOfExtension, schemaColumns } from './schema-query.js';
import { referencingJson, tableJson } from './table-query.js';

const KINDS = { table: `'r', 'p', 'f'`, view: `'v'`, 'materialized view': `'m'` };
const ANY_KIND = `c.relkind in (${Object.values(KINDS).join(', ')})`;
const RELATIONS = 'pg_class c join pg_namespace n on n.oid = c.relnamespace';

export const ENUM_SPELLING: EnumSpelling = {
  operators: ['in', '=', '= any array'],
  ignored: ['text', 'character', 'varying'],
};

// Names are compared as text, since the type `name` would cut a long one short.
function isSchema(schema: string): AnyExpression {
  return schema === 'pg_temp' ? sql`n.oid = pg_my_temp_schema()` : sql`n.nspname = ${schema}::text`;
}

/** The catalogue shows a table to any user, where a query or `to_regclass` would need privileges. */
function named({ schema, name }: RelationName): AnyExpression {
  return sql`from ${sql.raw(RELATIONS)} where ${sql.raw(ANY_KIND)} and c.relname = ${name}::text
    and ${schema === undefined ? sql`pg_table_is_visible(c.oid)` : isSchema(schema)}`;
}

/**
 * The planner thinks the descriptions costly enough to compile them, which takes seconds where running them takes
 * milliseconds. The rollback ends the setting, also inside a caller's transaction.
 */
export async function readLarge<R>(db: Database, query: AnyExpression): Promise<R[]> {
  let rows: R[] = [];
  await db.transaction(async () => {
    await read(db, sql`select set_config('jit', 'off', true)`);
    rows = await read<R>(db, query);
    throw new Rollback();
  });
  return rows;
}

/** The query gives null for a trait that a constraint lacks, and a description has no key for it. */
function withoutNullTraits<C extends ConstraintInfo>(constraint: C): C {
  const { temporal, enforced, valid, deferrable, ...rest } = constraint;
  return {
    ...rest,
    ...(temporal && { temporal }),
    // What is not enforced is never validated either.
    ...(enforced === false ? { enforced } : valid === false && { valid }),
    ...((deferrable || 'target' in rest) && { deferrable }),
  } as C;
}

/** The server keeps each storage option as text. A number or boolean is one again if it would be written the same. */
function withStorageOptions({ with: stored, ...index }: IndexInfo): IndexInfo {
  if (!stored) return index;
  const options = Object.entries(stored).map(([name, text]) => {
    const value = [true, false, Number(text) || 0].find((candidate) => String(candidate) === text);
    return [name, value ?? text] as const;
  });
  return { ...index, with: Object.fromEntries(options) };
}

function finished(table: TableInfo): TableInfo {
  const constraints = {
    primaryKey: table.primaryKey && withoutNullTraits(table.primaryKey),
    uniqueConstraints: table.uniqueConstraints.map(withoutNullTraits),
    checkConstraints: table.checkConstraints.map(withoutNullTraits),
    foreignKeys: table.foreignKeys.map(withoutNullTraits),
    indexes: table.indexes.map(withStorageOptions),
  };
  return withEnumValues({ ...table, ...constraints }, postgresDialect, ENUM_SPELLING);
}

export const postgresCatalogue: CataloguePart = {
  currentSchema: async (db) =>
    (await read<{ name: string | null }>(db, sql`select current_schema()::text as name`))[0]?.name ??
    undefined,

  async schemas(db) {
    const rows = await read<{ name: string }>(
      db,
      sql`select nspname::text as name from pg_catalog.pg_namespace n
        where nspname !~ '^pg_' and nspname <> 'information_schema' and has_schema_privilege(oid, 'usage')
          and ${sql.raw(notOfExtension('pg_namespace', 'n.oid'))} order by nspname`,
    );
    return rows.map(({ name }) => name);
  },

  list: (db, kind, schema) =>
    read(
      db,
      sql`select n.nspname::text as schema, c.relname::text as name from ${sql.raw(RELATIONS)}
        where c.relkind in (${sql.raw(KINDS[kind])})
          and ${schema === undefined ? sql`n.nspname = any (current_schemas(false))` : isSchema(schema)}
        order by c.relname, n.nspname`,
    ),

  exists: async (db, table) => (await read(db, sql`select 1 ${named(table)}`)).length > 0,

  async describe(db, table) {
    const [row] = await readLarge<{ info: TableInfo }>(db, sql`select ${tableJson} as info ${named(table)}`);
    return row && finished(row.info);
  },

  async referencing(db, table) {
    const [row] = await readLarge<{ keys: ForeignKeyInfo[] }>(
      db,
      sql`select ${referencingJson} as keys ${named(table)}`,
    );
    return row?.keys.map(withoutNullTraits) ?? [];
  },

  async describeSchema(db, schema) {
    const [info] = await readLarge<SchemaInfo>(
      db,
      sql`select n.nspname::text as name, array_to_json(array(
          select ${tableJson} from pg_class c
          where c.relnamespace = n.oid and ${sql.raw(`${ANY_KIND} and ${notOfExtension('pg_class', 'c.oid')}`)} order by c.relname
        )) as tables, ${schemaColumns}
        from pg_namespace n where ${schema === undefined ? sql`n.nspname = current_schema()` : isSchema(schema)}`,
    );
    return info && { ...info, tables: info.tables.map(finished) };
  },
};
