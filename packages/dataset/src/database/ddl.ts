import { type RawNode, walk } from '@relset/sql-ast/plugin';

// Roles, servers and subscriptions are left out: their passwords would be in the log and in errors.
const DDL =
  /^\s*(?:comment\s+on|(?:create|alter)\s+(?:(?:or|replace|temp|temporary|unlogged|unique|materialized)\s+)*(?:table|view|index|trigger|domain|type|sequence|policy))\b/i;
const QUOTED = /'[^'\\]*'|"[^"]*"|--[^\n\r]*\r?\n|\[[\d\s]*\]/g;
const OPENING = /['"`$[]|--|\/\*/;

/**
 * Whether a template is DDL, which takes no parameters, and can safely have its values written as literals. It
 * cannot where a value might stand inside quotes or a comment, since the literal's own quote would end those.
 */
export function needsLiterals(raw: RawNode): boolean {
  if (raw.items.length === 0 || !DDL.test(raw.parts[0]!)) return false;
  let safe = true;
  walk(raw, (node) => {
    if (node.kind === 'raw' && node.parts.some((part) => OPENING.test(part.replace(QUOTED, ' '))))
      safe = false;
  });
  return safe;
}
