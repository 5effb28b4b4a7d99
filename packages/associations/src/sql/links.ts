import type { Row } from '@relset/dataset';
import { setOwn } from '@relset/dataset/adapter';
import { columnOf, revise, selectionNode, type SelectNode } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { selectionsOf } from './queries.js';

/** A query of targets that also selects the association's `throughColumns`. */
export function withLinks(
  { options: { throughColumns }, steps }: Association,
  query: SelectNode,
): SelectNode {
  if (!throughColumns) return query;
  const { table } = steps!.at(-1)!;
  const links = throughColumns.map((name, index) => selectionNode(`_rl${index}`, columnOf(table, name)));
  return revise(query, { columns: [...selectionsOf(query), ...links] });
}

/** Takes what `withLinks` selected out of the rows. It belongs to a link, and a target may have several. */
export function takeLinks({ options: { throughColumns } }: Association, rows: Row[]): Row[] | undefined {
  if (!throughColumns) return undefined;
  const names = throughColumns.map((_, index) => `_rl${index}`);
  return rows.map((row) => {
    const link: Row = {};
    for (let i = 0; i < names.length; i++) setOwn(link, throughColumns[i]!, row[names[i]!]);
    for (let i = names.length - 1; i >= 0; i--) delete row[names[i]!];
    return link;
  });
}
