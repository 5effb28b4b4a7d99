import { NotFound, type Row } from '@relset/dataset';
import { queryOf, type UntypedDataset, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { type Instance, isInstance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf, revise } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { rowIdentity } from '../models.js';
import { pin } from '../sql/queries.js';
import { Change } from './change.js';
import { asOneCall, bySetter, carryOut, changeMany } from './plan.js';
import { amongRows } from './stale.js';
import { point, routeTo } from './writes.js';

/** What a call changes: an owner's association, as far as a dataset of its targets sees it. */
export interface Subject {
  readonly association: Association;
  readonly owner: Instance;
  readonly dataset: UntypedDataset;
}

type Handler = 'adder' | 'remover' | 'clearer' | 'setter';

function begin(call: string, { association, owner }: Subject, ...handlers: Handler[]): Change {
  const { title, options, tie, kind, targets } = association;
  if (options.readOnly) throw new UsageError(`${call}() cannot change ${title}, which is declared readOnly.`);
  const missing = handlers.find((handler) => !options[handler]);
  if (!tie && missing)
    throw new UsageError(
      `${call}() does not know what to write for ${title}, a ${kind} association. Give it the option ${missing}.`,
    );
  if (owner.isNew && tie?.in !== 'owner')
    throw new UsageError(
      `${title} cannot be changed before the ${association.owner.name} is saved. Save it, or nest the rows in create().`,
    );
  const unsaved = tie && tie.in !== 'owner' && association.dependsOn.find((name) => owner.isChanged(name));
  // The new key may be another row's, whose partners would be changed.
  if (unsaved)
    throw new UsageError(
      `${title} cannot be changed while "${unsaved}" has an unsaved value. Save the ${association.owner.name} first.`,
    );
  if (
    tie?.in === 'target' &&
    call !== 'add' &&
    call !== 'create' &&
    targets[0]!.definition.primaryKey.length === 0
  )
    throw new UsageError(`${call}() needs a primary key on ${targets[0]!.name}.`);
  return new Change(association, owner);
}

export function checkRecords(call: string, { targets, title }: Association, given: unknown): Instance[] {
  const records: unknown[] = Array.isArray(given) ? given : [given];
  for (const record of records) {
    if (targets.some((target) => record instanceof target.class)) continue;
    const got = isInstance(record) ? `an instance of ${modelOf(record).name}` : kindOf(record);
    const advice = isPlainObject(record) ? ' For a new row, use create().' : '';
    throw new UsageError(
      `${call}() takes for ${title} instances of ${targets.map(({ name }) => name).join(' or ')}, but got ${got}.${advice}`,
    );
  }
  return [...new Set(records as Instance[])];
}

/** The rows of a dataset, as the objects that the owner holds for them, if it does. */
async function current(change: Change, dataset: UntypedDataset): Promise<Instance[]> {
  const identify = rowIdentity(change.association.targets[0]!);
  const rows = (await withQuery(dataset, revise(queryOf(dataset), { columns: null })).all()) as Instance[];
  return [...new Map(rows.map((row) => [identify(row), change.held(row)[0] ?? row])).values()];
}

/** Refuses to cut loose the rows that an association passes over, such as all of an artist's albums but the latest. */
async function checkHeld(
  call: string,
  change: Change,
  { dataset }: Subject,
  removed: readonly Instance[],
): Promise<void> {
  const { title, many, options, targets } = change.association;
  const chooses = options.offset || (many ? options.limit !== undefined : options.order);
  if (!chooses || removed.length === 0) return;
  const identify = rowIdentity(targets[0]!);
  const held = new Set(
    (
      await withRequestContext(change.association.owner.db, { followUp: true }, () =>
        current(change, dataset),
      )
    ).map(identify),
  );
  if (removed.every((record) => held.has(identify(record)))) return;
  throw new UsageError(
    `${title} holds only some of the rows that its keys find, and ${call}() would cut the others loose too. Change them through an association that holds them all.`,
  );
}

function checkValues(call: string, { title, tie, options }: Association, values: unknown): Row | undefined {
  if (values === undefined) return undefined;
  if (tie?.in !== 'link' && !options.adder)
    throw new UsageError(`${title} has no join table, so ${call}() takes no values for one.`);
  if (isPlainObject(values)) return values;
  throw new UsageError(`${call}() takes an object of values for the join table, but got ${kindOf(values)}.`);
}

export async function add(subject: Subject, given: unknown, extra?: unknown, call = 'add'): Promise<void> {
  const { association, dataset } = subject;
  const change = begin(call, subject, 'adder');
  const plan = {
    added: checkRecords(call, association, given),
    removed: [],
    values: checkValues(call, association, extra),
  };
  await change.run(() => changeMany(change, dataset, plan));
}

export async function remove(subject: Subject, given: unknown): Promise<void> {
  const { association } = subject;
  const change = begin('remove', subject, 'remover');
  const removed = checkRecords('remove', association, given);
  const target = association.targets[0]!;
  if (target.definition.primaryKey.length === 0)
    throw new UsageError(`remove() needs a primary key on ${target.name}.`);
  const dataset = subject.dataset.unlimited();
  await change.run(async () => {
    const query = queryOf(dataset);
    const among = amongRows(
      target,
      query.from!,
      removed.filter((record) => !record.isNew),
    );
    const identify = rowIdentity(target);
    const found = new Set((await current(change, withQuery(dataset, pin(query, among)))).map(identify));
    if (!removed.every((record) => found.has(identify(record))))
      throw new NotFound(
        `That ${target.name} is not among the rows of ${association.title}, so nothing was removed.`,
        { table: target.definition.name },
      );
    await changeMany(change, dataset, { removed, added: [] });
  });
}

export async function removeAll(subject: Subject, whole: boolean): Promise<number> {
  const { dataset, association } = subject;
  const change = begin('removeAll', subject, whole && association.options.clearer ? 'clearer' : 'remover');
  return await change.run(async () => {
    const removed = await current(change, dataset);
    await changeMany(change, dataset, { removed, added: [], bulk: whole ? 'all' : 'some' });
    return removed.length;
  });
}

export async function setMany(subject: Subject, given: unknown, extra?: unknown): Promise<void> {
  const { association } = subject;
  const change = begin('set', subject, 'adder', 'remover');
  if (!Array.isArray(given))
    throw new UsageError(`set() takes a list for ${association.title}, but got ${kindOf(given)}.`);
  const identify = rowIdentity(association.targets[0]!);
  const wanted = new Map(checkRecords('set', association, given).map((record) => [identify(record), record]));
  const values = checkValues('set', association, extra);
  const dataset = subject.dataset.unlimited();
  await change.run(async () => {
    const removed = (await current(change, dataset)).filter((record) => !wanted.delete(identify(record)));
    await checkHeld('set', change, subject, removed);
    await changeMany(change, dataset, { removed, added: [...wanted.values()], values, bulk: 'some' });
  });
}

export async function setOne(subject: Subject, given: unknown, extra?: unknown, call = 'set'): Promise<void> {
  const { association, owner } = subject;
  const { tie, options, name } = association;
  const change = begin(call, subject, 'setter');
  const added = given === null ? [] : checkRecords(call, association, [given]);
  const record = added[0] ?? null;
  const values = checkValues(call, association, extra);
  const dataset = subject.dataset.unlimited();
  const stays = (other: Instance): boolean =>
    record !== null &&
    !values &&
    routeTo(association, other) === routeTo(association, record) &&
    rowIdentity(modelOf(other))(other) === rowIdentity(modelOf(record))(record);
  await change.run(async () => {
    await options.beforeSet?.(owner, record);
    const cached = change.touched.get(owner)!.find((entry) => entry.association.name === name)?.value;
    const partners =
      tie?.in === 'owner' || options.setter
        ? cached
          ? [cached as Instance]
          : []
        : await current(change, dataset);
    const removed = partners.filter((other) => !stays(other));
    if (tie?.in !== 'owner' && !options.setter) await checkHeld(call, change, subject, removed);
    const plan = { removed, added, values };
    if (options.setter) await carryOut(change, dataset, plan, () => bySetter(change, record));
    else if (tie?.in === 'owner') await carryOut(change, dataset, plan, () => point(change, tie, record));
    // A link that is there already must not be made twice.
    else if (tie?.in === 'link' && removed.length < partners.length)
      await carryOut(change, dataset, { removed, added: [] });
    else await asOneCall(change, plan, () => carryOut(change, dataset, plan));
    await options.afterSet?.(owner, record);
  });
}
