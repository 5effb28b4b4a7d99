import type { Row } from '@relset/dataset';
import { type Instance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import { rowIdentity } from '../models.js';
import type { Change, Subject } from './change.js';
import { begin, checkHeld, checkUntaken, checkValues, current, rowsAmong } from './checks.js';
import { checkRow, checkRows, type GivenRow, instancesFor } from './given-rows.js';
import { updateLinks } from './links.js';
import { asOneCall, bySetter, carryOut, changeMany, NO_TIES } from './plan.js';
import { point, routeTo } from './writes.js';

/** The instances that a call is to add. The values of an `update` may come from outside, so it moves no row. */
async function toAdd(call: string, subject: Subject, rows: readonly GivenRow[]): Promise<Instance[]> {
  const records = await instancesFor(subject.association, rows, subject);
  if (call === 'update') await checkUntaken(subject, records);
  return records;
}

/** Whether the owner has loaded other rows than these, which are all that the association holds now. */
function loadedDiffers(change: Change, rows: readonly Instance[]): boolean {
  const identify = rowIdentity(change.association.targets[0]!);
  const loaded = new Set(((change.loaded ?? []) as Instance[]).map(identify));
  return loaded.size !== rows.length || !rows.every((row) => loaded.has(identify(row)));
}

export async function add(subject: Subject, given: unknown, extra?: unknown, call = 'add'): Promise<void> {
  const { association, dataset } = subject;
  const change = begin(call, subject, 'adder');
  const rows = checkRows(call, association, given);
  const values = checkValues(call, association, extra, 'adder');
  await change.run(async () =>
    changeMany(change, dataset, { added: await toAdd(call, subject, rows), removed: [], values }),
  );
}

export async function remove(subject: Subject, given: unknown, link: unknown): Promise<void> {
  const { association } = subject;
  const change = begin('remove', subject, 'remover');
  const rows = checkRows('remove', association, given);
  const which = checkValues('remove', association, link, 'remover');
  const dataset = subject.dataset.unlimited();
  await change.run(async () => {
    const removed = await rowsAmong('remove', change, subject, rows, which);
    await changeMany(change, dataset, { removed, added: [], which });
  });
}

export async function removeAll(subject: Subject, whole: boolean): Promise<number> {
  const { dataset, association } = subject;
  const change = begin('removeAll', subject, whole && association.options.clearer ? 'clearer' : 'remover');
  return await change.run(async () => {
    const removed = await current(change, dataset);
    const outdated = !whole || loadedDiffers(change, removed);
    await changeMany(change, dataset, { removed, added: [], bulk: whole ? 'all' : 'some', outdated });
    return removed.length;
  });
}

export async function setMany(subject: Subject, given: unknown, extra?: unknown): Promise<void> {
  const { association } = subject;
  const change = begin('set', subject, 'adder', 'remover');
  if (!Array.isArray(given))
    throw new UsageError(`set() takes a list for ${association.title}, but got ${kindOf(given)}.`);
  const identify = rowIdentity(association.targets[0]!);
  const rows = Array.from(given, (each: unknown, index) => checkRow('set', association, each, index));
  const values = checkValues('set', association, extra, 'adder');
  const dataset = subject.dataset.unlimited();
  await change.run(async () => {
    const wanted = new Map((await toAdd('set', subject, rows)).map((record) => [identify(record), record]));
    const present = await current(change, dataset);
    const removed = present.filter((record) => !wanted.delete(identify(record)));
    await checkHeld('set', change, subject, removed);
    const outdated = loadedDiffers(change, present);
    await changeMany(change, dataset, {
      removed,
      added: [...wanted.values()],
      values,
      bulk: 'some',
      outdated,
    });
  });
}

/** `save` takes the place of the owner's own, where that has been given a parent's key. */
export async function setOne(
  subject: Subject,
  given: unknown,
  extra?: unknown,
  call = 'set',
  save?: () => Promise<void>,
): Promise<void> {
  const { association, owner } = subject;
  const { tie, options, title } = association;
  const change = begin(call, subject, 'setter');
  if (given === null && options.required)
    throw new UsageError(`${title} is required, so ${call}() cannot leave it empty. Give it another row.`);
  const rows = given === null ? [] : [checkRow(call, association, given)];
  const values = checkValues(call, association, extra, 'setter');
  const dataset = subject.dataset.unlimited();
  await change.run(async () => {
    const added = await toAdd(call, subject, rows);
    const record = added[0] ?? null;
    const stays = (other: Instance): boolean =>
      record !== null &&
      !values &&
      routeTo(association, other) === routeTo(association, record) &&
      rowIdentity(modelOf(other))(other) === rowIdentity(modelOf(record))(record);
    await options.beforeSet?.(owner, record);
    const cached = change.loaded ? [change.loaded as Instance] : [];
    const partners = tie?.in === 'owner' || options.setter ? cached : await current(change, dataset);
    const removed = partners.filter((other) => !stays(other));
    if (tie?.in !== 'owner' && !options.setter) await checkHeld(call, change, subject, removed);
    const plan = { removed, added, values };
    if (options.setter) await carryOut(change, dataset, plan, () => bySetter(change, record, values));
    else if (tie?.in === 'owner')
      await carryOut(change, dataset, plan, () => point(change, tie, record, save));
    // A link that is there already must not be made twice.
    else if (tie?.in === 'link' && removed.length < partners.length)
      await carryOut(change, dataset, { removed, added: [] });
    else await asOneCall(change, plan, () => carryOut(change, dataset, plan));
    await options.afterSet?.(owner, record);
  });
}

export async function updateLink(
  subject: Subject,
  given: unknown,
  changes: unknown,
  link: unknown,
): Promise<number> {
  const { association } = subject;
  const { tie, title } = association;
  if (tie?.in !== 'link')
    throw new UsageError(`${title} has no join table, so it has no link for updateLink().`);
  const change = begin('updateLink', subject);
  const rows = checkRows('updateLink', association, given);
  const values: Row = checkValues('updateLink', association, changes) ?? {};
  if (Object.values(values).every((value) => value === undefined))
    throw new UsageError(`updateLink() needs new values for the link of ${title}.`);
  const which = checkValues('updateLink', association, link);
  const dataset = subject.dataset.unlimited();
  return await change.run(async () => {
    const records = await rowsAmong('updateLink', change, subject, rows, which);
    // They may have loaded the same links from their own side.
    for (const record of records) for (const each of [record, ...change.held(record)]) change.touch(each);
    let count = 0;
    await carryOut(change, dataset, NO_TIES, async () => {
      count = await updateLinks(subject, tie, { records, found: dataset, which }, values);
    });
    return count;
  });
}
