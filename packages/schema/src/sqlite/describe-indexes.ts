import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { quoteName, sqliteDialect } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import type { IndexInfo, IndexTermInfo, QualifiedName } from '../introspection/types.js';
import { bare, isWord, splitAtCommas, textOf, type Token, tokenTree } from './tokens.js';

interface TermRow {
  readonly index: string;
  readonly text: string;
  readonly column: string | null;
  readonly desc: number;
}

export async function describeIndexes(db: Database, { schema, name }: QualifiedName): Promise<IndexInfo[]> {
  const rows = await read<TermRow>(
    db,
    sql`select s.name as "index", s.sql as text, x.name as "column", x."desc"
      from ${sql.id(schema, 'sqlite_master')} s, pragma_index_xinfo(s.name, ${schema}) x
      where s.type = 'index' and s.tbl_name = ${name} collate nocase and s.sql is not null and x.key
      order by s.name, x.seqno`,
  );
  return [...new Set(rows.map(({ index }) => index))].map((index) =>
    describeIndex(
      name,
      rows.filter((row) => row.index === index),
    ),
  );
}

function quote(name: string): string {
  return quoteName(sqliteDialect, name);
}

function termSql({ column, expression, collation, descending }: IndexTermInfo): string {
  const key = column === null ? `(${expression})` : quote(column);
  return key + (collation === null ? '' : ` collate ${quote(collation)}`) + (descending ? ' desc' : '');
}

function describeIndex(table: string, rows: readonly TermRow[]): IndexInfo {
  const { index, text } = rows[0]!;
  const tokens = tokenTree(text);
  const list = tokens.findIndex(({ kind }) => kind === 'group');
  const terms = splitAtCommas(tokens[list]!.children).map((term, i) => describeTerm(term, rows[i]!));
  const unique = isWord(tokens[1], 'unique');
  const where = textOf(text, bare(tokens.slice(list + 2))) || null;
  const on = `${quote(table)} (${terms.map(termSql).join(', ')})${where === null ? '' : ` where ${where}`}`;
  return {
    name: index,
    unique,
    columns: terms.flatMap(({ column }) => column ?? []),
    terms,
    include: [],
    where,
    method: null,
    valid: true,
    // Not the stored text, in which equal indexes may be spelled differently.
    definition: `create ${unique ? 'unique ' : ''}index ${quote(index)} on ${on}`,
    comment: null,
  };
}

function describeTerm(term: readonly Token[], { text, column, desc }: TermRow): IndexTermInfo {
  let tokens = term.length > 1 && isWord(term.at(-1), 'asc', 'desc') ? term.slice(0, -1) : term;
  let collation: string | null = null;
  for (;;) {
    // After an operator, COLLATE belongs to the last operand and not to the whole term.
    const collates = isWord(tokens.at(-2), 'collate') && (column !== null || isOperand(tokens.slice(0, -2)));
    if (collates) collation ??= tokens.at(-1)!.value;
    if (collates) tokens = tokens.slice(0, -2);
    else if (tokens.length === 1 && tokens[0]!.kind === 'group') tokens = tokens[0]!.children;
    else break;
  }
  const expression = column === null ? textOf(text, tokens) : null;
  return { column, expression, descending: desc === 1, nulls: null, collation, operatorClass: null };
}

function isOperand(tokens: readonly Token[]): boolean {
  return (
    tokens.length === 1 || (tokens.length === 2 && tokens[0]!.kind === 'word' && tokens[1]!.kind === 'group')
  );
}
