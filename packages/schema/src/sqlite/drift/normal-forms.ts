import type { Database } from '@relset/dataset';
import { sql, ValueError } from '@relset/sql-ast';
import { quoteName, sqliteDialect } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../../check/state.js';
import { read } from '../../introspection/read.js';
import type { TableExpressions } from '../../part/drift-part.js';
import { unlessBroken } from '../broken.js';
import { bare, isWord, normalForm, type Token, tokenTree } from '../tokens.js';

/** The present moment in the usual form, whatever its precision. */
const NOW = ['current_timestamp', "datetime('now')", "datetime('now', 'subsec')", sqliteDialect.now].map(
  spelling,
);
const TODAY = ['current_date', "date('now')", `date(${sqliteDialect.now})`].map(spelling);

function spelling(text: string): string {
  return normalForm(bare(tokenTree(text)));
}

/** A constant counts as the value that its column would store, and any other expression as its program. */
export async function normalExpressions(
  tables: readonly TableExpressions[],
  db: Database,
): Promise<(string | undefined)[][]> {
  const answers: (string | undefined)[][] = [];
  for (const table of tables) {
    const own: (string | undefined)[] = [];
    for (const { text, column } of table.expressions) {
      const moment = [NOW, TODAY].find((spellings) => spellings.includes(spelling(text)))?.[0];
      const ask = (): Promise<string> =>
        column && isConstant(tokenTree(text)) ? storedValue(db, text, column) : program(db, table, text);
      own.push(moment ?? (await unlessBroken(db, ask).catch(unlessMisfit)));
    }
    answers.push(own);
  }
  return answers;
}

function unlessMisfit(error: unknown): undefined {
  if (error instanceof ValueError) return undefined;
  throw error;
}

function isConstant(tokens: readonly Token[]): boolean {
  return tokens.every((token) =>
    token.kind === 'group'
      ? isConstant(token.children)
      : token.kind === 'string' || token.kind === 'symbol' || isWord(token, 'null', 'true', 'false'),
  );
}

async function storedValue(db: Database, text: string, { sqlType, type }: ColumnState): Promise<string> {
  const number = 'cast(v as numeric)';
  const affinity =
    /char|clob|text/i.test(sqlType) && !/int/i.test(sqlType)
      ? 'text'
      : /blob|^$/i.test(sqlType)
        ? 'none'
        : 'numeric';
  const stored = {
    text: `iif(typeof(v) = 'blob', v, cast(v as text))`,
    none: 'v',
    numeric: `iif(${number} = v, iif(${number} = cast(${number} as integer), cast(${number} as integer), ${number}), v)`,
  }[affinity];
  const value = type.family === 'json' || type.family === 'array' ? `iif(json_valid(v), json(v), v)` : stored;
  const [row] = await read<{ value: string }>(
    db,
    sql.raw(`select quote(${value}) as value from (select (${text}\n) as v)`),
  );
  return row!.value;
}

/** What SQLite compiles an expression to, over a row of its table. */
async function program(db: Database, { table, columns }: TableExpressions, text: string): Promise<string> {
  const name = quoteName(sqliteDialect, table);
  const row = columns.map((column) => `null as ${quoteName(sqliteDialect, column.name)}`);
  const steps = await read<Record<string, unknown>>(
    db,
    sql.raw(
      `explain with ${name} as materialized (select ${row.join(', ')}) select (${text}\n) from ${name}`,
    ),
  );
  return steps.map(({ opcode, p1, p2, p3, p4, p5 }) => [opcode, p1, p2, p3, p4, p5].join(' ')).join('\n');
}
