import { type Row, UsageError } from '@relset/dataset';
import { placeOf, serverOf, withWriteListener } from '@relset/dataset/plugin';
import {
  fillMissing,
  homeOf,
  type Instance,
  isHidden,
  keyOf,
  type Load,
  type ModelInfo,
  modelOf,
  type ModelPlugin,
  type Statement,
  type StoreEvent,
} from '@relset/model/plugin';
import { idOf } from './ids.js';
import { entriesOf, entriesOn } from './scope.js';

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
        send,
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
    const id = key.includes(undefined) || key.includes(null) ? place : idOf(load.model, key);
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
  const known = entries?.get(idOf(model, key));
  if (!entries || !known) return await next(key);
  const whole = [...model.definition.columns.keys()].every((column) => known[column] !== undefined);
  if (whole && entries.trusts(known) && !isHidden(known)) return known;
  const found = await next(key);
  if (found) entries.trust(found);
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
  const { action, model, instance, server } = statement;
  const key = action === 'create' && keyOf(instance);
  if (!key) return;
  const entries = entriesOf(model, server);
  if (entries && entries.get(idOf(model, key)) !== instance) entries.add([[idOf(model, key), instance]]);
}

/** Follows an instance through its own writes. */
function stored(instance: Instance, event: StoreEvent): void {
  const [model, server] = [modelOf(instance), homeOf(instance)];
  const entries = entriesOf(model, server);
  const key = keyOf(instance);
  if (!entries || event === 'reloaded') return;
  if (event === 'rolledBack' || !key) return entries.remove(instance);
  const holder = entries.get(idOf(model, key));
  if (event === 'destroyed') {
    entries.remove(holder);
    for (const others of entriesOn(server)) if (mayFollow(others.model, model)) others.doubtAll();
  }
  // An instance from outside the scope does not displace the one that the scope has handed out.
  else if (holder && holder !== instance && entries.trusts(holder)) entries.doubtAll();
  else entries.add([[idOf(model, key), instance]]);
}
