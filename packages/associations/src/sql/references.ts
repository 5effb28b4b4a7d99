import {
  aliasNode,
  type ColumnNode,
  type ExpressionNode,
  type NameNode,
  type Node,
  node,
  type SelectNode,
  sourcesOf,
  transform,
} from '@relset/sql-ast/plugin';

/** A column, by its node or its name. */
export type Reference = ColumnNode | NameNode;

export function aliasesOf(query: SelectNode): string[] {
  return sourcesOf(query).map((source) => source.alias);
}

function boundBy(parent: Node): string[] | undefined {
  if (parent.kind === 'select') return aliasesOf(parent);
  if (parent.kind !== 'raw') return undefined;
  const aliases = parent.items.flatMap((item) => (item.kind === 'from' ? [item.source.alias] : []));
  return aliases.length > 0 ? aliases : undefined;
}

/** Replaces the columns that an expression takes from around it. Those of its own subqueries stay. */
export function replaceFree<N extends Node>(
  root: N,
  replace: (reference: Reference) => ExpressionNode | undefined,
): N {
  const bound: string[][] = [];
  return transform(root, (each, descend) => {
    if (each.kind === 'column' || each.kind === 'name') {
      const { table } = each;
      const free = table === undefined ? bound.length === 0 : !bound.some((some) => some.includes(table));
      return (free && replace(each)) || each;
    }
    const aliases = boundBy(each);
    if (!aliases) return descend(each);
    bound.push(aliases);
    const changed = descend(each);
    bound.pop();
    return changed;
  });
}

/** The columns that an expression takes from around it. */
export function freeReferences(root: Node): Reference[] {
  const found: Reference[] = [];
  replaceFree(root, (reference) => void found.push(reference));
  return found;
}

/** Gives sources other aliases, everywhere in a tree. */
export function renamed<N extends Node>(root: N, names: ReadonlyMap<string, string>): N {
  if (names.size === 0) return root;
  return transform(root, (each, descend) => {
    if (each.kind === 'table' || each.kind === 'subquery') {
      const name = names.get(each.alias);
      return name === undefined ? descend(each) : aliasNode(descend(each), name);
    }
    if (each.kind === 'delay')
      return node({
        ...each,
        rewrite: (value: ExpressionNode) => renamed(each.rewrite?.(value) ?? value, names),
      });
    if (each.kind === 'column' || each.kind === 'name' || each.kind === 'star') {
      const table = each.table === undefined ? undefined : names.get(each.table);
      return table === undefined ? each : node({ ...each, table });
    }
    return descend(each);
  });
}

export function sameColumn(a: ExpressionNode, b: ExpressionNode): boolean {
  return (
    a === b ||
    (a.kind === 'column' && b.kind === 'column' && a.table === b.table && a.property === b.property)
  );
}

/** The conditions of which a filter is the AND. */
export function conjuncts(condition: ExpressionNode | null): readonly ExpressionNode[] {
  if (!condition) return [];
  return condition.kind === 'logic' && condition.operator === 'and' ? condition.items : [condition];
}
