import { beginsClause, type Clause, parseClauses, type Span } from './clauses.js';
import { isSymbol, isWord, sameName, splitAtCommas, type Token, tokenTree } from './tokens.js';

/** A column in the text of CREATE TABLE. */
export interface ColumnText extends Span {
  readonly name: string;
  /** Empty, just after the name, where the column has no type. */
  readonly type: Span;
  readonly clauses: readonly Clause[];
}

/** New text for a span. */
export interface Edit extends Span {
  readonly text: string;
}

/** The stored CREATE TABLE of a table. Edits leave all other text as it is, comments too. */
export class TableText {
  readonly columns: ColumnText[] = [];
  /** The constraints of the columns and of the table, in the order of the text. */
  readonly clauses: Clause[] = [];
  readonly #body: readonly Token[];
  readonly #items: Token[][];

  constructor(readonly text: string) {
    this.#body = tokenTree(text).find((token) => token.kind === 'group')!.children;
    this.#items = splitAtCommas(this.#body);
    for (const item of this.#items) {
      if (isWord(item[0], 'constraint', 'primary', 'unique', 'check', 'foreign')) {
        this.clauses.push(...parseClauses(item));
      } else {
        this.columns.push(parseColumn(item));
        this.clauses.push(...this.columns.at(-1)!.clauses);
      }
    }
  }

  get autoIncrement(): boolean {
    return this.clauses.some(
      ({ type, tokens, body }) =>
        type === 'primaryKey' && [...tokens, ...body].some((token) => isWord(token, 'autoincrement')),
    );
  }

  column(name: string): ColumnText | undefined {
    return this.columns.find((column) => sameName(column.name, name));
  }

  /** A foreign key's clause, with a DEFERRABLE that stands apart from it. SQLite gives that to the latest key. */
  withDeferrable(clause: Clause): Clause[] {
    if (clause.type !== 'foreignKey') return [clause];
    const after = this.clauses.slice(this.clauses.indexOf(clause) + 1);
    const nextKey = after.findIndex(({ type }) => type === 'foreignKey');
    return [
      clause,
      ...after.slice(0, nextKey < 0 ? undefined : nextKey).filter(({ type }) => type === 'deferrable'),
    ];
  }

  addColumn(definition: string): Edit {
    return insertion(this.columns.at(-1)!.end, `, ${definition}`);
  }

  addConstraint(definition: string): Edit {
    return insertion(this.#body.at(-1)!.end, `, ${definition}`);
  }

  /** Removes clauses, and the comma before an item of which nothing is left. */
  remove(clauses: readonly Clause[]): Edit[] {
    const all = [...new Set(clauses.flatMap((clause) => this.withDeferrable(clause)))];
    const goes = (token: Token): boolean =>
      all.some(({ start, end }) => start <= token.start && token.end <= end);
    const commas = this.#body.filter((token) => isSymbol(token, ','));
    const spare = commas.filter((_, i) => this.#items[i + 1]!.every(goes));
    return [...all, ...spare].map(({ start, end }) => {
      // The blank before goes too, unless the neighbours would then touch.
      const tidy = this.text[start - 1] === ' ' && /[\s,)]/.test(this.text[end]!);
      return { start: tidy ? start - 1 : start, end, text: tidy || this.text[start] === ',' ? '' : ' ' };
    });
  }

  edited(edits: readonly Edit[]): string {
    let result = '';
    let at = 0;
    for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(at, edit.start) + edit.text;
      at = edit.end;
    }
    return result + this.text.slice(at);
  }
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function parseColumn(tokens: readonly Token[]): ColumnText {
  const name = tokens[0]!;
  const found = tokens.findIndex((token, i) => i > 0 && beginsClause(token, tokens[i + 1]));
  const first = found < 0 ? tokens.length : found;
  return {
    name: name.value,
    start: name.start,
    end: tokens.at(-1)!.end,
    type: { start: first > 1 ? tokens[1]!.start : name.end, end: tokens[first - 1]!.end },
    clauses: parseClauses(tokens.slice(first), name.value),
  };
}
