import { type Dialect, type RawNode, tokenize, walk } from '@relset/sql-ast/plugin';

const MODIFIERS = new Set(['or', 'replace', 'temp', 'temporary', 'unlogged', 'unique', 'materialized']);
// Roles, servers and subscriptions are left out: their passwords would be in the log and in errors.
const OBJECTS = new Set(['table', 'view', 'index', 'trigger', 'domain', 'type', 'sequence', 'policy']);

/**
 * Whether a template is DDL, which takes no parameters, and can safely have its values written as literals. It
 * cannot where a value might stand inside quotes or a comment, since the literal's own quote would end those.
 */
export function needsLiterals(raw: RawNode, dialect: Dialect): boolean {
  if (raw.items.length === 0 || !isDdl(raw.parts[0]!, dialect)) return false;
  let safe = true;
  walk(raw, (node) => {
    if (node.kind === 'raw' && !node.parts.every((part) => endsInCode(part, dialect))) safe = false;
  });
  return safe;
}

function isDdl(text: string, dialect: Dialect): boolean {
  let first = true;
  for (const { value } of tokenize(text, dialect)) {
    if (first && value !== 'create' && value !== 'alter') return value === 'comment';
    if (!first && !MODIFIERS.has(value)) return OBJECTS.has(value);
    first = false;
  }
  return false;
}

/** Whether what follows a text is surely outside quotes and comments. */
function endsInCode(text: string, dialect: Dialect): boolean {
  // The value before it could make a leading `$` part of a word.
  if (text.startsWith('$')) return false;
  for (const { kind, value, start, end } of tokenize(`${text};`, dialect)) {
    if (start === text.length) return true;
    // A lone `$` may become a dollar quote with what follows, and a setting decides what a backslash does.
    if (kind === 'parameter' || (kind === 'symbol' && value === '$')) return false;
    if (kind === 'string' && text.slice(start, end).includes('\\')) return false;
  }
  return false;
}
