import { Lexer } from '../../text/lexer.js';
import type { Dialect } from '../dialect.js';
import { syntax } from './syntax.js';
import { literal } from './values.js';

const KEYWORDS = new Set(['null', 'true', 'false', 'current_date', 'current_time', 'current_timestamp']);

export const readDefault: NonNullable<Dialect['readDefault']> = async (run, { schema, name }, column) => {
  const [found] = await run('select dflt_value from pragma_table_xinfo(?, ?) where name = ? collate nocase', [
    name,
    schema ?? null,
    column,
  ]);
  const text = found?.dflt_value;
  if (typeof text !== 'string') return 'null';
  const first = new Lexer(text, syntax).next()!;
  if (first.end === text.length) {
    // A lone name is text in a default, and would be a column in an update.
    if (first.kind === 'name') return literal(first.value);
    if (first.kind === 'word' && !KEYWORDS.has(first.value)) return literal(text);
  }
  // The expression may end in a comment.
  return `(${text}${text.includes('--') ? '\n' : ''})`;
};
