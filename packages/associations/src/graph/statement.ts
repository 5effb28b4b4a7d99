import type { Reading } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  inferType,
  logicNode,
  node,
  NONE,
  type OrderNode,
  orderNode,
  revise,
  type SelectionNode,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keyName } from '../keys/conditions.js';
import { identityReader, type KeyReader } from '../keys/tokens.js';
import { isLimited, primaryKeyOf, selectionsOf } from '../sql/queries.js';
import { sameColumn } from '../sql/references.js';
import { numbered, POSITION } from '../sql/slices.js';
import { type Branch, multiplies } from './branches.js';
import { namedBy } from './clauses.js';
import { joined, joinedPlainly, parentsOnly, withRequired } from './joins.js';
import { isKeyed, Level } from './level.js';
import { choosePlainLevels, withoutIdleLimit } from './plain.js';
import { type RowReader, rowReader } from './rows.js';

/** Where the rows of one level are in the statement's rows. */
export interface Layout {
  readonly branch: Branch | undefined;
  readonly rowOf: RowReader;
  /** The columns that tell apart the rows of one owner. The first is NULL only where the join found nothing. */
  readonly identity: readonly string[];
  readonly identityOf: KeyReader;
  /** Whether the identity is a row's place among those of its owner, and the statement's order is not. */
  readonly sorted: boolean;
  readonly children: readonly Layout[];
}

/** Writes the one statement of a graph. */
class Writer {
  readonly columns: SelectionNode[] = [];
  readonly filters: ExpressionNode[] = [];
  readonly order: OrderNode[] = [];
  /** The levels whose columns an order names. */
  readonly ordered = new Map<Level, readonly ExpressionNode[]>();

  constructor(readonly readings: ReadonlyMap<Branch, Reading>) {}

  select(value: ExpressionNode): string {
    let item = this.columns.find((each) => sameColumn(each.value, value));
    if (!item) this.columns.push((item = selectionNode(`c${this.columns.length}`, value)));
    return item.name;
  }

  /** Makes every level, before a clause of one can name another. */
  grow(level: Level): void {
    for (const branch of level.branches) this.grow(level.child(branch, this.readings.get(branch)!.query));
  }

  outputs(level: Level): RowReader {
    const { own, columns } = level.split;
    const toMany = namedBy(level.query, level.branches, columns)
      .flat()
      .find(({ association }) => association.many);
    if (toMany) {
      throw new UsageError(
        `A row has many ${toMany.association.name}, so their columns cannot be selected for it, nor order a page(). Use selectRelated() or offsetPage().`,
      );
    }
    const values = new Map(selectionsOf(own).map(({ name, value }) => [name, level.pick(value)]));
    for (const { name, value } of columns) values.set(name, level.lift(value));
    const names = selectionsOf(level.query).map(({ name }) => name);
    return rowReader(
      names,
      names.map((name) => this.select(values.get(name)!)),
    );
  }

  /** Takes over the clauses of a level that name its graph. Where it has no row, its filter has nothing to say. */
  clauses(level: Level, identity: readonly ExpressionNode[]): void {
    const { filters, order } = level.split;
    const absent = node({ kind: 'is', left: identity[0]!, value: null, negated: false });
    for (const filter of filters)
      this.filters.push(level.branch ? logicNode('or', [absent, level.lift(filter)]) : level.lift(filter));
    for (const path of namedBy(level.query, level.branches, order)) this.ordered.set(level.below(path), NONE);
    for (const term of level.branch ? order : level.query.order) {
      const own = namedBy(level.query, level.branches, [term]).length === 0;
      this.order.push(own ? node({ ...term, value: level.pick(term.value) }) : level.lift(term));
    }
    if (order.length > 0) this.order.push(...identity.map((part) => orderNode(part)));
  }

  identityOf(level: Level): ExpressionNode[] {
    const { branch, query } = level;
    if (branch ? level.numbered : !isKeyed(query)) return [level.column(POSITION, valueTypes.integer)];
    const key = primaryKeyOf(query.from).map((part) => level.pick(part));
    // A joined row may be NULL in all else, but not in the key that matched.
    if (!branch || branch.join.replace || !key.some((part) => inferType(part)?.nullable)) return key;
    const matched = branch.route.keys[0]!;
    return [level.table ? level.pick(matched) : level.column(keyName(0), inferType(matched)), ...key];
  }

  /**
   * Sorts the lists that have no numbers. Rows are gathered as they first appear, and each row of one list is joined
   * to all of a later one. The levels before go by their identity, so that a later list does not reorder them.
   */
  sortLists(root: Level): void {
    const levels = [root, ...root.descendants];
    const isSorted = (level: Level): boolean => !!level.branch && !!level.table && level.isOrdered;
    for (const level of levels.slice(0, levels.findLastIndex(isSorted) + 1)) {
      let terms: readonly OrderNode[] = NONE;
      if (isSorted(level))
        terms = level.query.order.map((term) => node({ ...term, value: level.pick(term.value) }));
      else if (!level.branch || multiplies(level.branch))
        terms = this.identityOf(level).map((part) => orderNode(part));
      this.order.push(
        ...terms.filter((term) => !this.order.some(({ value }) => sameColumn(value, term.value))),
      );
    }
  }

  layout(level: Level): Layout {
    const rowOf = this.outputs(level);
    const identity = this.identityOf(level);
    const byStatement = this.ordered.has(level);
    if (byStatement) this.ordered.set(level, identity);
    this.clauses(level, identity);
    if (!level.branch && !isKeyed(level.query) && level.split.order.length === 0)
      this.order.push(orderNode(identity[0]!));
    const names = identity.map((part) => this.select(part));
    return {
      rowOf,
      branch: level.branch,
      identity: names,
      identityOf: identityReader(names),
      sorted: level.branch !== undefined && level.numbered && !byStatement,
      children: level.children.map((child) => this.layout(child)),
    };
  }
}

/** The parents as a subquery, so that a limit applies to them before anything is joined. */
function joinedToSubquery(root: Level): SelectNode {
  const { query, branches } = root;
  const keyed = isKeyed(query);
  const whole = !isLimited(query) && !query.distinct?.length;
  const parents = whole ? withRequired(root.split.own, branches, '_gb') : parentsOnly(query, branches, '_gb');
  const rows = (columns: Level['columns']): SelectNode => {
    const own = revise(parents, { columns, order: whole && keyed ? NONE : undefined });
    return keyed ? own : numbered({ query: selectNode(subqueryNode(own, '_rrows')), keys: [] });
  };
  return joined(root, rows, !keyed);
}

/** The statement for a query and its graph. */
export function graphStatement(
  query: SelectNode,
  branches: readonly Branch[],
  readings: ReadonlyMap<Branch, Reading>,
): { query: SelectNode; layout: Layout; partial: boolean } {
  const root = new Level('_g', withoutIdleLimit(query), branches);
  const writer = new Writer(readings);
  writer.grow(root);
  choosePlainLevels(root);
  const layout = writer.layout(root);
  writer.sortLists(root);
  const ties = [...writer.ordered.values()].flat().map((part) => orderNode(part));
  const all = root.table ? joinedPlainly(root) : joinedToSubquery(root);
  return {
    query: revise(all, {
      columns: writer.columns,
      pinned: [...all.pinned, ...writer.filters],
      order: [...writer.order, ...ties],
    }),
    layout,
    partial: writer.filters.length > 0 || writer.ordered.size > 0,
  };
}
