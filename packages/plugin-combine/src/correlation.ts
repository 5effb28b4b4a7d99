import {
  columnOf,
  type ExpressionNode,
  node,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  sourcesOf,
  subqueryNode,
} from '@relset/sql-ast/plugin';

/** Two columns that must be equal. */
export interface Link {
  readonly parent: ExpressionNode;
  readonly child: ExpressionNode;
}

/** The tie between an inner query and its parent. */
export interface Correlation {
  /** To be pinned to the inner query. */
  readonly conditions: readonly ExpressionNode[];
  /** The correlated subquery. `inner` is the query after its readers, and `over` makes one value of its rows. */
  subquery(inner: SelectNode, over: (inner: SelectNode) => SelectNode): SelectNode;
}

/**
 * Where a table of the inner query could hide one of the parent's, as in a self-combine, the parent's columns pass
 * through a subquery of one row. No table needs another alias then, so even hand-written SQL keeps its meaning:
 *
 *     (select (... where child = relset_parent.key0) from (select parent as key0) as relset_parent)
 */
export function correlate(links: readonly Link[]): Correlation {
  const columns = links.map(({ parent }, index) => selectionNode(`key${index}`, parent));
  const keys = subqueryNode(selectNode(null, { columns }), 'relset_parent');
  const conditions = links.map(({ child }, index) => equal(child, columnOf(keys, `key${index}`)));
  return {
    conditions,
    subquery(inner, over) {
      const aliases = sourcesOf(inner).map(({ alias }) => alias.toLowerCase());
      const visible = ({ parent }: Link): boolean =>
        parent.kind === 'column' && !aliases.includes(parent.table.toLowerCase());
      if (!links.every(visible) || !conditions.every((condition) => inner.pinned.includes(condition))) {
        return selectNode(keys, { columns: [selectionNode('rows', over(inner))] });
      }
      const pinned = inner.pinned.map((condition) => {
        const link = links[conditions.indexOf(condition)];
        return link ? equal(link.child, link.parent) : condition;
      });
      return over(revise(inner, { pinned }));
    },
  };
}

function equal(left: ExpressionNode, right: ExpressionNode): ExpressionNode {
  return node({ kind: 'compare', operator: '=', left, right });
}
