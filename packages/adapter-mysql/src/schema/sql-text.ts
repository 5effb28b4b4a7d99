import { type Dialect, type Token, tokenize } from '@relset/sql-ast/plugin';
import { literal } from '../dialect/values.js';

/** A token, or a `group` in parentheses, whose value is the text between them. */
export interface Piece extends Omit<Token, 'kind'> {
  readonly kind: Token['kind'] | 'group';
  readonly text: string;
}

const QUOTED_OR_VERSIONED = /'(?:[^'\\]|\\.)*'|`[^`]*`|\/\*!\d* ?| ?\*\//gs;
const QUOTED_OR_NEGATIVE = /'(?:[^'\\]|\\.)*'|`[^`]*`|-\((\d[\d.]*(?:e[+-]?\d+)?)\)/gs;

export function quote(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quoteRelation({
  schema,
  name,
}: {
  readonly schema?: string | undefined;
  readonly name: string;
}): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

/** SQL of the parts that are there, with blanks between them. */
export function clauses(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** The names of columns, indexes and constraints ignore case. Those of tables may not. */
export function sameName(a: string | null | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}

/** The server's own text with the clauses that it puts in versioned comments set free. */
export function withoutVersions(text: string): string {
  return text.replace(QUOTED_OR_VERSIONED, (found) => (/^['`]/.test(found) ? found : ''));
}

/** The outermost pieces of a text. */
export function piecesOf(text: string, dialect: Dialect): Piece[] {
  const pieces: Piece[] = [];
  let [depth, start] = [0, 0];
  for (const token of tokenize(text, dialect)) {
    const { kind, value, end } = token;
    if (kind === 'symbol' && value === '(') {
      if (depth++ === 0) start = token.start;
    } else if (depth === 0) pieces.push({ ...token, text: text.slice(token.start, end) });
    else if (kind === 'symbol' && value === ')' && --depth === 0)
      pieces.push({
        kind: 'group',
        value: text.slice(start + 1, end - 1),
        text: text.slice(start, end),
        start,
        end,
      });
  }
  return pieces;
}

/** The items of a list, which commas separate. */
export function itemsOf(list: string, dialect: Dialect): string[] {
  const commas = piecesOf(list, dialect).filter(({ kind, value }) => kind === 'symbol' && value === ',');
  const starts = [0, ...commas.map(({ end }) => end)];
  return starts.map((start, i) => list.slice(start, commas[i]?.start).trim());
}

/** An expression without the parentheses round all of it. */
export function bare(expression: string, dialect: Dialect): string {
  const [first, second] = piecesOf(expression, dialect);
  return first?.kind === 'group' && !second ? bare(first.value, dialect) : expression.trim();
}

/** An expression of the server as one would write it: strings lose the character set of the session that sent them. */
export function tidy(expression: string, dialect: Dialect): string {
  const tokens = [...tokenize(expression, dialect)];
  const text = tokens.reduceRight((sum, { kind, value, start, end }, i) => {
    if (kind === 'string' && expression[start] === "'")
      return sum.slice(0, start) + literal(value) + sum.slice(end);
    const introduces =
      kind === 'word' && /^_(?!binary)/.test(value) && expression[tokens[i + 1]?.start ?? -1] === "'";
    return introduces ? sum.slice(0, start) + sum.slice(end) : sum;
  }, expression);
  // A negative number has parentheses until the table is next altered.
  return bare(text, dialect).replace(QUOTED_OR_NEGATIVE, (found, digits?: string) =>
    digits ? `-${digits}` : found,
  );
}

function tokensNaming(text: string, name: string, dialect: Dialect): Token[] {
  return [...tokenize(text, dialect)].filter(({ kind, value }) => kind === 'name' && sameName(value, name));
}

/** Whether text of the server, which quotes every column, names this one. */
export function mentions(text: string | undefined, column: string, dialect: Dialect): boolean {
  return text !== undefined && tokensNaming(text, column, dialect).length > 0;
}

/** Text of the server with another name for a column. */
export function renamed(text: string, column: string, to: string, dialect: Dialect): string {
  return tokensNaming(text, column, dialect).reduceRight(
    (sum, { start, end }) => sum.slice(0, start) + quote(to) + sum.slice(end),
    text,
  );
}

/** Whether it is a plain string, a number, bits or a constant. */
export function isLiteral(text: string): boolean {
  return /^(?:(?:_binary )?[bx]?'(?:[^'\\]|''|\\.)*'|-?\d[\d.]*(?:e[+-]?\d+)?|0x[\da-f]+|true|false|null)$/is.test(
    text,
  );
}
