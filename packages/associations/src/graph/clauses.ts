import type { AnyDataset } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  type ExpressionNode,
  logicNode,
  type Node,
  NONE,
  type OrderNode,
  revise,
  type SelectionNode,
  type SelectNode,
  sourcesOf,
} from '@relset/sql-ast/plugin';
import { pin, selectionsOf } from '../sql/queries.js';
import { aliasesOf, conjuncts, freeReferences, type Reference } from '../sql/references.js';
import { type Branch, branchesOf, graphOf } from './branches.js';

/** A column of a graph, in the terms of its branch's own query. */
export interface Located {
  /** The branch, after those that lead to it. */
  readonly path: readonly Branch[];
  readonly column: ExpressionNode;
}

function pathsOf(branches: readonly Branch[], above: readonly Branch[] = []): Branch[][] {
  return branches.flatMap((branch) => [[...above, branch], ...pathsOf(branch.branches, [...above, branch])]);
}

function nameOf(path: readonly Branch[]): string {
  return path.map(({ association }) => association.name).join('.');
}

/** Finds a column that a query's own tables lack: by an association's path, else its name, else a table's name. */
export function locate(
  query: SelectNode,
  branches: readonly Branch[],
  reference: Reference,
): Located | undefined {
  const { table, property } = reference;
  if (table === undefined || aliasesOf(query).includes(table)) return undefined;
  const paths = pathsOf(branches);
  const definition = reference.kind === 'column' ? reference.owner : undefined;
  const named = paths.filter((path) => !definition || path.at(-1)!.route.target.definition === definition);
  const byName = [
    named.filter((path) => nameOf(path) === table),
    named.filter((path) => path.at(-1)!.association.name === table),
  ].find((some) => some.length > 0);
  const targeted = paths.filter((path) => path.at(-1)!.targets.query.from!.alias === table);
  const passed = paths.filter((path) => aliasesOf(path.at(-1)!.targets.query).includes(table));
  const found = byName ?? (targeted.length > 0 ? targeted : passed);
  if (found.length === 0) return undefined;
  if (found.length > 1) {
    const names = [...new Set(found.map(nameOf))];
    const advice = names.length > 1 ? `as in col('${names.at(-1)}', '${property}')` : "by its table's name";
    throw new UsageError(
      `"${table}" is in this eagerGraph more than once (${names.join(', ')}). Say which, ${advice}.`,
    );
  }
  const path = found[0]!;
  const own = path.at(-1)!.targets.query;
  const source = byName ? own.from! : sourcesOf(own).find(({ alias }) => alias === table)!;
  const selected = source === own.from && selectionsOf(own).find(({ name }) => name === property);
  return { path, column: selected ? selected.value : columnOf(source, property, own) };
}

/** The paths of the branches whose columns these nodes name. */
export function namedBy(
  query: SelectNode,
  branches: readonly Branch[],
  nodes: readonly Node[],
): (readonly Branch[])[] {
  if (branches.length === 0) return [];
  return nodes.flatMap(freeReferences).flatMap((reference) => {
    const found = locate(query, branches, reference);
    return found ? [found.path] : [];
  });
}

/** A query, and apart from it the clauses that name columns of its graph. */
export interface Split {
  readonly own: SelectNode;
  readonly filters: readonly ExpressionNode[];
  /** The whole order, if any of its terms does. */
  readonly order: readonly OrderNode[];
  readonly columns: readonly SelectionNode[];
}

export function split(query: SelectNode, branches: readonly Branch[]): Split {
  const joined = (each: Node): boolean => namedBy(query, branches, [each]).length > 0;
  const where = conjuncts(query.where);
  const filters = [...query.pinned, ...where].filter(joined);
  const order = query.order.some(joined) ? query.order : NONE;
  const columns = (query.columns ?? []).filter(
    (item): item is SelectionNode => item.kind !== 'star' && joined(item),
  );
  const kept = where.filter((each) => !filters.includes(each));
  const own = revise(query, {
    pinned: query.pinned.filter((each) => !filters.includes(each)),
    where: kept.length > 0 ? logicNode('and', kept) : null,
    order: order.length > 0 ? NONE : undefined,
    columns: query.columns?.filter((item) => !columns.includes(item as SelectionNode)),
  });
  return { own, filters, order, columns };
}

/** Says again, outside the subquery of a limit, what a query said about its graph. */
export function withGraphClauses(dataset: AnyDataset, original: SelectNode, limited: SelectNode): SelectNode {
  if (!graphOf(dataset)) return limited;
  const branches = branchesOf(dataset);
  const { filters, order, columns } = split(original, branches);
  const terms = order.filter((term) => namedBy(original, branches, [term]).length > 0);
  return revise(pin(limited, ...filters), {
    order: [...limited.order, ...terms],
    columns: columns.length > 0 ? [...selectionsOf(limited), ...columns] : undefined,
  });
}
