import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { sqliteDialect } from '@relset/sql-ast/plugin';
import { fold } from '../definition/names.js';
import { withEnumValues } from '../introspection/enum-check.js';
import { read } from '../introspection/read.js';
import type {
  CheckInfo,
  ColumnInfo,
  ConstraintInfo,
  QualifiedName,
  TableInfo,
} from '../introspection/types.js';
import type { Clause } from './clauses.js';
import { describeForeignKeys } from './describe-foreign-keys.js';
import { describeIndexes } from './describe-indexes.js';
import type { Listed, ObjectsByName } from './stored-objects.js';
import { TableText } from './table-text.js';
import { isWord, namesIn, sameName, textOf } from './tokens.js';
import { parseView } from './view-text.js';

interface ColumnRow {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly pk: number;
  /** 1 is a virtual table's hidden column; 2 and 3 are generated columns, virtual and stored. */
  readonly hidden: number;
}

const KINDS = { table: 'table', shadow: 'table', view: 'view', virtual: 'virtual table' } as const;
const VALUE_WORDS = ['true', 'false', 'current_time', 'current_date', 'current_timestamp'];

/** Pragmas give the structure. Names of constraints and all expressions are only in the stored text. */
export async function describeListed(
  db: Database,
  listed: Listed,
  known?: ObjectsByName,
): Promise<TableInfo> {
  const { schema, name } = listed;
  const kind = KINDS[listed.type];
  const text = known?.get(fold(name))?.text ?? (await storedText(db, listed));
  const table = kind === 'table' && text !== undefined ? new TableText(text) : undefined;
  const view = kind === 'view' ? parseView(text!) : undefined;
  const rows = await read<ColumnRow>(
    db,
    sql`select name, type, "notnull", pk, hidden from pragma_table_xinfo(${name}, ${schema}) where hidden <> 1`,
  );
  const names = rows.map((row) => row.name);
  const clauses = (type: Clause['type']): Clause[] =>
    table?.clauses.filter((clause) => clause.type === type) ?? [];
  const [key] = clauses('primaryKey');
  const numbering =
    key && (await hasRowidKey(db, listed)) ? (table!.autoIncrement ? 'autoincrement' : 'rowid') : null;
  const info: TableInfo = {
    schema,
    name,
    kind,
    columns: rows.map((row) => describeColumn(row, table, row.pk > 0 ? numbering : null)),
    primaryKey: key ? describeKey(key, names) : null,
    uniqueConstraints: clauses('unique').map((clause) => describeKey(clause, names)),
    checkConstraints: clauses('check').map((clause) => describeCheck(text!, clause, names)),
    foreignKeys: table ? await describeForeignKeys(db, listed, table, known) : [],
    indexes: table ? await describeIndexes(db, listed, known) : [],
    options: { ...(listed.strict === 1 && { strict: true }), ...(listed.wr === 1 && { withoutRowid: true }) },
    query: view?.query ?? null,
    dependsOn: view ? await relationsNamed(db, schema, view.sources) : [],
    partitionOf: null,
    comment: null,
  };
  return withEnumValues(info, sqliteDialect);
}

/** The CREATE statement of a table or view. SQLite's own list of them has none. */
export async function storedText(db: Database, { schema, name }: QualifiedName): Promise<string | undefined> {
  const [row] = await read<{ text: string }>(
    db,
    sql`select sql as text from ${sql.id(schema, 'sqlite_master')} where name = ${name} and type in ('table', 'view')`,
  );
  return row?.text;
}

/** Whether the primary key is the row number itself. Any other key has an index. */
export async function hasRowidKey(db: Database, { schema, name }: QualifiedName): Promise<boolean> {
  const rows = await read(
    db,
    sql`select 1 from pragma_table_xinfo(${name}, ${schema}) where pk > 0
      and not exists (select 1 from pragma_index_list(${name}, ${schema}) where origin = 'pk')`,
  );
  return rows.length > 0;
}

function describeColumn(
  row: ColumnRow,
  table: TableText | undefined,
  autoIncrement: ColumnInfo['autoIncrement'],
): ColumnInfo {
  const clause = (type: Clause['type']): Clause | undefined =>
    table?.column(row.name)?.clauses.findLast((candidate) => candidate.type === type);
  const [fallback, generated] = [clause('default'), clause('generated')];
  return {
    name: row.name,
    type: row.type,
    baseType: row.type,
    array: false,
    domain: null,
    enumValues: null,
    nullable: row.notnull === 0 && autoIncrement === null,
    default: fallback ? defaultText(table!.text, fallback) : null,
    primaryKey: row.pk > 0,
    autoIncrement,
    generated: generated
      ? { expression: textOf(table!.text, generated.body), stored: row.hidden === 3 }
      : null,
    collation: clause('collate')?.body[0]!.value ?? null,
    comment: null,
  };
}

/** A bare name after DEFAULT is text to SQLite, and would not be anywhere else. */
function defaultText(text: string, { body }: Clause): string | null {
  const [only] = body;
  if (body.length === 1 && isWord(only, 'null')) return null;
  const isName = only!.kind === 'quoted' || (only!.kind === 'word' && !isWord(only, ...VALUE_WORDS));
  return body.length === 1 && isName ? sqliteDialect.literal(only!.value) : textOf(text, body);
}

function describeKey({ name, columns }: Clause, names: readonly string[]): ConstraintInfo {
  return { name, columns: columns.map((column) => names.find((n) => sameName(n, column))!), comment: null };
}

function describeCheck(text: string, { name, body }: Clause, names: readonly string[]): CheckInfo {
  const used = namesIn(body);
  const columns = names.filter((column) => used.some((candidate) => sameName(candidate, column)));
  return { name, columns, expression: textOf(text, body), comment: null };
}

async function relationsNamed(
  db: Database,
  schema: string,
  names: readonly string[],
): Promise<QualifiedName[]> {
  const all = await read<QualifiedName>(
    db,
    sql`select schema, name from pragma_table_list where schema = ${schema} or ${schema} = 'temp' order by name`,
  );
  return all.filter(({ name }) => names.some((candidate) => sameName(candidate, name)));
}
