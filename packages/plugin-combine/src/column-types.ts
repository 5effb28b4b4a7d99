import type { AnyDataset } from '@relset/dataset';
import { describeQuery } from '@relset/dataset/plugin';
import {
  type CteNode,
  customExpression,
  type OutputColumn,
  selectionNode,
  selectNode,
  type SelectNode,
  type SourceNode,
  sourcesOf,
  subqueryNode,
  toNode,
  transform,
} from '@relset/sql-ast/plugin';
import type { Eventual } from './eventual.js';
import type { Subquery } from './subquery.js';

/** What an inner query can refer to in the queries around it. The nearest source comes first. */
export interface Surroundings {
  readonly ctes: readonly CteNode[];
  readonly sources: readonly SourceNode[];
}

const NULL = toNode(customExpression('combine.null', [], undefined, () => 'null'));

/** The name and type of each column of an inner query. The database is asked only for what no definition says. */
export function columnsOf(
  { query, shape }: Subquery,
  outer: AnyDataset,
  { ctes, sources }: Surroundings,
): Eventual<readonly OutputColumn[]> {
  if (!shape.open && shape.columns.every(({ type }) => type)) return shape.columns;
  const alone = uncorrelated(query, sources);
  const whole = ctes.length > 0 ? selectNode(subqueryNode(alone, 'inner'), { with: ctes }) : alone;
  return describeQuery(outer, whole).then((described) =>
    shape.open
      ? described
      : shape.columns.map(({ name, type }, index) => ({ name, type: type ?? described[index]!.type })),
  );
}

/** The query as it can stand alone, to be described: each column from around it gives way to one of its type. */
function uncorrelated(query: SelectNode, sources: readonly SourceNode[]): SelectNode {
  let visible: readonly string[] = [];
  return transform(query, (node, descend) => {
    if (node.kind === 'select') {
      const before = visible;
      visible = [...before, ...sourcesOf(node).map(({ alias }) => alias)];
      const changed = descend(node);
      visible = before;
      return changed;
    }
    if (node.kind !== 'column' && node.kind !== 'name') return descend(node);
    if (node.table === undefined || visible.includes(node.table)) return node;
    const index = sources.findIndex(({ alias }) => alias === node.table);
    // The parent's key stands beside the child's column, which gives NULL its type.
    if (index < 0) return NULL;
    const standIn = selectNode(sources[index]!, { columns: [selectionNode('value', node)] });
    return uncorrelated(standIn, sources.slice(index + 1));
  });
}
