import type { AnyDataset } from '@relset/dataset';
import { adaptersOf, queryOf, type UntypedDataset, untyped } from '@relset/dataset/plugin';
import type { AnyModel } from '@relset/model';
import { type ModelInfo, modelOf } from '@relset/model/plugin';
import { coalesce, col, type Expression, UsageError } from '@relset/sql-ast';
import { markingOf, timeOf } from './marking.js';
import { beside, type Member, membersOf, oneOf, stampOf } from './members.js';
import { keepOnly, withoutAnyScope, withoutChoice, withoutScope } from './visibility.js';

/** One association of some owners that all have the same model and server. */
export interface Step {
  readonly model: ModelInfo;
  readonly owners: readonly Member[];
  readonly name: string;
}

/** What is needed of a model's `reflect(name)`. */
interface Reflection {
  readonly kind: string;
  readonly targets: readonly AnyModel[];
  readonly options: { readonly key: string[]; readonly primaryKey: string[] } & Record<string, unknown>;
}

/** What is needed of the dataset of a model with associations. */
interface Joining {
  joinRelated(name: string, options: { as: string; scope: typeof withoutScope }): UntypedDataset;
}

const TARGET = '_cascade';

/** The options with which an association holds other rows than its keys find. */
const NARROWING = ['scope', 'limit', 'offset', 'as'];

/** The live rows of a step. The stamps of its deleted ones go into `taken`. */
export async function liveRows(step: Step, taken: Set<number>): Promise<Member[]> {
  const read = async (dataset: UntypedDataset): Promise<Member[]> => {
    const marking = markingOf(modelOf(dataset))!;
    const members = await membersOf(withoutScope(dataset));
    for (const stamp of members.map(stampOf)) if (!marking.isLive(stamp)) taken.add(timeOf(stamp));
    return members.filter((member) => marking.isLive(stampOf(member)));
  };
  const together = ofAllOwners(step, false);
  if (together) return await read(together);
  return await ownerByOwner(step, async (declared) => {
    const live = await read(widened(declared));
    const { limit, offset } = queryOf(declared);
    return (limit || offset) && live.length > 0 ? await membersOf(keepOnly(declared, 'live')) : live;
  });
}

/** The rows of a step that have their owner's stamp. */
export async function stampedRows(step: Step): Promise<Member[]> {
  const together = ofAllOwners(step, true);
  if (together) return await membersOf(withoutScope(together));
  return await ownerByOwner(step, (declared, owner) => {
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

/** One dataset for all the owners, where keys alone decide what the association holds. */
function ofAllOwners(step: Step, stamped: boolean): UntypedDataset | undefined {
  const { model, owners, name } = step;
  const { kind, targets, options } = reflect(model, name);
  if (kind !== 'oneToMany' || NARROWING.some((option) => options[option] !== undefined)) return undefined;
  const target = modelOf(targets[0]!);
  const marking = markingOf(target);
  if (!marking) return undefined;
  const familyOf = (of: ModelInfo, property: string): string => of.definition.columns.get(property)!.family;
  const { key, primaryKey } = options;
  const alike = key.every((column, i) => familyOf(target, column) === familyOf(model, primaryKey[i]!));
  // Text compares by the types and collations of both columns, of which a list of values knows only one.
  const textual = key.some((column) => ['text', 'custom'].includes(familyOf(target, column)));
  const joinable = adaptersOf(model.db)[0] === adaptersOf(target.db)[0];
  if (joinable && (textual || !alike)) return joinedToOwners(step, target, stamped);
  if (!alike) return undefined;
  const lists = owners
    .map((owner) => [...primaryKey.map((column) => owner.row[column]), ...(stamped ? [stampOf(owner)] : [])])
    .filter((list) => !list.includes(null));
  return beside(owners[0]!.instance, target.dataset).where(
    oneOf(stamped ? [...key, unestimated(col(marking.column))] : key, lists),
  );
}

/** The rows that the association's own join finds for the owners' stored rows. */
function joinedToOwners({ model, owners, name }: Step, target: ModelInfo, stamped: boolean): UntypedDataset {
  const joining = withoutScope(model.dataset) as unknown as Joining;
  const ownKey = model.definition.primaryKey;
  const { primaryKey } = target.definition;
  const stamp = stamped ? [unestimated(col(TARGET, markingOf(target)!.column))] : [];
  const lists = owners
    .map((owner) => [...ownKey.map((column) => owner.row[column]), ...(stamped ? [stampOf(owner)] : [])])
    .filter((list) => !list.includes(null));
  const dataset = beside(owners[0]!.instance, target.dataset);
  // Reading the rows refuses such a model by name.
  if (primaryKey.length === 0) return dataset;
  const found = joining
    .joinRelated(name, { as: TARGET, scope: withoutScope })
    .where(oneOf([...ownKey, ...stamp], lists))
    .select(...primaryKey.map((column) => col(TARGET, column)));
  return dataset.where(oneOf(primaryKey, found));
}

async function ownerByOwner(
  { model, owners, name }: Step,
  read: (declared: UntypedDataset, owner: Member) => Promise<Member[]>,
): Promise<Member[]> {
  const { kind, targets, options } = reflect(model, name);
  // Rows without soft delete stay, so that a recovery finds everything as it was.
  if (targets.length > 0 && !targets.some((target) => markingOf(modelOf(target)))) return [];
  const ownerKey = [...model.definition.primaryKey, ...ownColumns(kind, options)];
  const found: Member[][] = [];
  for (const owner of owners) {
    // `related` goes by the instance's present values, and would follow them to another owner's rows.
    const moved = ownerKey.find((column) => owner.instance.isChanged(column));
    if (moved) {
      throw new UsageError(
        `The cascade to "${name}" needs the stored "${moved}" of this ${model.name}. Save or reload it first.`,
      );
    }
    const declared = untyped((owner.instance.related as (name: string) => AnyDataset)(name));
    if (markingOf(modelOf(declared))) found.push(await read(declared, owner));
  }
  return found.flat();
}

/** The owner's columns by which an association finds its rows. */
function ownColumns(kind: string, options: Reflection['options']): readonly string[] {
  const columns = ['manyToOne', 'polymorphic', 'custom', 'ancestors'].includes(kind)
    ? options.key
    : (options.leftPrimaryKey ?? options.primaryKey);
  return Array.isArray(columns) ? columns : [];
}

function reflect(model: ModelInfo, name: string): Reflection {
  return (model.class as unknown as { reflect(name: string): Reflection }).reflect(name);
}
