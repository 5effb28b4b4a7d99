import type { Row } from '@relset/dataset';
import { queryOf, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { revise } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { relatedDataset } from '../loading/owned.js';
import { rowIdentity } from '../models.js';
import { hasAssociation, registerIfLoaded } from '../registry.js';
import { pin } from '../sql/queries.js';
import { Change, type Subject } from './change.js';
import { type GivenRow, instancesFor } from './given-rows.js';
import { contradiction, type Nested, separate } from './nested.js';
import { applyEdits, type Item, itemOf } from './nested-edits.js';
import { add, setOne } from './operations.js';
import { agreeIn, amongRows } from './stale.js';

function subjectOf(association: Association, owner: Instance): Subject {
  return { association, owner, dataset: relatedDataset(association, owner) };
}

/** The rows that have no link yet, each once. Naming a row in an update says that it is there, not how often. */
async function unlinked(subject: Subject, rows: readonly GivenRow[]): Promise<Instance[]> {
  const { association } = subject;
  const target = association.targets[0]!;
  const records = await instancesFor(association, rows, subject);
  const stored = records.filter((record) => !record.isNew);
  if (association.tie?.in !== 'link' || stored.length === 0 || target.definition.primaryKey.length === 0)
    return records;
  const dataset = subject.dataset.unlimited();
  const query = queryOf(dataset);
  const linked = await withQuery(
    dataset,
    pin(revise(query, { columns: null }), amongRows(target, query.from!, stored)),
  ).all();
  const identify = rowIdentity(target);
  const missing = new Map(records.map((record) => [identify(record), record]));
  for (const record of linked) missing.delete(identify(record));
  return [...missing.values()];
}

/** Writes what is nested under an association whose rows refer to the owner, or are linked to it. */
async function saveBelow(subject: Subject, items: readonly Item[]): Promise<void> {
  const { edited, others } = await applyEdits(subject, items);
  if (subject.association.many) await add(subject, await unlinked(subject, others), undefined, 'update');
  else if (edited.length === 0) await setOne(subject, others[0] ?? null, undefined, 'update');
}

/** Gives the owner the keys of its parents, each inside the last one's change, and then has it saved once. */
async function saveWithParents(
  owner: Instance,
  [first, ...rest]: readonly Nested<GivenRow>[],
  given: Row,
  save: () => Promise<void>,
): Promise<void> {
  if (!first) return await save();
  const { association, records } = first;
  await setOne(subjectOf(association, owner), records[0] ?? null, undefined, 'update', () => {
    const { dependsOn } = association;
    const clash = dependsOn.find(
      (name) => given[name] !== undefined && !agreeIn(association.owner, name, given, owner),
    );
    if (clash) throw contradiction(association, clash);
    const keys = Object.fromEntries(dependsOn.map((name) => [name, owner[name]]));
    return saveWithParents(owner, rest, { ...given, ...keys }, save);
  });
}

/** Wraps an instance's `update`, so that its values may nest associations. */
export function updateGraph(
  values: Row,
  next: (values: Row) => Promise<void>,
  owner: Instance,
): Promise<void> {
  const model = modelOf(owner);
  if (!registerIfLoaded(model) || !Object.keys(values).some((name) => hasAssociation(model, name)))
    return next(values);
  const { columns, nested } = separate(model, values, itemOf);
  if (nested.length === 0) return next(columns);
  const isParent = ({ association: { tie, options } }: Nested<Item>): boolean =>
    tie?.in === 'owner' && !options.setter;
  const write = async (): Promise<void> => {
    // Before any key is assigned, so that the values cannot choose a row and then change it as the owner's.
    const parents: Nested[] = [];
    for (const { association, records } of nested.filter(isParent)) {
      const { edited, others } = await applyEdits(subjectOf(association, owner), records);
      parents.push({ association, records: [...edited, ...others] });
    }
    await saveWithParents(owner, parents, columns, () => next(columns));
    for (const each of nested)
      if (!isParent(each)) await saveBelow(subjectOf(each.association, owner), each.records);
  };
  return new Change(nested[0]!.association, owner).run(() =>
    withRequestContext(model.db, { followUp: true }, write),
  );
}
