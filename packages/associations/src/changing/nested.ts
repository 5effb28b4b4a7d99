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
import type { Subject } from './change.js';
import { persist, planSave } from './drafts.js';
import { checkRow, type GivenRow, instancesFor } from './given-rows.js';
import { add, setOne } from './operations.js';
import { agreeIn } from './stale.js';
import { pointer } from './writes.js';

/** The call whose values nest a graph. */
type Call = 'create' | 'update';

/** The rows that some values nest under one association. */
export interface Nested<Item = GivenRow> {
  readonly association: Association;
  readonly records: Item[];
}

/** An instance as it is, or a new one of the association's target that is saved with all that its values nest. */
export function draftOf(call: Call, association: Association, values: unknown): Instance {
  if (isInstance(values)) return checkRow(call, association, values) as Instance;
  const { targets, title } = association;
  if (!isPlainObject(values))
    throw new UsageError(`${title} takes an instance or an object of values, but got ${kindOf(values)}.`);
  if (targets.length !== 1)
    throw new UsageError(`${title} cannot tell which model to create. Pass an instance.`);
  const { columns, nested } = separate(targets[0]!, values, (...item) => nestedRow(call, ...item));
  const record = new (targets[0]!.class as unknown as new (values: Row) => Instance)(columns);
  if (nested.length > 0)
    planSave(
      record,
      async () => void (await saveGraph(call, nested, record, (keys) => record.assign(keys).save())),
    );
  return record;
}

/** A nested row. A key alone may stand for it where the row itself is not written, so that outside values move none. */
export function nestedRow(call: Call, association: Association, given: unknown, index?: number): GivenRow {
  if (isInstance(given) || isPlainObject(given) || given === null) return draftOf(call, association, given);
  const { tie, title, name } = association;
  const key = checkRow(call, association, given, index);
  if (tie?.in === 'owner' || tie?.in === 'link') return key;
  throw new UsageError(
    `${title} takes an instance or an object of values, but got ${kindOf(given)}. To move a row by its key, use related('${name}').`,
  );
}

/** Parts values into columns and associations. `check` makes an item of each nested row. */
export function separate<Item>(
  model: ModelInfo,
  values: Row,
  check: (association: Association, given: unknown, index?: number) => Item,
): { columns: Row; nested: Nested<Item>[] } {
  const entries = Object.entries(values);
  const nested = entries.flatMap(([name, value]): Nested<Item>[] => {
    if (!hasAssociation(model, name) || value === undefined) return [];
    const association = associationOf(model, name);
    const { title, many, targets } = association;
    if (targets.length === 0) throw new UsageError(`${title} is computed, and cannot be created or updated.`);
    const composite = targets[0]!.definition.primaryKey.length > 1;
    if (many ? !Array.isArray(value) : Array.isArray(value) && !composite)
      throw new UsageError(
        `${title} takes ${many ? 'a list' : 'one row or null'}, but got ${kindOf(value)}.`,
      );
    const given = many ? (value as unknown[]) : value === null ? [] : [value];
    return [
      {
        association,
        records: Array.from(given, (each, i) => check(association, each, many ? i : undefined)),
      },
    ];
  });
  return { columns: Object.fromEntries(entries.filter(([name]) => !hasAssociation(model, name))), nested };
}

export function contradiction({ title }: Association, column: string): UsageError {
  return new UsageError(
    `${title} contradicts the value that "${column}" gets otherwise. Give only one of them.`,
  );
}

/** Saves the rows that the owner refers to, then the owner with their keys, and then the rows that refer to it. */
async function saveGraph(
  call: Call,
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
    const parent = (records[0] = (await instancesFor(association, records))[0]!);
    if (parent.isNew)
      await withRequestContext(association.owner.db, { followUp: true }, () => persist(parent));
    const values = await pointer(association, tie, parent);
    const clash = Object.keys(values).find(
      (name) => isSet(name) && !agreeIn(association.owner, name, known, values),
    );
    if (clash) throw contradiction(association, clash);
    Object.assign(keys, values);
  }
  const owner = await save(keys);
  for (const { association, records } of nested) {
    const { tie, options, dependsOn } = association;
    // The row has its parent. The instance has dropped a hidden key by now, and so cannot hold what depends on it.
    if (tie?.in === 'owner' && !options.setter && dependsOn.some((name) => owner[name] === undefined)) {
      const parent = (records[0] as Instance | undefined) ?? null;
      await options.beforeSet?.(owner, parent);
      await options.afterSet?.(owner, parent);
      continue;
    }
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
        ? add(subject, records, undefined, call)
        : setOne(subject, records[0] ?? null, undefined, call),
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
  const { columns, nested } = separate(model, values, (...item) => nestedRow('create', ...item));
  return atomically(model.db, placeOf(model.db).server, () =>
    saveGraph('create', nested, columns, (keys) => next({ ...columns, ...keys })),
  );
}
