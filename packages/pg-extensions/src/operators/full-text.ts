import { type AnyExpression, type Expression, type Operand, UsageError } from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  type ExpressionNode,
  type Renderer,
  toColumn,
  toNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { textLiteral } from '../sql-text.js';
import { postgresOnly } from './nodes.js';

/** The options of `fullText`. */
export interface FullTextOptions {
  /** The text search configuration. The default is `simple`, as for a full-text index. */
  readonly language?: string | undefined;
  /** The one column is a `tsvector` already. */
  readonly tsvector?: boolean | undefined;
}

/** How the text of a search is read. */
export interface SearchOptions {
  /** `websearch`, the default, takes any input, and knows "quotes", `or` and `-`. `tsquery` is PostgreSQL's own. */
  readonly syntax?: 'websearch' | 'plain' | 'phrase' | 'tsquery' | undefined;
}

/** Searches in one document. */
export interface FullTextOperators<From extends string> {
  /** `@@` */
  matches(search: Operand<string>, options?: SearchOptions): Expression<boolean | null, From>;
  /** `ts_rank`: more for a better match. */
  rank(search: Operand<string>, options?: SearchOptions): Expression<number, From>;
  /** `ts_headline`: an excerpt with `<b>` round the matches. The text itself is not escaped. */
  headline(search: Operand<string>, options?: SearchOptions): Expression<string, From>;
  /** The `tsvector`, as for a generated column. */
  vector(): Expression<string, From>;
}

const PARSERS = {
  websearch: 'websearch_to_tsquery',
  plain: 'plainto_tsquery',
  phrase: 'phraseto_tsquery',
  tsquery: 'to_tsquery',
};

/**
 * Full-text search in some columns. `index(columns, { fullText })` with the same columns and language serves it.
 *
 * @example fullText([posts.title, posts.body], { language: 'english' }).matches('quick -brown')
 */
export function fullText<E extends AnyExpression>(
  columns: E | readonly E[],
  options: FullTextOptions = {},
): FullTextOperators<E['~from']> {
  checkOptions('fullText()', options, ['language', 'tsvector']);
  const nodes = checkList('The columns of fullText()', [columns].flat(), 1).map((column) => toColumn(column));
  const { tsvector } = options;
  if (tsvector && nodes.length > 1)
    throw new UsageError('With the option "tsvector", fullText() takes one column.');
  const language = `${textLiteral('The language', options.language ?? 'simple')}::regconfig`;
  const joined = (renderer: Renderer, parts: readonly ExpressionNode[]): string =>
    parts.map((part) => `coalesce(${renderer.render(part)}, '')`).join(" || ' ' || ");
  const vector = (renderer: Renderer, parts: readonly ExpressionNode[]): string =>
    tsvector ? renderer.operand(parts[0]!) : `to_tsvector(${language}, ${joined(renderer, parts)})`;

  const searching =
    (type: ValueType, subject: typeof vector, write: (subject: string, query: string) => string) =>
    (search: unknown, how: SearchOptions = {}): Expression<never, never> => {
      checkOptions('A search', how, ['syntax']);
      const syntax = checkChoice('The syntax', how.syntax ?? 'websearch', Object.keys(PARSERS));
      const parser = PARSERS[syntax as keyof typeof PARSERS];
      return postgresOnly(
        'full-text search',
        [toNode(search), ...nodes],
        type,
        (renderer, [words, ...parts]) =>
          write(
            subject(renderer, parts),
            `${parser}(${language}, ${renderer.render(words!, valueTypes.text)})`,
          ),
      );
    };
  const headline = searching(
    valueTypes.text,
    joined,
    (text, query) => `ts_headline(${language}, ${text}, ${query})`,
  );
  return {
    matches: searching(valueTypes.boolean, vector, (document, query) => `${document} @@ ${query}`),
    // As a double, so that a rank which was read finds its row again, as keyset pages need.
    rank: searching(
      valueTypes.real,
      vector,
      (document, query) => `coalesce(ts_rank(${document}, ${query}), 0)::float8`,
    ),
    headline(search, how) {
      if (tsvector) throw new UsageError('A headline is made from text, not from a tsvector.');
      return headline(search, how);
    },
    vector: () => postgresOnly('full-text search', nodes, valueTypes.stored, vector),
  };
}
