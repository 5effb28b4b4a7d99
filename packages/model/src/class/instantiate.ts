import type { AnyDataset, Row } from '@relset/dataset';
import { type Viewpoint, viewpointOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { reveal } from '../instance/hidden.js';
import { originOf, stateOf } from '../instance/state.js';
import type { Instance } from '../instance/types.js';
import { throughHooks } from '../plugins/chain.js';
import type { Load } from '../plugins/types.js';
import type { Info } from './recipe.js';
import { borrowedColumns } from './selection.js';

/** Instances for stored rows, which all have the same keys. */
export function instancesOf(model: Info, rows: Row[], dataset: AnyDataset | undefined): Instance[] {
  const viewpoint = viewpointOf(dataset ?? model.db);
  const borrowed = borrowedColumns(model.definition, dataset);
  const faithful =
    borrowed.length === 0 && !model.recipe.hidden.some((name) => rows[0]?.[name] !== undefined);
  const load: Load = { model, dataset, server: viewpoint.server, viewpoint, faithful };
  const instances = throughHooks(
    model.plugins,
    'instantiate',
    rows,
    (rest) => build(model, rest, viewpoint),
    load,
  );
  // A save by a key that is not the row's own would change some other row.
  if (borrowed.some((name) => model.definition.primaryKey.includes(name))) {
    for (const instance of instances) stateOf(instance).keyless = true;
  }
  return instances;
}

function build(model: Info, rows: Row[], viewpoint: Viewpoint): Instance[] {
  const instances = model.recipe.root.load(model.construct, rows) as Instance[];
  for (const key in rows[0]) {
    if (model.recipe.hidden.includes(key)) for (const instance of instances) reveal(instance, key);
    if (model.trackers.has(key)) continue;
    const set = extraSetter(model, key);
    for (let i = 0; i < rows.length; i++) set(instances[i]!, rows[i]![key]);
  }
  const [{ server }, origin] = [viewpoint, originOf(viewpoint)];
  if (server !== 'primary' || origin)
    for (const instance of instances) Object.assign(stateOf(instance), { server, origin });
  return instances;
}

/** Sets something selected that is no column. It may stand in front of a getter, but not of a method. */
export function extraSetter(model: Info, key: string): (instance: Row, value: unknown) => void {
  let holder: object | null = model.construct.prototype as object;
  while (holder && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder) as object | null;
  if (!holder) return (instance, value) => void (instance[key] = value);
  if (typeof Object.getOwnPropertyDescriptor(holder, key)!.value === 'function') {
    throw new UsageError(
      `The selected "${key}" would hide the method of ${model.name} with that name. Select it under another.`,
    );
  }
  return (instance, value) =>
    void Object.defineProperty(instance, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}
