import { NotFound, type Row } from '@relset/dataset';
import { queryOf, type UntypedDataset, withQuery, withRequestContext } from '@relset/dataset/plugin';
import type { Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf, revise } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { isNotNull, keysAre } from '../keys/conditions.js';
import { onShardOf, rowIdentity } from '../models.js';
import { columnsOf, pin } from '../sql/queries.js';
import { Change, type Subject } from './change.js';
import { givenAt, type GivenRow, instanceForEach, withoutRepeats } from './given-rows.js';
import { linkConditions } from './links.js';
import { amongRows } from './stale.js';
import { refersToOwner } from './writes.js';

type Handler = 'adder' | 'remover' | 'clearer' | 'setter';

/** Starts a change, unless the association or its owner rules it out. `handlers` are the writes that it needs. */
export function begin(call: string, { association, owner }: Subject, ...handlers: Handler[]): Change {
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
    handlers.some((handler) => handler !== 'adder') &&
    call !== 'create' &&
    targets[0]!.definition.primaryKey.length === 0
  )
    throw new UsageError(`${call}() needs a primary key on ${targets[0]!.name}.`);
  return new Change(association, owner);
}

/** The rows of a dataset, as the objects that the owner holds for them, if it does. */
export async function current(change: Change, dataset: UntypedDataset): Promise<Instance[]> {
  const identify = rowIdentity(change.association.targets[0]!);
  const rows = (await withQuery(dataset, revise(queryOf(dataset), { columns: null })).all()) as Instance[];
  return [...new Map(rows.map((row) => [identify(row), change.held(row)[0] ?? row])).values()];
}

/** Refuses to cut loose the rows that an association passes over, such as all of an artist's albums but the latest. */
export async function checkHeld(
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

/** The values of a link. `handler` is the option that may take them in place of a join table. */
export function checkValues(
  call: string,
  { title, tie, options }: Association,
  values: unknown,
  handler?: 'adder' | 'remover' | 'setter',
): Row | undefined {
  if (values === undefined) return undefined;
  const own = handler && options[handler];
  if (tie?.in !== 'link' && !own)
    throw new UsageError(`${title} has no join table, so ${call}() takes no values for one.`);
  if (own && handler !== 'adder' && own.length < 3)
    throw new UsageError(
      `The ${handler} of ${title} has no third parameter, so ${call}() takes no values for a link.`,
    );
  if (isPlainObject(values)) return values;
  throw new UsageError(`${call}() takes an object of values for the join table, but got ${kindOf(values)}.`);
}

export function notAmong({ title, targets }: Association, index: number | undefined, how = ''): NotFound {
  const { name, definition } = targets[0]!;
  return new NotFound(
    `The ${name} ${givenAt(index)} is not among the rows of ${title}${how}, so nothing was changed.`,
    {
      table: definition.name,
    },
  );
}

/** The instances of some rows, each of which the subject must have; with `which`, through a link that has those values. */
export async function rowsAmong(
  call: string,
  change: Change,
  subject: Subject,
  given: readonly GivenRow[],
  which: Row | undefined,
): Promise<Instance[]> {
  const dataset = subject.dataset.unlimited();
  const records = await instanceForEach(change.association, given, subject);
  const { tie, targets } = change.association;
  const target = targets[0]!;
  const { primaryKey } = target.definition;
  if (primaryKey.length === 0) throw new UsageError(`${call}() needs a primary key on ${target.name}.`);
  const query = queryOf(dataset);
  const among = amongRows(
    target,
    query.from!,
    records.filter((record) => !record.isNew),
  );
  const chosen = tie?.in === 'link' ? linkConditions(tie.step.table, which) : [];
  const identify = rowIdentity(target);
  const found = new Set(
    (await current(change, withQuery(dataset, pin(query, among, ...chosen)))).map(identify),
  );
  const missing = records.findIndex((record) => !found.has(identify(record)));
  if (missing < 0) return withoutRepeats(change.association, given, records);
  const how = chosen.length > 0 ? ` by a link with that ${Object.keys(which!).join(' and ')}` : '';
  throw notAmong(change.association, records.length > 1 ? missing : undefined, how);
}

/** Refuses stored rows that refer to another owner, going by the database and not by what the instances remember. */
export async function checkUntaken(subject: Subject, records: readonly Instance[]): Promise<void> {
  const { tie, targets, title, name } = subject.association;
  const stored = records.filter((record) => !record.isNew);
  if (tie?.in !== 'target' || stored.length === 0) return;
  const target = targets[0]!;
  const table = withRequestContext(onShardOf(stored[0]!, target, target.rows), { current: true });
  const from = queryOf(table).from!;
  const taken = pin(
    queryOf(table),
    amongRows(target, from, stored),
    ...columnsOf(from, tie.key).map(isNotNull),
  );
  const typed = keysAre(columnsOf(from, Object.keys(tie.values)), Object.values(tie.values));
  const own = pin(taken, refersToOwner(subject, from), typed);
  if ((await withQuery(table, taken).count()) === (await withQuery(table, own).count())) return;
  throw new UsageError(
    `update() takes no ${target.name} from another owner for ${title}. To move a row, use related('${name}').`,
  );
}
