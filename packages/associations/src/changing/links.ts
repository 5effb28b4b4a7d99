import type { Row } from '@relset/dataset';
import { queryOf, type UntypedDataset, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { destroyRows, type Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  aliasNode,
  columnDefinition,
  columnOf,
  compareNode,
  expression,
  type ExpressionNode,
  node,
  nodeOf,
  type TableNode,
  tableOf,
} from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { keysAre } from '../keys/conditions.js';
import { matchesAny } from '../keys/matching.js';
import { columnsOf, everyMatch, pin } from '../sql/queries.js';
import { renamed } from '../sql/references.js';
import type { Owned } from './change.js';
import { copiedKeys } from './copied-keys.js';
import { persist } from './drafts.js';
import { keyOf, named, referenceTo, refersToOwner, soughtKeys, type TieIn } from './writes.js';

/** Some of an owner's links: those to these targets through which a dataset finds them, and that have some values. */
export interface LinkChoice {
  readonly records: readonly Instance[];
  readonly found: UntypedDataset;
  readonly which?: Row | undefined;
}

const OUTER = '_rlink';

function linkTable({ owner }: Association, { step }: TieIn<'link'>): UntypedDataset {
  return step.model?.dataset ?? (owner.db.from(tableOf(aliasNode(step.table, step.table.name))) as never);
}

function checkOwnColumns({ title }: Association, { step }: TieIn<'link'>, values: Row = {}): void {
  const filled = [...step.leftKey, ...step.rightKey, ...Object.keys(step.values)];
  const taken = Object.keys(values).find((name) => filled.includes(name));
  if (taken) throw new UsageError(`${title} fills "${taken}" of the link itself. Leave it out.`);
}

/** The conditions that a link has some values. Each is a value as `add` stores it, and never a list to choose from. */
export function linkConditions(table: TableNode, values: Row = {}): ExpressionNode[] {
  return Object.entries(values).map(([name, value]) => {
    const left = columnOf(table, columnDefinition(table.definition!, name).property);
    return value === null ? node({ kind: 'is', left, value, negated: false }) : compareNode('=', left, value);
  });
}

export async function link(
  { association, owner }: Owned,
  tie: TieIn<'link'>,
  records: readonly Instance[],
  extra?: Row,
): Promise<void> {
  const { rightKey, onward, model, values } = tie.step;
  const own = { ...(await referenceTo(owner, association)), ...values };
  checkOwnColumns(association, tie, extra);
  const keys: unknown[][] = [];
  for (const record of records) {
    if (record.isNew) await persist(record);
    keys.push(keyOf(record, tie.targetKey, association));
  }
  const copies = await copiedKeys(onward, 'given', records[0]!, keys);
  const rows = copies.map((key): Row => ({ ...extra, ...named(rightKey, key), ...own }));
  if (!model) await linkTable(association, tie).insertMany(rows);
  else
    for (const row of rows)
      await (model.class as unknown as { create(row: Row): Promise<unknown> }).create(row);
}

/** The dataset of an owner's links: all of them, or those chosen. */
export function linksOf(owned: Owned, tie: TieIn<'link'>, choice?: LinkChoice): UntypedDataset {
  const { rightKey, onward, values, table } = tie.step;
  const dataset = linkTable(owned.association, tie);
  const from = queryOf(dataset).from as TableNode;
  const all = dataset
    .where(expression(refersToOwner(owned, from)))
    .where(expression(keysAre(columnsOf(from, Object.keys(values)), Object.values(values))));
  if (!choice) return all;
  const keys = soughtKeys(onward, choice.records, owned.association).map((key) =>
    key.length === 1 ? key[0] : key,
  );
  const links = pin(
    queryOf(all),
    matchesAny(onward, columnsOf(from, rightKey), keys),
    ...linkConditions(from, choice.which),
  );
  // A scope may tell two links of one pair apart, by a role for one.
  const query = queryOf(choice.found);
  if (!query.where) return withQuery(all, links);
  const { primaryKey, columns } = table.definition!;
  const names = primaryKey.length > 0 ? primaryKey : [...columns.keys()];
  const [outer, inner] = [columnsOf(aliasNode(from, OUTER), names), columnsOf(table, names)];
  const same = inner.map((left, i) =>
    node({
      kind: 'compare',
      operator: primaryKey.length > 0 ? '=' : 'is not distinct from',
      left,
      right: outer[i]!,
    }),
  );
  const through = node({ kind: 'exists', query: pin(everyMatch(query, inner), ...same) });
  return withQuery(all, pin(renamed(links, new Map([[from.alias, OUTER]])), through));
}

/** Deletes links, with the hooks of their model if they have one. `note` is for its plugins. */
export async function unlink({ step }: TieIn<'link'>, links: UntypedDataset, note?: symbol): Promise<void> {
  await (step.model ? destroyRows(links, note) : links.delete());
}

/** Gives links new values, with the validation and hooks of their model if they have one. Returns their number. */
export async function updateLinks(
  owned: Owned,
  tie: TieIn<'link'>,
  choice: LinkChoice,
  values: Row,
): Promise<number> {
  const { model, table } = tie.step;
  checkOwnColumns(owned.association, tie, values);
  const links = linksOf(owned, tie, choice);
  if (model) {
    const found = (await withRequestContext(links, { current: true }).all()) as Instance[];
    await withRequestContext(model.db, { followUp: true }, async () => {
      for (const each of found) await each.update(values);
    });
    return found.length;
  }
  // An expression such as `position + 1` names the table, which may go by another name here.
  const names = new Map([[table.name, queryOf(links).from!.alias]]);
  const inPlace = (value: unknown): unknown => {
    const given = nodeOf(value);
    return given && given.kind !== 'select' ? expression(renamed(given as ExpressionNode, names)) : value;
  };
  return await links.update(
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, inPlace(value)])),
  );
}
