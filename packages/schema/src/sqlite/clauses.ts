import { UnsupportedError } from '@relset/sql-ast';
import { fold } from '../definition/names.js';
import { bare, isSymbol, isWord, splitAtCommas, type Token } from './tokens.js';

/** A stretch of text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One constraint of a column or table. Its span includes CONSTRAINT and its name. */
export interface Clause extends Span {
  readonly type:
    | 'primaryKey'
    | 'unique'
    | 'check'
    | 'foreignKey'
    | 'deferrable'
    | 'notNull'
    | 'null'
    | 'default'
    | 'collate'
    | 'generated';
  readonly name: string | null;
  /** The columns of a key, or the column that has the clause. */
  readonly columns: readonly string[];
  /** The expression of a check, default or generated column; a collation's name; or the list of a key. */
  readonly body: readonly Token[];
  /** All tokens after the name. */
  readonly tokens: readonly Token[];
}

const TYPES: Readonly<Record<string, Clause['type']>> = {
  primary: 'primaryKey',
  unique: 'unique',
  check: 'check',
  foreign: 'foreignKey',
  references: 'foreignKey',
  deferrable: 'deferrable',
  not: 'notNull',
  null: 'null',
  default: 'default',
  collate: 'collate',
  generated: 'generated',
  as: 'generated',
};

/** Whether a token begins a constraint, and so ends a column's type. */
export function beginsClause(token: Token, next: Token | undefined): boolean {
  if (isWord(token, 'generated')) return isWord(next, 'always');
  return isWord(token, 'constraint', ...Object.keys(TYPES));
}

class Cursor {
  at = 0;
  constructor(readonly tokens: readonly Token[]) {}

  get next(): Token | undefined {
    return this.tokens[this.at];
  }
  take(): Token {
    return this.tokens[this.at++]!;
  }
  /** Passes over these words if they come next. */
  skip(...words: string[]): boolean {
    const found = words.every((word, i) => isWord(this.tokens[this.at + i], word));
    if (found) this.at += words.length;
    return found;
  }
  group(): readonly Token[] {
    return this.next?.kind === 'group' ? this.take().children : [];
  }
}

/** Reads constraints: those after the type of `column`, or those of the table. */
export function parseClauses(tokens: readonly Token[], column?: string): Clause[] {
  const cursor = new Cursor(tokens);
  const clauses: Clause[] = [];
  while (cursor.next) {
    const { start } = cursor.next;
    let name: string | null = null;
    while (cursor.skip('constraint')) name = cursor.take().value;
    if (!cursor.next) break;
    const from = cursor.at;
    const type = clauseType(cursor);
    const body = parseBody(cursor, type);
    const own = tokens.slice(from, cursor.at);
    const listed = type === 'check' ? [] : body;
    const columns = column === undefined ? splitAtCommas(listed).flatMap(keyColumn) : [column];
    clauses.push({ type, name, columns, body, tokens: own, start, end: own.at(-1)!.end });
  }
  return clauses;
}

function keyColumn([first]: readonly Token[]): string[] {
  if (!first) return [];
  return first.kind === 'group' ? keyColumn(first.children) : [first.value];
}

function clauseType({ tokens, at }: Cursor): Clause['type'] {
  const word = fold(tokens[at]!.value);
  if (word === 'not' && isWord(tokens[at + 1], 'deferrable')) return 'deferrable';
  if (tokens[at]!.kind === 'word' && Object.hasOwn(TYPES, word)) return TYPES[word]!;
  throw new UnsupportedError(
    `"${tokens[at]!.value}" in a table's definition`,
    "Relset's reader of SQLite tables",
  );
}

function parseBody(cursor: Cursor, type: Clause['type']): readonly Token[] {
  if (type === 'foreignKey') return parseForeignKey(cursor);
  if (type === 'deferrable') {
    skipDeferrable(cursor);
    return [];
  }
  if (
    !cursor.skip('generated', 'always', 'as') &&
    !cursor.skip('primary', 'key') &&
    !cursor.skip('not', 'null')
  ) {
    cursor.take();
  }
  if (type === 'collate') return [cursor.take()];
  if (type === 'default' && cursor.next?.kind !== 'group') {
    const signed = isSymbol(cursor.next, '-') || isSymbol(cursor.next, '+');
    return signed ? [cursor.take(), cursor.take()] : [cursor.take()];
  }
  const body = bare(cursor.group());
  if (isWord(cursor.next, 'asc', 'desc', 'stored', 'virtual')) cursor.take();
  if (cursor.skip('on', 'conflict')) cursor.take();
  cursor.skip('autoincrement');
  return body;
}

function parseForeignKey(cursor: Cursor): readonly Token[] {
  const columns = cursor.skip('foreign', 'key') ? cursor.group() : [];
  cursor.skip('references');
  cursor.take();
  cursor.group();
  while (isWord(cursor.next, 'on', 'match')) {
    const action = isWord(cursor.take(), 'on');
    cursor.take();
    if (action && isWord(cursor.take(), 'set', 'no')) cursor.take();
  }
  skipDeferrable(cursor);
  return columns;
}

function skipDeferrable(cursor: Cursor): void {
  if ((cursor.skip('not', 'deferrable') || cursor.skip('deferrable')) && cursor.skip('initially'))
    cursor.take();
}
