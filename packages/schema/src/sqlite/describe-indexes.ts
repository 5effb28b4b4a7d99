import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { quoteName, sqliteDialect } from '@relset/sql-ast/plugin';
import { fold } from '../definition/names.js';
import { read } from '../introspection/read.js';
import type { IndexInfo, IndexTermInfo, QualifiedName } from '../introspection/types.js';
import type { ObjectsByName } from './stored-objects.js';
import { bare, isWord, splitAtCommas, textOf, type Token, tokenTree } from './tokens.js';

interface TermRow {
  readonly index: string;
  readonly text: string;
  readonly column: string | null;
  readonly desc: number;
}

export async function describeIndexes(
  db: Database,
  { schema, name }: QualifiedName,
  known?: ObjectsByName,
): Promise<IndexInfo[]> {
  const stored = sql`(select sql from ${sql.id(schema, 'sqlite_master')} where type = 'index' and name = i.name)`;
  const terms = await read<TermRow>(
    db,
    sql`select i.name as "index", ${known ? sql`null` : stored} as text, x.name as "column", x."desc"
      from pragma_index_list(${name}, ${schema}) i, pragma_index_xinfo(i.name, ${schema}) x
      where i.origin = 'c' and x.key order by i.name, x.seqno`,
  );
  const rows = terms.map((row) => ({ ...row, text: known?.get(fold(row.index))?.text ?? row.text }));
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
