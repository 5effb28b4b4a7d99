import type { QualifiedName } from '@relset/schema';
import type { ReferentialAction } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';
import { literal } from '../../dialect/values.js';
import { isNumber, isText } from '../column-types.js';
import { itemsOf, type Piece, piecesOf, tidy, withoutVersions } from '../sql-text.js';
import type { StoredColumn, StoredForeignKey, StoredIndex, StoredTable, StoredTerm } from './stored-table.js';

/** What the text alone does not say. */
export interface ParseContext {
  readonly dialect: Dialect;
  readonly schema: string;
  /** The default collation of a character set. */
  collationOf(charset: string): string;
  /** The text of a column, index or check, with the characters that the server did not print. */
  mended(item: string): string;
}

/** Takes clauses out of a text, wherever they stand. */
class Clauses {
  readonly #pieces: Piece[];

  constructor(
    readonly text: string,
    dialect: Dialect,
  ) {
    this.#pieces = piecesOf(text, dialect);
  }

  /** Takes these words and symbols, and gives the place where they stood, or -1. */
  #remove(phrase: string): number {
    const words = phrase.split(' ');
    const is = (piece: Piece | undefined, word: string): boolean =>
      piece?.value === word && (piece.kind === 'word' || piece.kind === 'symbol');
    const at = this.#pieces.findIndex((_, i) => words.every((word, k) => is(this.#pieces[i + k], word)));
    if (at >= 0) this.#pieces.splice(at, words.length);
    return at;
  }

  has(phrase: string): boolean {
    return this.#remove(phrase) >= 0;
  }

  after(phrase: string): Piece | undefined {
    const at = this.#remove(phrase);
    return at < 0 ? undefined : this.take(at);
  }

  /** A piece, with those that follow it without a blank, as in `decimal(8,2)` and `b'1'`. */
  take(at = 0): Piece {
    const [first] = this.#pieces.splice(at, 1) as [Piece];
    let { end } = first;
    while (this.#pieces[at]?.start === end) end = this.#pieces.splice(at, 1)[0]!.end;
    return { ...first, end, text: this.text.slice(first.start, end) };
  }

  get rest(): string {
    const pieces = this.#pieces;
    return pieces
      .map(({ text, start }, i) => (i === 0 || pieces[i - 1]!.end === start ? text : ` ${text}`))
      .join('');
  }
}

/** Reads the answer to SHOW CREATE TABLE. */
export function parseTable(statement: string, context: ParseContext): StoredTable {
  const { dialect, schema } = context;
  const text = withoutVersions(statement);
  const pieces = piecesOf(text, dialect);
  const at = pieces.findIndex(({ kind }) => kind === 'group');
  const partition = pieces.slice(at).find(({ kind, value }) => kind === 'word' && value === 'partition');
  const tail = new Clauses(text.slice(pieces[at]!.end, partition?.start), dialect);
  tail.after('auto_increment =');
  // This is where a setting of the server has put it, and no choice for the table.
  const options = tail.rest.replace(/^TABLESPACE `innodb_(system|file_per_table)` /, '');
  const collation = tail.after('collate =')?.value ?? context.collationOf(tail.after('charset =')!.value);

  const items = itemsOf(pieces[at]!.value, dialect).map((item) => context.mended(item));
  const constraints = items
    .filter((item) => item.startsWith('CONSTRAINT'))
    .map((item) => piecesOf(item, dialect));
  return {
    schema,
    name: pieces[at - 1]!.value,
    columns: items
      .filter((item) => item.startsWith('`'))
      .map((item) => parseColumn(item, collation, context)),
    indexes: items.filter((item) => !/^(`|CONSTRAINT)/.test(item)).map((item) => parseIndex(item, dialect)),
    checks: constraints
      .filter((item) => item[2]!.value === 'check')
      .map(([, name, , condition, not]) => ({
        name: name!.value,
        expression: tidy(condition!.value, dialect),
        enforced: !not,
      })),
    foreignKeys: constraints
      .filter((item) => item[2]!.value === 'foreign')
      .map((item) => parseForeignKey(item, context)),
    engine: tail.after('engine =')?.text ?? '',
    collation,
    comment: tail.after('comment =')?.value,
    options,
    partitioning:
      partition &&
      text
        .slice(partition.start)
        .trim()
        .replace(/ TABLESPACE = `innodb_(system|file_per_table)`/g, ''),
  };
}

function parseColumn(item: string, tableCollation: string, context: ParseContext): StoredColumn {
  const { dialect } = context;
  const rest = new Clauses(item, dialect);
  const name = rest.take().value;
  const type = [rest.take().text, ...['unsigned', 'zerofill'].filter((word) => rest.has(word))].join(' ');
  const [charset, collate] = [rest.after('character set'), rest.after('collate')];
  const collation = collate?.value ?? (charset ? context.collationOf(charset.value) : tableCollation);
  const computed = rest.after('generated always as');
  const stored = rest.has('stored');
  const fallback = rest.after('default');
  const column = {
    name,
    type,
    collation: isText(type) ? collation : undefined,
    generated: computed && { expression: tidy(computed.value, dialect), stored },
    nullable: !rest.has('not null'),
    default: fallback && defaultOf(fallback, type, dialect),
    onUpdate: rest.after('on update')?.text,
    autoIncrement: rest.has('auto_increment'),
    comment: rest.after('comment')?.value,
  };
  for (const word of ['null', 'virtual']) rest.has(word);
  return { ...column, rest: rest.rest || undefined };
}

function defaultOf({ kind, value, text }: Piece, type: string, dialect: Dialect): string | undefined {
  if (kind === 'string' && isNumber(type)) return value;
  // Text beyond the Basic Multilingual Plane is printed as its bytes.
  if (/^0x/.test(text) && isText(type)) return literal(Buffer.from(text.slice(2), 'hex').toString());
  const expression = tidy(text, dialect);
  return expression === 'NULL' ? undefined : expression;
}

function parseIndex(item: string, dialect: Dialect): StoredIndex {
  const pieces = piecesOf(item, dialect);
  const body = pieces.find(({ kind }) => kind === 'group')!;
  const word = pieces[0]!.value;
  const options = item.slice(body.end).trim();
  return {
    name: word === 'primary' ? 'PRIMARY' : pieces.find(({ kind }) => kind === 'name')!.value,
    kind: word === 'key' ? 'plain' : (word as StoredIndex['kind']),
    terms: itemsOf(body.value, dialect).map((term) => parseTerm(term, dialect)),
    head: item.slice(0, body.start).trim(),
    body: body.text,
    options,
    comment: new Clauses(options, dialect).after('comment')?.value,
  };
}

function parseTerm(text: string, dialect: Dialect): StoredTerm {
  const rest = new Clauses(text, dialect);
  const descending = rest.has('desc');
  const term = rest.take();
  if (term.kind === 'group') return { expression: tidy(term.value, dialect), descending };
  return { column: term.value, expression: term.text.endsWith(')') ? term.text : undefined, descending };
}

function parseForeignKey(pieces: readonly Piece[], { dialect, schema }: ParseContext): StoredForeignKey {
  const [name, ...target] = pieces.filter(({ kind }) => kind === 'name').map(({ value }) => value);
  const [columns, targetColumns] = pieces
    .filter(({ kind }) => kind === 'group')
    .map(({ value }) =>
      piecesOf(value, dialect).flatMap((piece) => (piece.kind === 'name' ? piece.value : [])),
    );
  const words = pieces.flatMap(({ kind, value }) => (kind === 'word' ? value : [])).join(' ');
  const action = (event: string): ReferentialAction =>
    (new RegExp(`on ${event} (cascade|restrict|set \\w+)`).exec(words)?.[1] as
      ReferentialAction | undefined) ?? 'no action';
  const place: QualifiedName = { schema: target.at(-2) ?? schema, name: target.at(-1)! };
  return {
    name: name!,
    columns: columns!,
    target: place,
    targetColumns: targetColumns!,
    onDelete: action('delete'),
    onUpdate: action('update'),
  };
}
