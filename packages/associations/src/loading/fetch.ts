import type { Row } from '@relset/dataset';
import { requestOf, type UntypedDataset, withQuery, withReader } from '@relset/dataset/plugin';
import type { Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { type ExpressionNode, revise, type SelectionNode, type SelectNode } from '@relset/sql-ast/plugin';
import type { Group } from '../contract.js';
import { graphOf } from '../graph/branches.js';
import { withGraphClauses } from '../graph/clauses.js';
import { keyName, keySelections } from '../keys/conditions.js';
import type { KeyReader } from '../keys/tokens.js';
import { keysInAList } from '../keys/typed-values.js';
import { isShownColumn, withHiddenForReaders } from '../sql/hidden-columns.js';
import { sliceOf, unionAll, unlimited } from '../sql/limit-strategies.js';
import { takeLinks } from '../sql/links.js';
import { type Owners, ownersWithKeys } from '../sql/owners.js';
import { isAggregate, isLimited, selectionsOf } from '../sql/queries.js';
import type { Slice } from '../sql/slices.js';
import { matchingKeys, type Targets } from '../sql/targets.js';

const WATCH = Symbol.for('relset.associations.rows');
/** SQLite joins at most 500 queries with UNION. */
const KEYS_IN_A_UNION = 200;

/** A dataset whose plain rows pass through a function just before they become instances, and not before `waitFor`. */
export function watched(
  dataset: UntypedDataset,
  beforeMap: (rows: Row[]) => Row[],
  waitFor?: Promise<unknown>,
): UntypedDataset {
  return withReader(dataset, WATCH, () => ({ beforeMap, waitFor }), Number.MIN_SAFE_INTEGER);
}

/** The rows to keep of each owner, where that is done in memory. */
interface Cut {
  readonly from: number;
  readonly to: number;
}

function cutOf({ strategy, dataset, query }: Targets): Cut | undefined {
  if (strategy !== 'memory' || !isLimited(query) || graphOf(dataset)) return undefined;
  const count = (given: ExpressionNode | null, otherwise: number): number =>
    given ? (given.kind === 'value' ? (given.value as number) : NaN) : otherwise;
  const from = count(query.offset, 0);
  const to = from + count(query.limit, Infinity);
  return Number.isNaN(to) ? undefined : { from, to };
}

/** A slice's query with its keys among the columns, and their names. Mostly they are there already. */
function withKeys({ query, keys }: Slice): { query: SelectNode; names: string[]; added: boolean } {
  if (!query.columns && keys.every((key) => isShownColumn(query.from!, key)))
    return { query, names: keys.map(({ property }) => property), added: false };
  const columns = [...selectionsOf(query), ...keySelections(keys)];
  return { query: revise(query, { columns }), names: keys.map((_, index) => keyName(index)), added: true };
}

async function fetchSlice(
  targets: Targets,
  slice: Slice,
  groups: ReadonlyMap<unknown, Group>,
  cut: Cut | undefined,
  turn: Promise<unknown> | undefined,
): Promise<void> {
  const { query, names, added } = withKeys(slice);
  const keyOf: KeyReader = targets.labelled ? (row) => row[names[0]!] : matchingKeys(targets.route, names);
  const groupOfRow: Group[] = [];
  const seen = cut && new Map<Group, number>();
  const sort = (rows: Row[]): Row[] => {
    const kept = cut ? [] : rows;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const group = groups.get(keyOf(row));
      if (!group) throw unmatched(targets);
      if (cut && seen) {
        const position = seen.get(group) ?? 0;
        seen.set(group, position + 1);
        if (position < cut.from || position >= cut.to) continue;
        kept.push(row);
      }
      groupOfRow.push(group);
      if (added) for (let k = names.length - 1; k >= 0; k--) delete row[names[k]!];
    }
    takeLinks(targets.association, kept)?.forEach((link, i) => groupOfRow[i]!.links!.push(link));
    return kept;
  };
  const records = (await watched(withQuery(targets.dataset, query), sort, turn).all()) as Instance[];
  for (let i = 0; i < records.length; i++) groupOfRow[i]!.records.push(records[i]!);
}

function unmatched({ association }: Targets): Error {
  return new UsageError(
    `The database matched a row of ${association.title} with a key that is not the same. Give both key columns, in their definitions, the types that they have in the database.`,
  );
}

/** The targets of some owners, read from a subquery. `inner` is their query, which may select more than rows get. */
function limitedSlice(targets: Targets, inner: SelectNode, owners: Owners): Slice {
  const { dataset, query, strategy } = targets;
  const slice = (strategy === 'unionAll' ? unionAll : sliceOf)({ ...targets, query: inner }, owners)!;
  const isOwn = ({ name }: SelectionNode): boolean => selectionsOf(query).some((own) => own.name === name);
  const columns = inner === query ? undefined : selectionsOf(slice.query).filter(isOwn);
  return { ...slice, query: withGraphClauses(dataset, query, revise(slice.query, { columns })) };
}

/** How many owners one union takes. Each owner's query binds the values of the filters again. */
function keysInAUnion(targets: Targets, values: readonly unknown[]): number {
  if (values.length === 1) return 1;
  const { pairing } = targets.route;
  const { query } = unionAll(targets, ownersWithKeys(pairing, values.slice(0, 1)))!;
  const each = requestOf(withQuery(targets.dataset, query), query).values.length;
  // The other half is for what readers add, such as the filters of an eagerGraph.
  return Math.max(1, Math.min(KEYS_IN_A_UNION, Math.floor(pairing.dialect.maxParameters / 2 / each)));
}

/** Fills the group of each key with its targets. `values` are the owners' keys, in the order of `groups`. No instance is made before `turn`. */
export async function fetchGroups(
  given: Targets,
  values: readonly unknown[],
  groups: ReadonlyMap<unknown, Group>,
  turn: Promise<unknown> | undefined,
): Promise<void> {
  const { route, query, dataset } = given;
  const { isLoose } = route.pairing;
  const targets = given.labelled === isLoose ? given : { ...given, labelled: isLoose };
  const inOrder = targets.labelled ? [...groups.values()] : undefined;
  // The label of a key is its index among those of one statement.
  const groupsOf = (start: number, end: number): ReadonlyMap<unknown, Group> =>
    inOrder ? new Map(inOrder.slice(start, end).entries()) : groups;
  const limited = isLimited(query);
  const strategy = limited || isAggregate(query) ? targets.strategy : undefined;
  const listed = targets.labelled || strategy === 'lateral';
  const size =
    strategy === 'unionAll' ? keysInAUnion(targets, values) : listed ? keysInAList(route.pairing) : Infinity;
  const cut = cutOf(targets);
  const inner = limited && !cut ? await withHiddenForReaders(dataset, query) : query;
  const sliceFor = (owners: Owners): Slice => {
    // Without a subquery round it, the query keeps what it says about an eagerGraph.
    if ((!limited && strategy !== 'unionAll') || cut)
      return unlimited({ ...targets, plainQuery: (same) => same }, owners);
    return limitedSlice(targets, inner, owners);
  };
  for (let start = 0; start < values.length; start += size) {
    const owners = ownersWithKeys(route.pairing, values.slice(start, start + size));
    await fetchSlice(targets, sliceFor(owners), groupsOf(start, start + size), cut, turn);
  }
}
