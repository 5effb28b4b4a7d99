import type { Row } from '@relset/dataset';
import { type Instance, isInstance, modelOf, storedValue } from '@relset/model/plugin';
import { isPlainObject } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { identityReader } from '../keys/tokens.js';
import type { Change, Subject } from './change.js';
import { begin, notAmong } from './checks.js';
import { candidates, findEach, type GivenRow } from './given-rows.js';
import { contradiction, draftOf, nestedRow } from './nested.js';
import { carryOut, NO_TIES } from './plan.js';
import { agreeIn, refreshStale } from './stale.js';

/** Nested values that have a primary key. Only the database can say whether they are those of a stored row. */
class Keyed {
  constructor(
    readonly values: Row,
    readonly index: number | undefined,
  ) {}
}

/** A row that is nested in the values of an `update`. */
export type Item = GivenRow | Keyed;

/** The columns that tell one owner's rows apart: the primary key, less what they have from the owner. */
function ownKey({ targets, tie }: Association): string[] {
  const filled = tie?.in === 'target' ? [...tie.key, ...Object.keys(tie.values)] : [];
  return targets[0]!.definition.primaryKey.filter((name) => !filled.includes(name));
}

export function itemOf(association: Association, given: unknown, index?: number): Item {
  const { targets } = association;
  const keyed =
    isPlainObject(given) &&
    targets.length === 1 &&
    targets[0]!.definition.primaryKey.length > 0 &&
    ownKey(association).every((name) => given[name] !== undefined && given[name] !== null);
  return keyed ? new Keyed(given, index) : nestedRow('update', association, given, index);
}

/** Refuses values that name another owner, where the row would silently get this one's key. */
function checkSameOwner({ association, owner }: Subject, values: Row): void {
  const { tie, targets, dependsOn } = association;
  if (tie?.in !== 'target') return;
  const own = {
    ...Object.fromEntries(tie.key.map((name, i) => [name, owner[dependsOn[i]!]])),
    ...tie.values,
  };
  const clash = Object.keys(own).find(
    (name) => values[name] !== undefined && !agreeIn(targets[0]!, name, values, own),
  );
  if (clash) throw contradiction(association, clash);
}

/** The owner's row for each key. An instance may be out of date, so a parent is the one that the owner's row has. */
async function ownRows(
  { association, owner, dataset }: Subject,
  keys: Row[],
): Promise<(Instance | undefined)[]> {
  const { tie, dependsOn, targets } = association;
  if (tie?.in === 'owner') {
    if (owner.isNew || dependsOn.some((name) => owner.isChanged(name))) return [];
    const believed = Object.fromEntries(dependsOn.map((name) => [name, storedValue(owner, name)]));
    await refreshStale(association.owner, [owner], believed);
    if (!dependsOn.every((name) => agreeIn(association.owner, name, owner, believed))) return [];
  }
  return await findEach(dataset.unlimited(), targets[0]!, ownKey(association), keys);
}

/** The values that a key comes with. */
function changesOf({ targets }: Association, values: Row): Row {
  const { primaryKey } = targets[0]!.definition;
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => value !== undefined && !primaryKey.includes(name)),
  );
}

async function edit(change: Change, record: Instance, values: Row): Promise<void> {
  const { association } = change;
  const model = modelOf(record);
  const key = association.tie?.in === 'target' ? association.tie.key : [];
  const ownerOf = identityReader(key, model.definition);
  change.touch(record);
  const columns = Object.entries(values).filter(([name]) => model.definition.columns.has(name));
  await refreshStale(model, [record], Object.fromEntries(columns));
  const before = ownerOf(record);
  await record.update(values);
  // Its own nested values may have given it another parent.
  if (before !== undefined && ownerOf(record) !== before) throw contradiction(association, key.at(-1)!);
}

/** What a key that is none of the owner's stands for: a row to link to, a new row, or nothing that may be touched. */
function outsider(
  association: Association,
  { values, index }: Keyed,
  stored: Instance | undefined,
): Instance {
  const { tie, targets } = association;
  const names = ownKey(association);
  const refersOnly =
    (tie?.in === 'owner' || tie?.in === 'link') && Object.keys(changesOf(association, values)).length === 0;
  if (stored && refersOnly) return stored;
  // A key that the table would make up is given only to mean a stored row.
  const generated = names.some((name) => {
    const column = targets[0]!.definition.columns.get(name)!;
    return (column.autoIncrement ?? column.default ?? column.defaultFn ?? column.generated) !== undefined;
  });
  if (stored || generated) throw notAmong(association, index);
  return draftOf('update', association, values);
}

/** Updates the owner's rows that some items name by key. Returns those, and the other rows, which are to be tied. */
export async function applyEdits(
  subject: Subject,
  items: readonly Item[],
): Promise<{ edited: Instance[]; others: GivenRow[] }> {
  const { association, dataset } = subject;
  for (const item of items) {
    if (item instanceof Keyed) checkSameOwner(subject, item.values);
    else if (isInstance(item) && item.isNew) checkSameOwner(subject, item);
  }
  const keyed = items.filter((item) => item instanceof Keyed);
  if (keyed.length === 0) return { edited: [], others: items as GivenRow[] };
  const target = association.targets[0]!;
  const { primaryKey } = target.definition;
  const change = begin('update', subject, association.many ? 'adder' : 'setter');
  return await change.run(async () => {
    const own = await ownRows(
      subject,
      keyed.map(({ values }) => values),
    );
    const strange = keyed.filter((_, i) => !own[i]);
    // A key that includes the owner's can be nobody else's.
    const whole = ownKey(association).length === primaryKey.length;
    const stored = whole
      ? await findEach(
          candidates(association, subject),
          target,
          primaryKey,
          strange.map(({ values }) => values),
        )
      : [];
    const outsiders = new Map(strange.map((item, i) => [item, outsider(association, item, stored[i])]));
    const edited: Instance[] = [];
    await carryOut(change, dataset, NO_TIES, async () => {
      for (const [i, { values }] of keyed.entries()) {
        if (!own[i]) continue;
        const record = change.held(own[i])[0] ?? own[i];
        const changes = changesOf(association, values);
        if (Object.keys(changes).length > 0) await edit(change, record, changes);
        edited.push(record);
      }
    });
    const others = items.flatMap((item) => (item instanceof Keyed ? (outsiders.get(item) ?? []) : [item]));
    return { edited, others };
  });
}
