import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { ColumnState, TableExpressions } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { isRejection, read } from '../catalogue/read.js';
import { isMoment, isNumber, normalType } from '../column-types.js';
import { prefixOf } from '../ddl/index-sql.js';
import { isLiteral, piecesOf, quote, tidy } from '../sql-text.js';

/** Relset's sessions are in UTC, so these all give the same. */
const NOW = /^(current_timestamp|localtime(stamp)?|now|utc_timestamp)( ?\(\d?\))?$/i;

export async function normalExpressions(
  tables: readonly TableExpressions[],
  db: Database,
): Promise<(string | undefined)[][]> {
  const answers: (string | undefined)[][] = [];
  for (const { table, columns, expressions } of tables) {
    const row = columns.map(({ name, sqlType }) => ({ name, type: sqlType }));
    const own: (string | undefined)[] = [];
    for (const { text, column } of expressions) {
      const value = tidy(text, dialectOf(db)).replaceAll('utc_timestamp(', 'now(');
      if (NOW.test(value)) own.push('now');
      else if (column && isLiteral(value)) own.push(await storedValue(db, value, column));
      else
        own.push((column ? undefined : prefixOf(value)) ?? (await normalExpression(db, table, row, value)));
    }
    answers.push(own);
  }
  return answers;
}

/** A constant counts as the value that its column would store. */
async function storedValue(
  db: Database,
  literal: string,
  { sqlType }: ColumnState,
): Promise<string | undefined> {
  if (/^null$/i.test(literal)) return 'null';
  const type = normalType(sqlType);
  const casts: readonly (readonly [boolean, string])[] = [
    [/^(float|double)/.test(type), 'double'],
    [isNumber(type) || /^(bit|year)/.test(type), 'decimal(65, 30)'],
    [isMoment(type) || type === 'date', 'datetime(6)'],
    [type.startsWith('time'), 'time(6)'],
    [type === 'json', 'json'],
  ];
  const value = `cast(${literal} as ${casts.find(([fits]) => fits)?.[1] ?? 'binary'})`;
  return await unlessRejected(db, async () => {
    const [row] = await read<'value'>(db, sql.raw(`select hex(cast(${value} as binary)) as value`));
    return `value ${row!.value}`;
  });
}

/**
 * An expression as the server understands it, which EXPLAIN leaves in a note. It runs nothing, and over a row of
 * JSON_TABLE it needs no table, lock or privilege.
 */
export async function normalExpression(
  db: Database,
  table: string,
  columns: readonly { readonly name: string; readonly type: string }[],
  expression: string,
): Promise<string | undefined> {
  const dialect = dialectOf(db);
  // Text that closes more than it opens would be more than one expression.
  const text = `(${expression}\n)`;
  if (piecesOf(text, dialect).length !== 1) return undefined;
  const kindOf = (type: string): string =>
    isNumber(type) ? 'double' : isMoment(type) ? 'datetime' : type === 'json' ? type : 'text';
  const row = columns.map(({ name, type }) => `${quote(name)} ${kindOf(type)} path '$'`).join(', ');
  const query = `select ${text} as meaning from json_table('[]', '$[*]' columns (${row})) as ${quote(table)}`;
  return await unlessRejected(db, async () => {
    await read(db, sql.raw(`explain format=traditional ${query}`));
    const note = (await read<'Code' | 'Message'>(db, sql`show warnings`)).findLast(
      ({ Code }) => Code === '1003',
    );
    const meaning = /select (.*) AS `meaning` from json_table/s.exec(note?.Message ?? '')?.[1];
    // The note has a question mark for each emoji, which would make two of them the same.
    return meaning && tidy(meaning, dialect) + (expression.match(/[^\0-\uffff]/gu)?.join('') ?? '');
  });
}

async function unlessRejected(
  db: Database,
  ask: () => Promise<string | undefined>,
): Promise<string | undefined> {
  try {
    return await db.transaction(ask);
  } catch (error) {
    if (!isRejection(error)) throw error;
    return undefined;
  }
}
