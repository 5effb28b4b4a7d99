import { UsageError } from '@relset/sql-ast';
import {
  aliasNode,
  columnOf,
  type CteNode,
  type ExpressionNode,
  type JoinNode,
  logicNode,
  node,
  NONE,
  orderNode,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  type SourceNode,
  subqueryNode,
  supports,
  withSomeLimit,
  tableOf,
  toCondition,
  valueTypes,
  list,
} from '@relset/sql-ast/plugin';
import { keyName, keySelections, keysEqual, rowOf } from '../keys/conditions.js';
import { keysMatch } from '../keys/matching.js';
import type { Pairing } from '../keys/pairing.js';
import { hasTargets, takesRoute } from '../sql/existence.js';
import { sliceOf, unlimited } from '../sql/limit-strategies.js';
import { allOwners, type Owners, ownersOfQuery } from '../sql/owners.js';
import { columnsOf, everyMatch, joinNode, pin, primaryKeyOf } from '../sql/queries.js';
import { aliasesOf, conjuncts, replaceFree } from '../sql/references.js';
import { numbered, POSITION } from '../sql/slices.js';
import { belongsTo, restricted, type Targets } from '../sql/targets.js';
import type { Branch } from './branches.js';
import { split } from './clauses.js';
import { Level } from './level.js';
import { isSimple } from './plain.js';

/** The owners of a level's children. */
interface Parent {
  readonly query: SelectNode;
  /** An expression of `query`, as the statement sees it. */
  pick(value: ExpressionNode): ExpressionNode;
  /** Keeps a numbered child from numbering the rows of its whole table. */
  owners(pairing: Pairing, key: readonly ExpressionNode[]): Owners;
}

/** Owners whose own table the joins can name. */
function asItIs(query: SelectNode): Parent {
  return { query, pick: (value) => value, owners: (pairing, key) => allOwners(pairing, query, key) };
}

/** The user's own condition of a join. */
function ownCondition(level: Level, parent: Parent): ExpressionNode[] {
  const { on } = level.branch!.join;
  if (!on) return [];
  const [target, owner] = [aliasNode(level.query.from!, '_target'), aliasNode(parent.query.from!, '_owner')];
  const condition = toCondition(on(tableOf(target), tableOf(owner)), (name) => columnOf(target, name));
  return [
    replaceFree(condition, (reference) => {
      const { table, property } = reference;
      if (table === target.alias) return level.pick(columnOf(level.query.from!, property));
      if (table === owner.alias) return parent.pick(columnOf(parent.query.from!, property));
      if (table === undefined || aliasesOf(level.query).includes(table)) return level.pick(reference);
      return aliasesOf(parent.query).includes(table) ? parent.pick(reference) : undefined;
    }),
  ];
}

function targetsOfBranch({ targets, branches }: Branch, query: SelectNode, alias: string): Targets {
  return { ...targets, query, plainQuery: (changed) => parentsOnly(changed, branches, `${alias}b`) };
}

function targetsOfLevel(level: Level): Targets {
  const branch = level.branch!;
  const targets = targetsOfBranch(branch, revise(level.query, { columns: level.columns }), level.alias);
  const { isLoose, givenLeads } = branch.route.pairing;
  // SQLite builds no index for a column that has one, even of the wrong collation, and a left join would scan the
  // targets for each owner. The inner join with the owners can be turned round.
  const labelled = targets.labelled || givenLeads || (level.numbered && isLoose);
  return { ...targets, labelled: labelled && !branch.join.replace };
}

function sourceOfLevel(level: Level, targets: Targets, owners: Owners): SourceNode {
  const branch = level.branch!;
  if (!level.numbered) {
    // The database merges such a subquery into the join, which then picks the owners' rows.
    const { query, keys } = unlimited(targets, { ...owners, match: undefined });
    return subqueryNode(
      revise(query, { columns: [...query.columns!, ...keySelections(keys)], order: NONE }),
      level.alias,
    );
  }
  const slice = sliceOf(targets, owners);
  // Without keys a number must be unique in the whole table.
  return subqueryNode(numbered(branch.join.replace ? { ...slice, keys: [] } : slice), level.alias);
}

/** Whether a branch's join alone can drop the owners without a target. A polymorphic one may have it in another. */
function joinsInner({ join, association }: Branch): boolean {
  return join.type === 'inner' && association.routes.length === 1;
}

/** The own query of a level without a subquery. `inner` says that the inner joins below it drop its rows. */
function plainRows({ split, branches, alias }: Level, inner: boolean): SelectNode {
  const unjoined = branches.filter((branch) => !(inner && joinsInner(branch)));
  return withRequired(split.own, unjoined, `${alias}b`);
}

/** The source of a level, and the conditions that tie its rows to the owner with this key. */
function tied(
  level: Level,
  owners: Owners,
  owner: readonly ExpressionNode[],
  inner: boolean,
): [SourceNode, ExpressionNode[]] {
  const { route, join } = level.branch!;
  if (level.table) {
    const { pinned, where } = plainRows(level, inner);
    const pick = (value: ExpressionNode): ExpressionNode => level.pick(value);
    const own = [...pinned, ...conjuncts(where)].map(pick);
    return [level.table, [keysMatch(route.pairing, route.keys.map(pick), owner), ...own]];
  }
  const targets = targetsOfLevel(level);
  const source = sourceOfLevel(level, targets, owners);
  if (join.replace) return [source, []];
  const keys = route.keys.map((_, index) => columnOf(source, keyName(index)));
  return [source, [belongsTo(targets, keys, owner)]];
}

/** The join of a level, and those below it. */
function joinsOf(level: Level, parent: Parent, inner: boolean): JoinNode[] {
  const { route, join } = level.branch!;
  const ownerKey = columnsOf(parent.query.from!, route.ownerKey);
  const owners = join.replace
    ? allOwners(route.pairing, parent.query, ownerKey)
    : parent.owners(route.pairing, ownerKey);
  const conditions = [
    takesRoute(route, (property) => parent.pick(columnOf(parent.query.from!, property))),
    ...ownCondition(level, parent),
  ];
  // An owner that lacks a target is left out by its own query, so only the outermost joins need say "inner".
  const required = inner && joinsInner(level.branch!);
  const self: Parent = {
    query: level.query,
    pick: (value) => level.pick(value),
    owners: (pairing, key) => ownersOfQuery(pairing, restricted(route, level.split.own, owners.match), key),
  };
  const below = level.children.flatMap((child) => joinsOf(child, self, required));
  const [source, ties] = tied(level, owners, join.replace ? NONE : ownerKey.map(parent.pick), required);
  return [
    joinNode(required ? 'inner' : 'left', source, logicNode('and', [...ties, ...conditions])),
    ...below,
  ];
}

/** Parents that need no subquery, with the joins of every level. */
export function joinedPlainly(root: Level): SelectNode {
  const joins = root.children.flatMap((child) => joinsOf(child, asItIs(root.query), true));
  return revise(plainRows(root, true), { joins });
}

/** The parents' rows as a CTE, so that they are found once, with the joins of every level that has been asked for. */
export function joined(
  root: Level,
  rows: (columns: Level['columns']) => SelectNode,
  numberedRows = false,
): SelectNode {
  for (const { branch } of root.children) {
    for (const key of columnsOf(root.query.from!, branch!.route.ownerKey)) root.pick(key);
  }
  const sourceNow = (): SourceNode & { kind: 'subquery' } =>
    node({ ...subqueryNode(revise(rows([...root.columns]), { with: NONE }), root.alias), name: root.alias });
  const early = selectNode(sourceNow());
  const parent: Parent = {
    query: root.query,
    pick: (value) => root.pick(value),
    owners: (pairing, key) => ownersOfQuery(pairing, early, key.map(parent.pick)),
  };
  const joins = root.children.flatMap((child) => joinsOf(child, parent, true));
  const source = sourceNow();
  // What reads the parents twice must see the same ones, with the same numbers, whatever random() says.
  // So must all rows of a list that the statement sorts after its parents.
  const fixes = (level: Level): boolean => level.numbered || (level.isOrdered && !isSimple(root));
  const fixed = numberedRows || root.descendants.some(fixes);
  const materialized =
    (fixed && supports(root.branches[0]!.route.pairing.dialect, 'MATERIALIZED')) || undefined;
  // A limit, too, keeps a CTE from being merged into its readers.
  const query = fixed && !materialized ? withSomeLimit(source.query as SelectNode) : source.query;
  const cte: CteNode = node({
    kind: 'cte',
    name: root.alias,
    query,
    recursive: false,
    replaces: true,
    materialized,
  });
  return selectNode(source, { with: [...root.query.with, cte], joins });
}

function hasTarget(query: SelectNode, branch: Branch, alias: string): ExpressionNode {
  const own = (property: string): ExpressionNode => columnOf(query.from!, property);
  if (!branch.join.on) {
    const targets = targetsOfBranch(branch, branch.targets.query, alias);
    return logicNode('and', [takesRoute(branch.route, own), hasTargets(targets, query)]);
  }
  const level = new Level(alias, branch.targets.query, branch.branches, branch);
  const [join] = joinsOf(level, asItIs(query), false);
  return node({ kind: 'exists', query: selectNode(join!.source, { where: join!.on }) });
}

/** A query without the rows that an inner join would drop. */
export function withRequired(query: SelectNode, branches: readonly Branch[], alias: string): SelectNode {
  const required = new Set(
    branches.flatMap(({ join, association }) => (join.type === 'inner' ? [association] : [])),
  );
  const conditions = [...required].map((association) =>
    logicNode(
      'or',
      branches.flatMap((branch) =>
        branch.association === association ? [hasTarget(query, branch, `${alias}x`)] : [],
      ),
    ),
  );
  return pin(query, ...conditions);
}

/** The query that gives each parent once, however its filter and order name the columns of its graph. */
export function parentsOnly(query: SelectNode, branches: readonly Branch[], alias: string): SelectNode {
  const { own, filters, order } = split(query, branches);
  const parents = withRequired(own, branches, alias);
  if (filters.length === 0 && order.length === 0) return parents;
  const key = primaryKeyOf(query.from);
  if (key.length === 0) {
    throw new UsageError(
      'Rows can be counted or limited by the columns of an eagerGraph only with a primary key. Use whereRelated().',
    );
  }
  const root = new Level(alias, everyMatch(own, key), branches);
  const keys = key.map((part) => root.pick(part));
  const pinned = filters.map((filter) => root.lift(filter));
  const terms = [...order.map((term) => root.lift(term)), ...keys.map((part) => orderNode(part))];
  const all = joined(root, (columns) => revise(root.query, { columns }));
  const matches = revise(all, { columns: keySelections(keys), pinned });
  if (order.length === 0)
    return pin(parents, node({ kind: 'in', left: rowOf(key), right: matches, negated: false }));

  // A parent has the place of its first joined row.
  const rows = subqueryNode(numbered({ query: revise(matches, { order: terms }), keys: [] }), '_rrows');
  const names = key.map((_, index) => keyName(index));
  const first = node({
    kind: 'call',
    name: 'min',
    args: list([columnOf(rows, POSITION)]),
    returns: valueTypes.integer,
  });
  const columns = [...keySelections(columnsOf(rows, names)), selectionNode(POSITION, first)];
  const places = subqueryNode(selectNode(rows, { columns, group: columnsOf(rows, names) }), '_rplace');
  return revise(parents, {
    joins: [...parents.joins, joinNode('inner', places, keysEqual(key, columnsOf(places, names)))],
    order: [orderNode(columnOf(places, POSITION))],
  });
}
