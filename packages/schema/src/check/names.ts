import { type Dialect, quoteName, type Token, tokenize } from '@relset/sql-ast/plugin';
import { fold } from '../definition/names.js';
import type { RelationName } from '../operations/operation.js';

/** Text that is equal for names that the database takes for one. */
export function nameKey({ foldsNames }: Dialect, name: string): string {
  return foldsNames ? fold(name) : name;
}

/** A dialect, with what one server says of the names of its tables. */
export interface ServerDialect extends Dialect {
  readonly foldsTableNames?: boolean | undefined;
}

export function tableKey(
  { foldsNames, foldsTableNames = foldsNames }: ServerDialect,
  { schema, name }: RelationName,
): string {
  const key = JSON.stringify([schema, name]);
  return foldsTableNames ? fold(key) : key;
}

/** A table's name for messages. */
export function labelOf({ schema, name }: RelationName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** The tokens of an expression that may be columns: not functions, qualifiers, types or collations. */
function columnTokens(dialect: Dialect, expression: string): Token[] {
  const tokens = [...tokenize(expression, dialect)];
  const is = (at: number, kind: Token['kind'], ...values: string[]): boolean =>
    tokens[at]?.kind === kind && values.includes(tokens[at].value);
  return tokens.filter(
    ({ kind }, at) =>
      (kind === 'word' || kind === 'name') &&
      !is(at + 1, 'symbol', '(', '.') &&
      !(is(at - 1, 'symbol', ':') && is(at - 2, 'symbol', ':')) &&
      !is(at - 1, 'word', 'as', 'collate'),
  );
}

/** Those of some columns that any of these expressions names. */
export function columnsIn<C extends { readonly name: string }>(
  dialect: Dialect,
  expressions: readonly (string | null | undefined)[],
  columns: readonly C[],
): C[] {
  const tokens = expressions.flatMap((expression) => (expression ? columnTokens(dialect, expression) : []));
  const used = new Set(tokens.map(({ value }) => nameKey(dialect, value)));
  return columns.filter(({ name }) => used.has(nameKey(dialect, name)));
}

/** An expression as it reads after columns are renamed. The keys of `renames` are those of `nameKey`. */
export function withRenamedColumns(
  dialect: Dialect,
  expression: string,
  renames: ReadonlyMap<string, string>,
): string {
  if (renames.size === 0) return expression;
  return columnTokens(dialect, expression).reduceRight((text, { value, start, end }) => {
    const name = renames.get(nameKey(dialect, value));
    return name === undefined ? text : text.slice(0, start) + quoteName(dialect, name) + text.slice(end);
  }, expression);
}

/** Text that is equal for expressions that differ only in blanks, comments, quoting and the case of words. */
export function spellingOf(dialect: Dialect, expression: string): string {
  const tokens = [...tokenize(expression, dialect)];
  return JSON.stringify(
    tokens.map(({ kind, value }) =>
      kind === 'word' || kind === 'name' ? nameKey(dialect, value) : [kind, value],
    ),
  );
}

/** An expression without the parentheses round all of it. */
export function unwrapped(dialect: Dialect, expression: string): string {
  const tokens = [...tokenize(expression, dialect)];
  let depth = 0;
  const closing = tokens.findIndex(({ kind, value }) => {
    if (kind === 'symbol') depth += value === '(' ? 1 : value === ')' ? -1 : 0;
    return depth === 0;
  });
  if (closing < 2 || closing < tokens.length - 1) return expression;
  return unwrapped(dialect, expression.slice(tokens[1]!.start, tokens[closing - 1]!.end));
}

export function sameSet(a: readonly string[], b: readonly string[]): boolean {
  return a.every((item) => b.includes(item)) && b.every((item) => a.includes(item));
}
