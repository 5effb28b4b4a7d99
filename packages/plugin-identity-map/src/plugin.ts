import { type Row, UsageError } from '@relset/dataset';
import { placeOf, serverOf, withWriteListener } from '@relset/dataset/plugin';
import {
  fillMissing,
  homeOf,
  type Instance,
  isHidden,
  keyOf,
  keyText,
  type Load,
  type ModelInfo,
  modelOf,
  type ModelPlugin,
  type StoreEvent,
} from '@relset/model/plugin';
import { entriesOf } from './scope.js';

const LISTENER = Symbol('identityMap');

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
        stored,
        query: (dataset, model) =>
          withWriteListener(dataset, LISTENER, (_, writer) => {
            entriesOf(model, placeOf(model.db, serverOf(writer)).server)?.doubtAll();
          }),
      };
    },
  };
}

/** Gives the known instance for each row that has one, and makes and files the others. */
function instantiate(rows: Row[], next: (rows: Row[]) => Instance[], load: Load): Instance[] {
  const entries = entriesOf(load.model, load.server);
  if (!entries || !load.faithful) return next(rows);
  const { primaryKey } = load.model.definition;
  const results = new Array<Instance>(rows.length);
  const fresh: Row[] = [];
  // The places of each new row in the results, by its id. A row without a key goes by its place, and stays out.
  const places = new Map<string | number, number[]>();
  rows.forEach((row, place) => {
    const key = primaryKey.map((column) => row[column]);
    const id = key.includes(undefined) || key.includes(null) ? place : keyText(key);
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
  entries.add(filed);
  return results;
}

/** Answers from the map where that is sure to be what the database would say. */
async function find(
  key: readonly unknown[],
  next: (key: readonly unknown[]) => Promise<Instance | null>,
  model: ModelInfo,
): Promise<Instance | null> {
  const entries = entriesOf(model, placeOf(model.db).server);
  const known = entries?.get(keyText(key));
  if (!entries || !known) return await next(key);
  const whole = [...model.definition.columns.keys()].every((column) => known[column] !== undefined);
  if (whole && entries.trusts(known) && !isHidden(known)) return known;
  const found = await next(key);
  if (found) entries.trust(found);
  return found;
}

/** Follows an instance through its own writes. */
function stored(instance: Instance, event: StoreEvent): void {
  const entries = entriesOf(modelOf(instance), homeOf(instance));
  const key = keyOf(instance);
  if (!entries || event === 'reloaded') return;
  if (event === 'rolledBack' || !key) return entries.remove(instance);
  const holder = entries.get(keyText(key));
  if (event === 'destroyed') entries.remove(holder);
  // An instance from outside the scope does not displace the one that the scope has handed out.
  else if (holder && holder !== instance && entries.trusts(holder)) entries.doubtAll();
  else entries.add([[keyText(key), instance]]);
}
