import type { Row } from '@relset/dataset';
import { dialectOf, withRequestContext, withRowsMapper } from '@relset/dataset/plugin';
import {
  type Instance,
  keyOf,
  markStored,
  type ModelInfo,
  modelOf,
  type Statement,
  storedValue,
  updatedColumnOf,
} from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { type ColumnDefinition, didYouMean, nodeOf, shared, supports } from '@relset/sql-ast/plugin';
import type { Association } from '../../contract.js';
import { entryOf } from '../../instances/cache.js';
import { identityReader } from '../../keys/tokens.js';
import { associationsWith } from '../../registry.js';
import { copiesAmong, justRows, rowId, rowsReached, storedKeys } from './reach.js';
import { isBeingDestroyed } from './underway.js';

/** The instances that each is being tied to or cut from. No cache says so yet, and they should hear of a touch too. */
const partners = shared('relset.associations.partners', () => new WeakMap<Instance, readonly Instance[]>());

export async function withPartners(
  owner: Instance,
  records: readonly Instance[],
  work: () => Promise<void>,
): Promise<void> {
  const back = [owner];
  for (const record of records) partners.set(record, back);
  partners.set(owner, records);
  try {
    await work();
  } finally {
    for (const each of [owner, ...records]) partners.delete(each);
  }
}

/** The timestamps that a touch sets: the one that the option names, and that of the row's last change. */
function touchedColumns({ title, options: { touch } }: Association, target: ModelInfo): ColumnDefinition[] {
  const { columns, primaryKey } = target.definition;
  if (primaryKey.length === 0)
    throw new UsageError(`The option touch of ${title} needs a primary key on ${target.name}.`);
  const timestamps = [...columns.values()].filter(({ family }) => family === 'timestamp');
  const kept = updatedColumnOf(target) ?? timestamps.find(({ onUpdate }) => onUpdate)?.property;
  const name = typeof touch === 'string' ? touch : (kept ?? 'updatedAt');
  if (timestamps.some(({ property }) => property === name))
    return timestamps.filter(({ property }) => property === name || property === kept);
  const advice =
    didYouMean(
      name,
      timestamps.map(({ property }) => property),
    ) || " Name one, as in touch: 'changedAt'.";
  throw new UsageError(
    `The option touch of ${title} needs a timestamp "${name}", which ${target.name} lacks.${advice}`,
  );
}

/** One UPDATE without validation or hooks. It leaves a lock's version alone, so that no open form goes stale for it. */
async function stamp(
  association: Association,
  records: readonly Instance[],
  copiesOf: (record: Instance) => readonly Instance[],
): Promise<void> {
  const target = modelOf(records[0]!);
  const { primaryKey, columns } = target.definition;
  const now = new Date();
  const values: Row = {};
  for (const { property, asString, onUpdate } of touchedColumns(association, target))
    values[property] = onUpdate ? onUpdate() : asString ? now.toISOString() : now;
  const changed = [...columns.values()]
    .filter(({ property, onUpdate, hidden }) => !hidden && (onUpdate || property in values))
    .map(({ property }) => property);
  const rows = await withRowsMapper(justRows(target, records), undefined)
    .returning(...primaryKey, ...changed)
    .update(values);
  const identify = identityReader(primaryKey, target.definition);
  const byKey = new Map(rows.map((row) => [identify(row), row]));
  for (const record of records) {
    const row = byKey.get(identify(record));
    if (!row) continue;
    const stamps = Object.fromEntries(changed.map((name) => [name, row[name]]));
    for (const each of new Set([record, ...copiesOf(record)])) markStored(each, stamps);
  }
}

/** Some rows of one model from which a touch goes on, and all the objects for them. */
interface Step {
  readonly associations: readonly Association[];
  readonly records: readonly Instance[];
  readonly objects: readonly Instance[];
  /** The row as it was just stored, where it need not or cannot be read. */
  readonly row?: Row | undefined;
}

/** Touches what a step leads to, and so on. Each row is touched once, which ends a cycle. */
async function follow(first: Step, seen: Set<string | undefined>): Promise<void> {
  for (const record of first.records) seen.add(rowId(record));
  const steps = [first];
  for (const { associations, records, objects, row } of steps) {
    for (const association of associations) {
      const loaded = objects.flatMap((each) => entryOf(each, association.name)?.value ?? []) as Instance[];
      const tied = records === first.records ? records.flatMap((each) => partners.get(each) ?? []) : [];
      const copiesOf = copiesAmong([...loaded, ...tied]);
      for (const target of association.targets) touchedColumns(association, target);
      for (const key of row ? [row] : await storedKeys(association, records)) {
        const reached = ((await rowsReached(association, records[0]!, key)?.all()) ?? []) as Instance[];
        const found = reached.filter((each) => !seen.has(rowId(each)) && !isBeingDestroyed(each));
        if (found.length === 0) continue;
        for (const each of found) seen.add(rowId(each));
        await stamp(association, found, copiesOf);
        const onward = associationsWith(modelOf(found[0]!), 'touch');
        steps.push({ associations: onward, records: found, objects: [...found, ...found.flatMap(copiesOf)] });
      }
    }
  }
}

/** Sends a statement that changes some stored rows at once, and touches what they are related to before it and after it. */
export async function touchRelated(
  model: ModelInfo,
  records: readonly Instance[],
  send: () => Promise<unknown>,
): Promise<void> {
  const associations = associationsWith(model, 'touch');
  const seen = new Set<string | undefined>();
  const step = { associations, records, objects: records };
  if (associations.length > 0) await follow(step, seen);
  await send();
  if (associations.length > 0) await follow(step, seen);
}

/** Sends a statement, and touches the rows that the instance is related to before it and after it. */
export async function withTouches(
  { model, instance, action, values }: Statement,
  send: () => Promise<void>,
): Promise<void> {
  const all = associationsWith(model, 'touch');
  if (all.length === 0) return await send();
  const seen = new Set<string | undefined>();
  const touch = (associations: readonly Association[], row?: Row): Promise<void> =>
    withRequestContext(model.db, { followUp: true }, () =>
      follow({ associations, records: [instance], objects: [instance], row }, seen),
    );
  if (action !== 'create')
    await touch(
      all.filter(({ dependsOn }) => action === 'destroy' || dependsOn.some((name) => name in values)),
    );
  const dialect = dialectOf(model.db);
  // Without that lock, a foreign key's check shares the new parent's row, and two writers would wait for each other.
  if (action !== 'destroy' && supports(dialect, 'row locks') && !supports(dialect, 'FOR KEY SHARE')) {
    const isGiven = (name: string): boolean => values[name] !== undefined && !nodeOf(values[name]);
    await touch(
      all.filter(({ dependsOn }) => dependsOn.length > 0 && dependsOn.every(isGiven)),
      values,
    );
  }
  await send();
  if (action === 'destroy') return;
  const names = all.flatMap(({ dependsOn }) => dependsOn);
  const known =
    action === 'create' && (!keyOf(instance) || names.every((name) => instance[name] !== undefined));
  await touch(
    all,
    known
      ? Object.fromEntries(names.map((name) => [name, storedValue(instance, name) ?? values[name] ?? null]))
      : undefined,
  );
}
