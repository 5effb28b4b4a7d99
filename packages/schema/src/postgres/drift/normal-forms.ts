import { ConnectionError, type Database, DatabaseError, StatementTimeout } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { postgresDialect, quoteName, tokenize } from '@relset/sql-ast/plugin';
import { columnsIn } from '../../check/names.js';
import { read } from '../../introspection/read.js';
import type { TableExpressions } from '../../part/drift-part.js';

// EXPLAIN prints an expression as the server understands it, with its casts made and its constants folded. It runs
// nothing, and over a row of NULLs it needs no table, lock or privilege.

/** The cost of printing a plan grows with the square of its size. */
const TABLES_AT_ONCE = 40;

const SYNONYMS_OF_NOW = /('[^']*')|\bCURRENT_TIMESTAMP\b(?!\()|\btransaction_timestamp\(\)/g;

type Answers = (string | undefined)[];

interface Plan {
  readonly Output: readonly string[];
  readonly Plans?: readonly Plan[] | undefined;
  readonly 'Subplan Name'?: string | undefined;
}

export async function normalExpressions(
  tables: readonly TableExpressions[],
  db: Database,
): Promise<Answers[]> {
  const answers: Answers[] = [];
  for (let at = 0; at < tables.length; at += TABLES_AT_ONCE)
    answers.push(...(await explainOrHalve(tables.slice(at, at + TABLES_AT_ONCE), db)));
  return answers;
}

export async function normalTypes(types: readonly string[], db: Database): Promise<Answers> {
  const expressions = types.map((type) => ({ text: `null::${type}` }));
  const [answers] = await normalExpressions([{ table: 'types', columns: [], expressions }], db);
  // Six digits are all that there are.
  return answers!.map((answer) => answer?.replace(/(?<=::time(?:stamp)?)\(6\)/, ''));
}

/** One expression that the server rejects fails the statement, so halves are tried until it stands alone. */
async function explainOrHalve(tables: readonly TableExpressions[], db: Database): Promise<Answers[]> {
  try {
    return await db.transaction(() => explain(tables, db));
  } catch (error) {
    const isRejection =
      error instanceof DatabaseError &&
      !(error instanceof ConnectionError || error instanceof StatementTimeout);
    if (!isRejection) throw error;
  }
  const table = tables[0]!;
  const answers: Answers[] = [];
  if (tables.length > 1) {
    for (const half of halves(tables)) answers.push(...(await explainOrHalve(half, db)));
    return answers;
  }
  if (table.expressions.length === 1) return [[undefined]];
  for (const expressions of halves(table.expressions))
    answers.push(...(await explainOrHalve([{ ...table, expressions }], db)));
  return [answers.flat()];
}

function halves<T>(items: readonly T[]): T[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}

async function explain(tables: readonly TableExpressions[], db: Database): Promise<Answers[]> {
  const queries = tables.map((table, i) => `q${i} as materialized (${selectSql(table)})`);
  const uses = tables.map((_, i) => `exists (select from q${i})`);
  const text = `explain (verbose, costs off, format json) with ${queries.join(', ')} select ${uses.join(', ')}`;
  const [row] = await read<{ 'QUERY PLAN': [{ Plan: Plan }] }>(db, sql.raw(text));
  const plans = row!['QUERY PLAN'][0].Plan.Plans!;
  return tables.map((_, i) =>
    plans
      .find((plan) => plan['Subplan Name'] === `CTE q${i}`)!
      .Output.slice(1)
      .map((output) => output.replace(SYNONYMS_OF_NOW, (_all, string?: string) => string ?? 'now()')),
  );
}

/** OFFSET keeps the planner from folding the NULLs into the expressions, and the 1 from dropping the outer select. */
function selectSql({ table, columns, expressions }: TableExpressions): string {
  const quote = (name: string): string => quoteName(postgresDialect, name);
  const used = columnsIn(
    postgresDialect,
    expressions.map(({ text }) => text),
    columns,
  );
  const row = used.map(({ name, sqlType }) => `null::${sqlType} as ${quote(name)}`);
  const items = expressions.map(({ text, column }) => {
    const item = isOneExpression(text) ? `(${text}\n)` : 'not one expression';
    return column ? `${item}::${column.sqlType}` : item;
  });
  return `select 1, ${items.join(', ')} from (select ${row.join(', ')} offset 0) ${quote(table)}`;
}

/** Text that closes more than it opens would shift the answers of all that follows it. */
function isOneExpression(text: string): boolean {
  let depth = 0;
  for (const { kind, value } of tokenize(text, postgresDialect)) {
    if (kind === 'symbol') depth += value === '(' ? 1 : value === ')' ? -1 : 0;
    if (depth < 0 || kind === 'unclosed') return false;
  }
  return depth === 0;
}
