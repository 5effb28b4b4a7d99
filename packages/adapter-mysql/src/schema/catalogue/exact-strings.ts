import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { RelationName } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { type Dialect, tokenize } from '@relset/sql-ast/plugin';
import { literal } from '../../dialect/values.js';
import { piecesOf, quote, sameName } from '../sql-text.js';
import { isTable, read, schemaSql } from './read.js';

// A string in an expression is stored in the character set that precedes it, as in _latin1'é'. SHOW CREATE takes its
// bytes for utf8mb3, and prints a question mark for each that is not. information_schema has every byte, as a character.

const DOUBTFUL = /_\w+'(?:[^'\\]|\\.)*[?\x80-\uffff]/s;

interface IntroducedString {
  readonly charset: string;
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

function introducedStrings(text: string, dialect: Dialect): IntroducedString[] {
  const tokens = [...tokenize(text, dialect)];
  return tokens.flatMap(({ kind, value, start, end }, i) => {
    const before = tokens[i - 1];
    const charset = before?.kind === 'word' && before.end === start && /^_(\w+)$/.exec(before.value)?.[1];
    return kind === 'string' && charset ? { charset, value, start: before.start, end } : [];
  });
}

async function exactSql({ charset, value }: IntroducedString, db: Database): Promise<string> {
  const bytes = Buffer.from(value, 'latin1');
  if (charset === 'binary') return literal(bytes);
  if (charset.startsWith('utf8') || !/[\x80-\xff]/.test(value)) return literal(bytes.toString());
  const query = `select convert(convert(${literal(bytes)} using ${charset}) using utf8mb4) as value`;
  const [row] = await read<'value'>(db, sql.raw(query));
  return literal(row!.value);
}

/** The function that gives a column, index or check of a table's SHOW CREATE the strings that it really has. */
export async function exactStrings(
  db: Database,
  table: RelationName,
  statement: string,
): Promise<(item: string) => string> {
  if (!DOUBTFUL.test(statement)) return (item) => item;
  const dialect = dialectOf(db);
  const rows = await read<'kind' | 'name' | 'text'>(
    db,
    sql`select 'column' as kind, column_name as name, 0 as place,
        cast(if(extra like 'DEFAULT_GENERATED%', column_default, generation_expression) as char) as text
        from information_schema.columns where ${isTable(table)}
      union all select 'index', index_name, seq_in_index, cast(expression as char)
        from information_schema.statistics where ${isTable(table)}
      union all select 'check', constraint_name, 0, cast(check_clause as char)
        from information_schema.check_constraints where constraint_schema = ${schemaSql(table)}
      order by place`,
  );
  const strings: Record<'kind' | 'name' | 'exact', string>[] = [];
  // The text is escaped once more than SQL is.
  for (const { kind, name, text } of rows.filter(
    ({ kind, name }) => kind !== 'check' || statement.includes(quote(name)),
  ))
    for (const found of introducedStrings(text.replace(/\\(['\\])/g, '$1'), dialect))
      strings.push({ kind, name, exact: await exactSql(found, db) });

  return (item) => {
    const kind = item.startsWith('`') ? 'column' : item.startsWith('CONSTRAINT') ? 'check' : 'index';
    const name = piecesOf(item, dialect).find((piece) => piece.kind === 'name')?.value;
    const own = strings.filter((each) => each.kind === kind && sameName(name, each.name));
    const printed = introducedStrings(item, dialect);
    // information_schema does not have a temporary table.
    if (own.length !== printed.length) return item;
    return printed.reduceRight(
      (sum, { start, end }, i) => sum.slice(0, start) + own[i]!.exact + sum.slice(end),
      item,
    );
  };
}
