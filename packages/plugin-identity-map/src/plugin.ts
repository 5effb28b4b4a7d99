import { isDeepStrictEqual } from 'node:util';
import { type Row, UsageError } from '@relset/dataset';
import { placeOf, serverOf, viewpointOf, withWriteListener } from '@relset/dataset/plugin';
import {
  fillMissing,
  shardOf,
  type Instance,
  isHidden,
  keyOf,
  type Load,
  type ModelInfo,
  modelOf,
  type ModelPlugin,
  runningLikeInstance,
  type Statement,
  type StoreEvent,
} from '@relset/model/plugin';
import { idOf } from './ids.js';
import { entriesOf, entriesOn, inScope } from './scope.js';
import { sightingOf } from './sighting.js';

const LISTENER = Symbol.for('relset.identityMap.listener');

/** Makes each row of a model one object inside `withIdentityMap`. */
export function identityMap(): ModelPlugin {
  return {
    name: 'identityMap',
    setup({ definition }) {
      if (definition.primaryKey.length === 0) {
        throw new UsageError(`identityMap() needs a primary key, and "${definition.name}" has none.`);
      }
      return {
        instantiate,
        find,
        send,
        sendMany: (update, next) => next(update),
        stored,
        query: (dataset, model) =>
          withWriteListener(dataset, LISTENER, (_, writer) => {
            const { server } = placeOf(model.db, serverOf(writer));
            for (const entries of entriesOn(server))
              if (entries.model === model || mayFollow(entries.model, model)) entries.doubtAll();
          }),
      };
    },
  };
}

/**
 * Tells whether a row has other values, besides its table's columns, than the first with its id, as a join can
 * select. One object could not hold both. Gives nothing where the rows have no such values.
 */
function differing(
  { definition }: ModelInfo,
  sample: Row = {},
): ((id: unknown, row: Row) => boolean) | undefined {
  const extras = Object.keys(sample).filter((name) => !definition.columns.has(name));
  if (extras.length === 0) return undefined;
  const firsts = new Map<unknown, Row>();
  return (id, row) => {
    const first = firsts.get(id);
    if (!first) firsts.set(id, row);
    return first !== undefined && extras.some((name) => !isDeepStrictEqual(first[name], row[name]));
  };
}

/** Gives the known instance for each row that has one, and makes and files the others. */
function instantiate(rows: Row[], next: (rows: Row[]) => Instance[], load: Load): Instance[] {
  if (!inScope() || !load.faithful) return next(rows);
  const entries = entriesOf(load.model, load.viewpoint);
  const { primaryKey } = load.model.definition;
  const results = new Array<Instance>(rows.length);
  const fresh: Row[] = [];
  // The places of each new row in the results, by its id. A row without a key goes by its place, and stays out.
  const places = new Map<string | number, number[]>();
  const differs = differing(load.model, rows[0]);
  rows.forEach((row, place) => {
    const key = primaryKey.map((column) => row[column]);
    let id = key.includes(undefined) || key.includes(null) ? place : idOf(load.model, key);
    if (differs?.(id, row)) id = place;
    const known = typeof id === 'string' && entries.get(id);
    if (known) fillMissing((results[place] = known), row);
    else if (places.has(id)) places.get(id)!.push(place);
    else {
      places.set(id, [place]);
      fresh.push(row);
    }
  });

  const made = next(fresh);
  const filed: [string, Instance][] = [];
  [...places].forEach(([id, own], i) => {
    for (const place of own) results[place] = made[i]!;
    if (typeof id === 'string') filed.push([id, made[i]!]);
  });
  if (filed.length > 0)
    entries.add(filed, sightingOf(load.model, load.dataset ?? load.model.rows, load.viewpoint));
  return results;
}

/** Answers from the map where that is sure to be what the database would say. */
async function find(
  key: readonly unknown[],
  next: (key: readonly unknown[]) => Promise<Instance | null>,
  model: ModelInfo,
): Promise<Instance | null> {
  if (!inScope()) return await next(key);
  const viewpoint = viewpointOf(model.dataset);
  const entries = entriesOf(model, viewpoint);
  const known = entries.get(idOf(model, key));
  if (!known) return await next(key);
  const now = sightingOf(model, model.dataset, viewpoint);
  const whole = [...model.definition.columns.values()].every(
    ({ property, hidden }) => hidden || known[property] !== undefined,
  );
  if (whole && entries.trusts(known, now) && !isHidden(known)) return known;
  const found = await next(key);
  if (found) entries.trust(found, now);
  return found;
}

/** Whether a write to one model may remove rows of another: by a foreign key, or as it has the same table. */
function mayFollow(other: ModelInfo, written: ModelInfo): boolean {
  if (other !== written && other.definition.name === written.definition.name) return true;
  return other.definition.constraints.some(
    (constraint) => constraint.type === 'foreignKey' && constraint.onDelete === 'cascade',
  );
}

/** A row that could be inserted had no holder, so any instance with its key is that of an earlier row. */
async function send(statement: Statement, next: (statement: Statement) => Promise<void>): Promise<void> {
  await next(statement);
  const { action, model, instance, target } = statement;
  const key = action === 'create' && keyOf(instance);
  if (!key || !inScope()) return;
  const now = sightingOf(model, target);
  const entries = entriesOf(model, now.viewpoint);
  if (entries.get(idOf(model, key)) !== instance) entries.add([[idOf(model, key), instance]], now);
}

/** Follows an instance through its own writes. */
function stored(instance: Instance, event: StoreEvent): void {
  if (!inScope() || event === 'reloaded') return;
  const [model, server] = [modelOf(instance), shardOf(instance)];
  const key = keyOf(instance);
  const all = entriesOn(server).filter((each) => each.model === model);
  if (event === 'rolledBack' || !key) return all.forEach((each) => each.remove(instance));
  const id = idOf(model, key);
  const now = sightingOf(model, runningLikeInstance(model.rows.server(server), instance));
  const entries = entriesOf(model, now.viewpoint);
  // Another viewpoint may hold the same row as another object, which has not heard of this write.
  for (const other of all) {
    if (other === entries || other.searchPath !== entries.searchPath) continue;
    if (other.get(id) !== instance) other.remove(other.get(id) ?? instance);
    else if (event === 'destroyed') other.remove(instance);
    else other.doubtAll();
  }
  const holder = entries.get(id);
  if (event === 'destroyed') {
    entries.remove(holder);
    for (const others of entriesOn(server)) if (mayFollow(others.model, model)) others.doubtAll();
  }
  // An instance from outside the scope does not displace the one that the scope has handed out.
  else if (holder && holder !== instance && entries.trusts(holder, now)) entries.doubtAll();
  else if (showsHidden(model, instance)) entries.doubtAll();
  else entries.add([[id, instance]], now);
}

/** An instance that was read with a hidden column stays out, or every later read of its row would show that too. */
function showsHidden({ definition }: ModelInfo, instance: Instance): boolean {
  return Object.keys(instance).some((key) => definition.columns.get(key)?.hidden);
}
