import { type Dialect, type RawNode, tokenize } from '@relset/sql-ast/plugin';
import { fold } from './versions.js';

/** Whatever in a text could name a table. */
export function namesIn(text: string, dialect: Dialect): string[] {
  const names = new Set<string>();
  for (const { kind, value } of tokenize(text, dialect)) {
    if (kind === 'word' || kind === 'name' || (kind === 'string' && dialect.syntax.stringsAsNames))
      names.add(fold(value));
  }
  return [...names];
}

/** A template's own text, with that of the templates in it. */
export function textOf({ parts, items }: RawNode): string {
  return items.reduce<string>(
    (text, item, i) => text + (item.kind === 'raw' ? textOf(item) : ' ? ') + parts[i + 1]!,
    parts[0]!,
  );
}
