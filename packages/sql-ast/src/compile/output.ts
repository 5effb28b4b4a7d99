import type { Dialect } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import { type RowShape, selectionOf, shapeOf } from '../nodes/output.js';
import type { OutputNode, SelectNode, TableNode } from '../nodes/statement-nodes.js';
import type { Compiler } from './compiler.js';
import { fitsName } from './identifiers.js';

/** A select list, and the rows that it gives. */
export interface Output {
  readonly text: string;
  readonly shape: RowShape;
}

const wholeRows = new WeakMap<Dialect, WeakMap<TableNode, Output>>();

/** The output of a whole statement. Its rows are decoded by position, so most columns need no alias. */
export function finalOutput(c: Compiler, items: readonly OutputNode[], star?: string): Output {
  const shape = shapeOf(items, c.scope!);
  return { text: renderOutput(c, items, !shape.open, star), shape };
}

/** As `finalOutput`, for a select. The list of all columns of a table is made once. */
export function finalSelection(c: Compiler, select: SelectNode): Output {
  const { from } = select;
  const whole = !select.columns && select.joins.length === 0 && select.with.length === 0;
  // The list in DDL is another one: its aliases name the columns of a view.
  if (c.inline || !whole || from?.kind !== 'table') return finalOutput(c, selectionOf(select, c.scope));
  let cache = wholeRows.get(c.dialect);
  if (!cache) wholeRows.set(c.dialect, (cache = new WeakMap()));
  let output = cache.get(from);
  if (!output) cache.set(from, (output = finalOutput(c, selectionOf(select, c.scope))));
  return output;
}

export function renderOutput(
  c: Compiler,
  items: readonly OutputNode[],
  byPosition: boolean,
  star?: string,
): string {
  if (items.length === 0) throw new UsageError('A query must select at least one column.');
  let text = '';
  for (const item of items) {
    if (text) text += ', ';
    if (item.kind === 'star') {
      text += star ?? `${c.identifier(item.table)}.*`;
      continue;
    }
    const { name, value } = item;
    text += c.render(value);
    const itself = (value.kind === 'column' || value.kind === 'name') && value.property === name;
    if (c.inline || !byPosition || (!itself && name !== '' && fitsName(c.dialect, name))) {
      text += ` as ${c.identifier(name)}`;
    }
  }
  return text;
}
