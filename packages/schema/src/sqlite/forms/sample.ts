import type { Database } from '@relset/dataset';
import { sql, ValueError } from '@relset/sql-ast';
import { quoteName, quoteTable, sqliteDialect, tokenize } from '@relset/sql-ast/plugin';
import { read } from '../../introspection/read.js';
import type { TableInfo } from '../../introspection/types.js';
import { unlessBroken } from '../broken.js';
import { sameName } from '../tokens.js';

/** At each end of a table, and at each stop in between: the most rows to pass, and the most values to take. */
const END = { rows: 50_000, values: 500 };
const STOP = { rows: 5000, values: 25 };
const STOPS = 8;

/** The rows from each end of a table over which a view is run. */
const VIEW_ROWS = 1000;

/** Stored values of a column, without NULL. */
export interface Sample {
  readonly values: readonly unknown[];
  /** Whether the lack of values shows that the column has none. */
  readonly conclusive: boolean;
}

/** The ORDER BY clauses that read a table from each end without sorting it. */
interface Ends {
  readonly orders: readonly string[];
  readonly rowid?: string | undefined;
}

const quote = (name: string): string => quoteName(sqliteDialect, name);

/** Samples a column of a table, at a cost that does not grow with the table. */
export async function sampleTable(db: Database, table: TableInfo, column: string): Promise<Sample> {
  const [name, value] = [quoteTable(sqliteDialect, table), quote(column)];
  const { orders, rowid } = await endsOf(db, table);
  const parts = orders.map((order) => firstValues(value, `${name} ${order}`, END));
  const hasMiddle = await hasMoreRows(db, table, 2 * END.values);
  for (let i = 1; rowid && hasMiddle && i <= STOPS; i++) {
    const share = i / (STOPS + 1);
    const start = `(select min(${rowid}) from ${name}) * ${1 - share} + (select max(${rowid}) from ${name}) * ${share}`;
    parts.push(firstValues(value, `${name} where ${rowid} >= ${start} order by ${rowid}`, STOP));
  }
  // An index leads straight to the values, however many rows have NULL.
  const index = table.indexes.find(({ terms, where }) => where === null && terms[0]!.column === column);
  if (index) {
    const { collation } = index.terms[0]!;
    const key = collation === null ? value : `${value} collate ${quote(collation)}`;
    const indexed = `${name} indexed by ${quote(index.name)} where ${key} >= -9e999 order by ${key}`;
    parts.push(firstValues(value, indexed, STOP), firstValues(value, `${indexed} desc`, STOP));
  }
  const values = await valuesOf(db, parts.join(' union all '));
  if (!values) return { values: [], conclusive: false };
  const conclusive =
    values.length > 0 || index !== undefined || !(await hasMoreRows(db, table, orders.length * END.rows));
  return { values, conclusive };
}

/**
 * Samples a column of a view. A limit does not bound a view that sorts, groups or filters, so its query runs with
 * the two ends of each large table in that table's place. `sources` are all that it reads, also through other views.
 */
export async function sampleView(
  db: Database,
  view: TableInfo,
  sources: readonly TableInfo[],
  column: string,
): Promise<unknown[]> {
  const standIns: string[] = [];
  for (const source of [...sources, view]) {
    const name = quoteTable(sqliteDialect, source);
    if (source.query !== null) {
      // A name with its schema would pass by the stand-in.
      if (namesMain(source.query)) return [];
      const columns = source.columns.map((each) => quote(each.name));
      standIns.push(`${quote(source.name)} (${columns.join(', ')}) as (${source.query})`);
    } else if (source.kind === 'table' && (await hasMoreRows(db, source, 2 * VIEW_ROWS))) {
      const { orders } = await endsOf(db, source);
      const ends = orders.map((order) => `select * from (select * from ${name} ${order} limit ${VIEW_ROWS})`);
      standIns.push(`${quote(source.name)} as (${ends.join(' union all ')})`);
    }
  }
  const rows = firstValues(quote(column), quote(view.name), { ...END, values: 2 * VIEW_ROWS });
  return (await valuesOf(db, `with ${standIns.join(', ')} ${rows}`)) ?? [];
}

/** What a default gives now, as no value or one. */
export async function sampleDefault(db: Database, expression: string | null): Promise<unknown[]> {
  const values = expression === null ? [] : await valuesOf(db, `select (${expression}) as v`);
  return values?.map(withNumericAffinity) ?? [];
}

/** Every declared type that has forms has this affinity, which stores the text of `strftime('%s')` as a number. */
function withNumericAffinity(value: unknown): unknown {
  return typeof value === 'string' && /^-?\d{1,19}(\.\d+)?$/.test(value) ? Number(value) : value;
}

function firstValues(column: string, source: string, { rows, values }: typeof END): string {
  const passed = `select ${column} as v from ${source} limit ${rows}`;
  return `select v from (select v from (${passed}) where v is not null limit ${values})`;
}

/** The values of a query's column `v`, or undefined if it fails, as it does with a function of another program. */
async function valuesOf(db: Database, query: string): Promise<unknown[] | undefined> {
  // An expression has no declared type, so no codec touches it. No form is as long as 64 characters.
  const stored = "case typeof(v) when 'text' then substr(v, 1, 64) when 'blob' then x'00' else v end";
  try {
    const rows = await unlessBroken(db, () =>
      read<{ stored: unknown }>(db, sql.raw(`select ${stored} as stored from (${query})`)),
    );
    return rows?.map((row) => row.stored).filter((value) => value !== null);
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

async function hasMoreRows(db: Database, table: TableInfo, count: number): Promise<boolean> {
  const query = `select 1 as v from ${quoteTable(sqliteDialect, table)} limit 1 offset ${count}`;
  return (await valuesOf(db, query))?.length !== 0;
}

async function endsOf(db: Database, table: TableInfo): Promise<Ends> {
  if (table.kind !== 'table') return { orders: [''] };
  if (table.options.withoutRowid) {
    const key = await read<{ name: string; coll: string; desc: number }>(
      db,
      sql`select name, coll, "desc" from pragma_index_xinfo(${table.name}, ${table.schema}) where key order by seqno`,
    );
    const terms = (back: number): string[] =>
      key.map(
        ({ name, coll, desc }) => `${quote(name)} collate ${quote(coll)}${desc === back ? '' : ' desc'}`,
      );
    return { orders: [0, 1].map((back) => `order by ${terms(back).join(', ')}`) };
  }
  const rowid = ['rowid', '_rowid_', 'oid'].find(
    (alias) => !table.columns.some(({ name }) => sameName(name, alias)),
  );
  return rowid ? { orders: [`order by ${rowid}`, `order by ${rowid} desc`], rowid } : { orders: [''] };
}

function namesMain(query: string): boolean {
  const tokens = [...tokenize(query, sqliteDialect)];
  return tokens.some(({ value }, at) => sameName(value, 'main') && tokens[at + 1]?.value === '.');
}
