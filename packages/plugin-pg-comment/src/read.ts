import { type AnyDataset, type Database, NotFound } from '@relset/dataset';
import { databaseOf, queryOf, runningLike } from '@relset/dataset/plugin';
import { type RelationName, relationOf } from '@relset/schema/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import {
  didYouMean,
  type ExpressionNode,
  outputOf,
  nodeOf,
  postgresDialect,
  quoteTable,
  type SelectNode,
  sourcesOf,
  type TableNode,
  toColumn,
} from '@relset/sql-ast/plugin';
import { storedName } from './object-sql.js';

interface Comments {
  readonly schema: string;
  readonly comment: string | null;
  readonly columns: readonly (readonly [name: string, comment: string | null])[];
}

/** `leader` is the dataset that asks, whose server and signal apply. */
async function commentsOf(
  db: Database,
  table: RelationName,
  leader?: AnyDataset,
): Promise<Comments | undefined> {
  const query = db.query<Comments>(sql`
    select n.nspname::text as schema, obj_description(c.oid, 'pg_class') as comment,
      array_to_json(array(
        select json_build_array(attname, col_description(attrelid, attnum)) from pg_attribute
        where attrelid = c.oid and attnum > 0 and not attisdropped)) as columns
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.oid = to_regclass(${quoteTable(postgresDialect, table)})`);
  return (await (leader ? runningLike(query, leader) : query).all())[0];
}

export async function schemaOf(db: Database, table: RelationName): Promise<string | undefined> {
  return (await commentsOf(db, table))?.schema;
}

async function required(db: Database, table: RelationName, leader?: AnyDataset): Promise<Comments> {
  const found = await commentsOf(db, table, leader);
  if (found) return found;
  throw new NotFound(`There is no table "${table.name}".`, { table: table.name });
}

function ofColumn(columns: Comments['columns'], name: string, { name: table }: RelationName): string | null {
  const found = columns.find(([candidate]) => candidate === name);
  if (found) return found[1];
  const advice = didYouMean(
    name,
    columns.map(([candidate]) => candidate),
  );
  throw new NotFound(`"${table}" has no column "${name}".${advice}`, { table, column: name });
}

/** The comment of a table, of `[table, column]`, or of a column of a definition. */
export async function commentFor(db: Database, object: unknown): Promise<string | null> {
  const node = nodeOf(object);
  if (node?.kind === 'column' && node.owner)
    return ofColumn((await required(db, node.owner)).columns, node.name, node.owner);
  if (!Array.isArray(object)) return (await required(db, relationOf('commentFor', object))).comment;
  if (object.length !== 2 || typeof object[1] !== 'string') {
    throw new UsageError('commentFor() takes a table, or [table, column].');
  }
  const table = relationOf('commentFor', object[0]);
  return ofColumn((await required(db, table)).columns, storedName(table, object[1]), table);
}

/** The comment of the table column that a dataset's property or column stands for. */
export async function commentForColumn(dataset: AnyDataset, column: unknown): Promise<string | null> {
  const origins = originsOf(queryOf(dataset), toColumn(column));
  const found: { table: TableNode; name: string; columns: Comments['columns'] }[] = [];
  for (const origin of origins) {
    found.push({ ...origin, columns: (await required(databaseOf(dataset), origin.table, dataset)).columns });
  }
  const having = found.filter(({ name, columns }) => columns.some(([candidate]) => candidate === name));
  if (having.length > 1) {
    throw new UsageError(
      `Several tables of this dataset have a column "${having[0]!.name}". Say which with col(table, name).`,
    );
  }
  const origin = having[0] ?? found[0];
  if (origin) return ofColumn(origin.columns, origin.name, origin.table);
  throw new UsageError(
    'commentFor() takes a column that comes from a table of the dataset, not a computed one.',
  );
}

/** The table columns that a column may be. Of tables without a definition, only the server knows which has it. */
function originsOf(query: SelectNode, given: ExpressionNode): { table: TableNode; name: string }[] {
  const selected =
    given.kind === 'name' && given.table === undefined
      ? query.columns?.find((item) => item.kind === 'selection' && item.name === given.property)
      : undefined;
  const column = selected?.kind === 'selection' ? selected.value : given;
  if (column.kind !== 'column' && column.kind !== 'name') return [];
  const sources = sourcesOf(query).filter(
    ({ alias }) => column.table === undefined || alias === column.table,
  );
  return sources.flatMap((source) => {
    if (source.kind !== 'table') {
      const inner = source.kind === 'subquery' && source.query.kind === 'select' ? source.query : undefined;
      const shape = inner && outputOf(inner);
      const mayHave = shape?.open || shape?.columns.some(({ name }) => name === column.property);
      return inner && mayHave ? originsOf(inner, toColumn(column.property)) : [];
    }
    return [
      { table: source, name: column.kind === 'column' ? column.name : storedName(source, column.property) },
    ];
  });
}
