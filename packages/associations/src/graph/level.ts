import {
  type ColumnNode,
  columnOf,
  type ExpressionNode,
  inferType,
  type Node,
  node,
  type SelectionNode,
  selectionNode,
  type SelectNode,
  type SourceNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { isGrouped, isLimited, primaryKeyOf, selectionsOf } from '../sql/queries.js';
import { aliasesOf, replaceFree, sameColumn } from '../sql/references.js';
import type { Branch } from './branches.js';
import { locate, type Split, split } from './clauses.js';

/** Whether the primary key tells a query's rows apart. */
export function isKeyed(query: SelectNode): boolean {
  return query.joins.length === 0 && !isGrouped(query) && primaryKeyOf(query.from).length > 0;
}

/**
 * One source of a joined statement: the parents', or a branch's. As a subquery it gathers what the statement needs
 * of it, under short names, so that no alias is ever cut or taken twice.
 */
export class Level {
  readonly columns: SelectionNode[] = [];
  readonly children: Level[] = [];
  readonly split: Split;
  /** Its table, if that stands in the statement without a subquery. It is set before anything is picked. */
  table: SourceNode | undefined;

  constructor(
    readonly alias: string,
    readonly query: SelectNode,
    readonly branches: readonly Branch[],
    readonly branch?: Branch,
    private readonly names = { prefix: alias, count: 0 },
  ) {
    this.split = split(query, branches);
    // What a DISTINCT selects decides which rows there are.
    if (query.distinct) for (const { value } of selectionsOf(this.split.own)) this.pick(value);
  }

  /** Whether its rows carry a number for each owner, which gives their identity and their order. */
  get numbered(): boolean {
    return !this.table && (!isKeyed(this.query) || isLimited(this.query) || this.isOrdered);
  }

  /** Whether one owner's rows have an order to keep. */
  get isOrdered(): boolean {
    const { route, join } = this.branch!;
    return this.query.order.length > 0 && !(route.single && !join.replace);
  }

  /** The levels below it, each before its own. */
  get descendants(): Level[] {
    return this.children.flatMap((child) => [child, ...child.descendants]);
  }

  column(name: string, type: ValueType | undefined): ColumnNode {
    return node({ kind: 'column', table: this.alias, property: name, name, type });
  }

  /** Selects an expression of the level's own query, and gives it as the statement sees it. */
  pick(value: ExpressionNode): ExpressionNode {
    const { table } = this;
    if (table) return replaceFree(value, ({ property }) => columnOf(table, property));
    let item = this.columns.find((each) => sameColumn(each.value, value));
    if (!item) this.columns.push((item = selectionNode(`c${this.columns.length}`, value)));
    return this.column(item.name, inferType(value, this.query));
  }

  /** The level of a branch, made if this is the first to ask for it. */
  child(branch: Branch, query = branch.targets.query): Level {
    let level = this.children.find((each) => each.branch === branch);
    if (level) return level;
    const { names } = this;
    level = new Level(`${names.prefix}${++names.count}`, query, branch.branches, branch, names);
    this.children.push(level);
    return level;
  }

  below(path: readonly Branch[]): Level {
    return path.reduce<Level>((level, branch) => level.child(branch), this);
  }

  /** A clause of the level's query, in the terms of the statement. */
  lift<N extends Node>(clause: N): N {
    return replaceFree(clause, (reference) => {
      if (reference.table === undefined || aliasesOf(this.query).includes(reference.table))
        return this.pick(reference);
      const found = locate(this.query, this.branches, reference);
      return found && this.below(found.path).pick(found.column);
    });
  }
}
