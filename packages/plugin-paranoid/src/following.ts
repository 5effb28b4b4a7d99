import { adaptersOf, queryOf, type UntypedDataset, withQuery } from '@relset/dataset/plugin';
import { type ModelInfo, modelOf, type Relation } from '@relset/model/plugin';
import { coalesce, col, type Expression, UsageError } from '@relset/sql-ast';
import { markingOf, timeOf } from './marking.js';
import { beside, type Member, membersOf, oneOf, stampOf } from './members.js';
import { keepOnly, withoutAnyScope, withoutChoice, withoutScope } from './visibility.js';

/** One relation of some owners that all have the same model and server. */
export interface Branch {
  readonly model: ModelInfo;
  readonly owners: readonly Member[];
  readonly relation: Relation;
}

const TARGET = '_cascade';

/** The live rows of a branch. The stamps of its deleted ones go into `taken`. */
export async function liveRows(branch: Branch, taken: Set<number>): Promise<Member[]> {
  const read = async (dataset: UntypedDataset): Promise<Member[]> => {
    const marking = markingOf(modelOf(dataset))!;
    const members = await membersOf(withoutScope(dataset));
    for (const stamp of members.map(stampOf)) if (!marking.isLive(stamp)) taken.add(timeOf(stamp));
    return members.filter((member) => marking.isLive(stampOf(member)));
  };
  const together = ofAllOwners(branch, false);
  if (together) return await read(together);
  return await ownerByOwner(branch, async (declared) => {
    const live = await read(widened(declared));
    const { limit, offset } = queryOf(declared);
    return (limit || offset) && live.length > 0 ? await membersOf(keepOnly(declared, 'live')) : live;
  });
}

/** The rows of a branch that have their owner's stamp. */
export async function stampedRows(branch: Branch): Promise<Member[]> {
  const together = ofAllOwners(branch, true);
  if (together) return await membersOf(withoutScope(together));
  return await ownerByOwner(branch, (declared, owner) => {
    const { column } = markingOf(modelOf(declared))!;
    return membersOf(withoutAnyScope(widened(declared)).where({ [column]: stampOf(owner) }));
  });
}

/** A limit, as a one-to-one has, must not let a deleted row stand in front of a live one. */
function widened(declared: UntypedDataset): UntypedDataset {
  return withoutChoice(declared).unlimited();
}

/**
 * The same stamp, hidden from the planner's statistics. Those mostly date from before the deletion, so it would
 * expect one stamped row, and search the whole list of owners for each.
 */
function unestimated(stamp: Expression<unknown>): Expression<unknown> {
  return coalesce(stamp, stamp);
}

/** One dataset for all the owners, where keys alone decide what the relation holds. */
function ofAllOwners(branch: Branch, stamped: boolean): UntypedDataset | undefined {
  const { model, owners, relation } = branch;
  const { foreignKey: key, ownerKey, targets } = relation;
  if (!key) return undefined;
  const target = targets[0]!;
  const marking = markingOf(target);
  if (!marking) return undefined;
  const familyOf = (of: ModelInfo, property: string): string => of.definition.columns.get(property)!.family;
  const alike = key.every((column, i) => familyOf(target, column) === familyOf(model, ownerKey[i]!));
  // Text compares by the types and collations of both columns, of which a list of values knows only one.
  const textual = key.some((column) => ['text', 'custom'].includes(familyOf(target, column)));
  const joinable = adaptersOf(model.db)[0] === adaptersOf(target.db)[0];
  if (joinable && (textual || !alike)) return joinedToOwners(branch, target, stamped);
  if (!alike) return undefined;
  return beside(owners[0]!.instance, target.dataset).where(
    oneOf(stamped ? [...key, unestimated(col(marking.column))] : key, valuesOf(owners, ownerKey, stamped)),
  );
}

/** The owners' stored values in some columns, and perhaps their stamps. A list with NULL matches nothing. */
function valuesOf(owners: readonly Member[], columns: readonly string[], stamped: boolean): unknown[][] {
  return owners
    .map((owner) => [...columns.map((column) => owner.row[column]), ...(stamped ? [stampOf(owner)] : [])])
    .filter((list) => !list.includes(null));
}

/** The rows that the relation's own join finds for the owners' stored rows. */
function joinedToOwners(
  { model, owners, relation }: Branch,
  target: ModelInfo,
  stamped: boolean,
): UntypedDataset {
  const ownKey = model.definition.primaryKey;
  const { primaryKey } = target.definition;
  const stamp = stamped ? [unestimated(col(TARGET, markingOf(target)!.column))] : [];
  const dataset = beside(owners[0]!.instance, target.dataset);
  // Reading the rows refuses such a model by name.
  if (primaryKey.length === 0) return dataset;
  // The owners are given by their keys, whatever the scopes of their model say.
  const found = relation
    .join(withQuery(model.dataset, queryOf(model.rows)), TARGET, withoutScope)
    .where(oneOf([...ownKey, ...stamp], valuesOf(owners, ownKey, stamped)))
    .select(...primaryKey.map((column) => col(TARGET, column)));
  return dataset.where(oneOf(primaryKey, found));
}

async function ownerByOwner(
  { model, owners, relation }: Branch,
  read: (declared: UntypedDataset, owner: Member) => Promise<Member[]>,
): Promise<Member[]> {
  const { name, targets } = relation;
  // Rows without soft delete stay, so that a recovery finds everything as it was.
  if (targets.length > 0 && !targets.some(markingOf)) return [];
  const ownerKey = [...model.definition.primaryKey, ...relation.ownerKey];
  const found: Member[][] = [];
  for (const owner of owners) {
    // The dataset goes by the instance's present values, and would follow them to another owner's rows.
    const moved = ownerKey.find((column) => owner.instance.isChanged(column));
    if (moved) {
      throw new UsageError(
        `The cascade to "${name}" needs the stored "${moved}" of this ${model.name}. Save or reload it first.`,
      );
    }
    const declared = relation.datasetOf(owner.instance);
    if (markingOf(modelOf(declared))) found.push(await read(declared, owner));
  }
  return found.flat();
}
