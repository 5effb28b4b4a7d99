import type { Row } from '@relset/dataset';
import { placeOf, queryOf, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { atomically, type Instance, isInstance, type ModelInfo } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { FALSE, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { knownEntry, store } from '../instances/cache.js';
import { relatedDataset } from '../loading/owned.js';
import { associationOf, hasAssociation } from '../registry.js';
import { pin } from '../sql/queries.js';
import { persist, planSave } from './drafts.js';
import { add, checkRecords, setOne, type Subject } from './operations.js';
import { agreeIn } from './stale.js';
import { pointer } from './writes.js';

/** The instances that some values nest under one association. */
interface Nested {
  readonly association: Association;
  readonly records: Instance[];
}

/** An instance as it is, or a new one of the association's target that is saved with all that its values nest. */
export function draftOf(association: Association, values: unknown): Instance {
  if (isInstance(values)) return checkRecords('create', association, [values])[0]!;
  const { targets, title } = association;
  if (!isPlainObject(values))
    throw new UsageError(`${title} takes an instance or an object of values, but got ${kindOf(values)}.`);
  if (targets.length !== 1)
    throw new UsageError(`${title} cannot tell which model to create. Pass an instance.`);
  const { columns, nested } = separate(targets[0]!, values);
  const record = new (targets[0]!.class as unknown as new (values: Row) => Instance)(columns);
  if (nested.length > 0)
    planSave(
      record,
      async () => void (await saveGraph(nested, record, (keys) => record.assign(keys).save())),
    );
  return record;
}

function separate(model: ModelInfo, values: Row): { columns: Row; nested: Nested[] } {
  const entries = Object.entries(values);
  const nested = entries.flatMap(([name, value]): Nested[] => {
    if (!hasAssociation(model, name) || value === undefined) return [];
    const association = associationOf(model, name);
    if (association.targets.length === 0)
      throw new UsageError(`${association.title} is computed, and cannot be created.`);
    if (association.many !== Array.isArray(value))
      throw new UsageError(
        `${association.title} takes ${association.many ? 'a list' : 'one row or null'}, but got ${kindOf(value)}.`,
      );
    const given = association.many ? (value as unknown[]) : value === null ? [] : [value];
    return [{ association, records: given.map((each) => draftOf(association, each)) }];
  });
  return { columns: Object.fromEntries(entries.filter(([name]) => !hasAssociation(model, name))), nested };
}

function contradiction({ title }: Association, column: string): UsageError {
  return new UsageError(
    `${title} contradicts the value that "${column}" gets otherwise. Give only one of them.`,
  );
}

/** Saves the rows that the owner refers to, then the owner with their keys, and then the rows that refer to it. */
async function saveGraph(
  nested: readonly Nested[],
  given: Row,
  save: (keys: Row) => Promise<Instance>,
): Promise<Instance> {
  const keys: Row = {};
  for (const { association, records } of nested) {
    const { tie, options } = association;
    if (tie?.in !== 'owner' || options.setter) continue;
    const known = { ...given, ...keys };
    const isSet = (name: string): boolean => known[name] !== undefined && known[name] !== null;
    if (records.length === 0) {
      if (association.dependsOn.every(isSet)) throw contradiction(association, association.dependsOn.at(-1)!);
      continue;
    }
    if (records[0]!.isNew)
      await withRequestContext(association.owner.db, { followUp: true }, () => persist(records[0]!));
    const values = await pointer(association, tie, records[0]!);
    const clash = Object.keys(values).find(
      (name) => isSet(name) && !agreeIn(association.owner, name, known, values),
    );
    if (clash) throw contradiction(association, clash);
    Object.assign(keys, values);
  }
  const owner = await save(keys);
  for (const { association, records } of nested) {
    const related = relatedDataset(association, owner);
    // A new owner has no partner to replace: what its keys find is of this very graph, and stays.
    const subject: Subject = {
      association,
      owner,
      dataset: withQuery(related, pin(queryOf(related), FALSE)),
    };
    // Shown from here on, so that the result holds the graph that it was made from.
    store(owner, {
      ...knownEntry(association, owner, association.many ? [] : null),
      shown: true,
    });
    await withRequestContext(association.owner.db, { followUp: true }, () =>
      association.many
        ? add(subject, records, undefined, 'create')
        : setOne(subject, records[0] ?? null, undefined, 'create'),
    );
  }
  return owner;
}

/** Wraps a model's `create`, so that its values may nest associations. */
export function createGraph(
  values: Row,
  next: (values: Row) => Promise<Instance>,
  model: ModelInfo,
): Promise<Instance> {
  if (!Object.keys(values).some((name) => hasAssociation(model, name))) return next(values);
  const { columns, nested } = separate(model, values);
  return atomically(model.db, placeOf(model.db).server, () =>
    saveGraph(nested, columns, (keys) => next({ ...columns, ...keys })),
  );
}
