import { type DriverValue, UsageError } from '@relset/sql-ast';
import { tokenize } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { mysqlDialect } from '../dialect/dialect.js';
import { literal } from '../dialect/values.js';

/** Without any of these, each question mark of a text is a parameter. */
const MAY_HIDE_MARKS = /['"#]|--|\/\*/;
const NAMES = /`[^`]*`/g;
const ENDS_IN_WORD = /[\w$'"`.@\x80-\uffff]$/;
const STARTS_WITH_WORD = /^[\w$'"`.\x80-\uffff]/;

const UNESCAPED = {
  ...mysqlDialect,
  syntax: { ...mysqlDialect.syntax, quotes: mysqlDialect.syntax.otherQuotes! },
};

const known = new LRUCache<string, readonly string[]>({
  maxSize: 2_000_000,
  maxEntrySize: 50_000,
  sizeCalculation: (_, text) => text.length + 100,
});

/**
 * The text with each value in the place of its parameter. The statement then takes one round trip, any number of
 * values, and none of the server's few prepared statements. The driver's own `format` would also replace a question
 * mark inside quotes.
 */
export function bindValues(text: string, values: readonly DriverValue[], backslashes: boolean): string {
  if (values.length === 0 && !text.includes('?')) return text;
  let parts = backslashes ? known.get(text) : split(text, false);
  if (!parts) known.set(text, (parts = split(text, true)));
  if (parts.length !== values.length + 1)
    throw new UsageError(
      `The statement has ${parts.length - 1} parameter(s), but got ${values.length} value(s). A value cannot stand inside quotes or a comment.`,
    );
  let bound = parts[0]!;
  for (let i = 0; i < values.length; i++) bound += literal(values[i]!, backslashes) + parts[i + 1]!;
  return bound;
}

/** The text between the parameters. */
function split(text: string, backslashes: boolean): string[] {
  let parts = text.split('?');
  if (MAY_HIDE_MARKS.test(text) || text.match(NAMES)?.some((name) => name.includes('?'))) {
    parts = [];
    let from = 0;
    for (const { kind, start, end } of tokenize(text, backslashes ? mysqlDialect : UNESCAPED)) {
      if (kind !== 'parameter') continue;
      parts.push(text.slice(from, start));
      from = end;
    }
    parts.push(text.slice(from));
  }
  // A literal must not run together with what stands beside it.
  return parts.map((part, index) => {
    if (part === ', ') return part;
    const before = index > 0 && (part === '' || STARTS_WITH_WORD.test(part)) ? ' ' : '';
    return `${before}${part}${index < parts.length - 1 && ENDS_IN_WORD.test(part.slice(-1)) ? ' ' : ''}`;
  });
}

/** At most how many bytes a statement has with its values in place. */
export function mostBytes(text: string, values: readonly DriverValue[]): number {
  let bytes = text.length * 3;
  for (const value of values)
    bytes +=
      32 +
      (typeof value === 'string'
        ? value.length * 3
        : typeof value === 'object'
          ? (value?.length ?? 0) * 2
          : 0);
  return bytes;
}
