import type { AnyDataset, Row } from '@relset/dataset';
import { isDataset } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import type { AnyModel } from '../class/any-model.js';
import { holderOf } from '../class/clashes.js';
import { classInfo, datasetInfo, infoOf, recipeOf } from '../class/info.js';
import { instancesOf } from '../class/instantiate.js';
import type { ModelInfo } from '../class/model-info.js';
import { STATE, stateOf } from '../instance/state.js';
import type { Instance } from '../instance/types.js';
import type { Relations } from './relations.js';

/** Whether a value is a model class. It does not start the class. */
export function isModel(value: unknown): value is AnyModel {
  return recipeOf(value) !== undefined;
}

/** Whether a value is an instance of any model. */
export function isInstance(value: unknown): value is Instance {
  return typeof value === 'object' && value !== null && STATE in value;
}

/** The model of a class, an instance or a dataset that was derived from `query()`. It starts the class. */
export function modelOf(subject: object): ModelInfo {
  if (isModel(subject)) return classInfo(subject);
  const info = isInstance(subject) ? infoOf(subject) : isDataset(subject) && datasetInfo(subject);
  if (info) return info;
  throw new UsageError(
    `Expected a model class, or an instance or dataset of one, but got ${kindOf(subject)}.`,
  );
}

/** Whether a model class has the plugin of this name. It does not start the class. */
export function usesPlugin(Class: AnyModel, name: string): boolean {
  return recipeOf(Class)?.names.includes(name) ?? false;
}

/**
 * A model's relations; or undefined if no plugin gives it any.
 *
 * @example relationsOf(modelOf(artist))?.get('albums').datasetOf(artist)
 */
export function relationsOf(model: ModelInfo): Relations | undefined {
  return classInfo(model.class).plugins.find((parts) => parts.relations)?.relations!(model);
}

/** The column in which a plugin, such as `timestamps`, keeps the time of a row's last change; or undefined. */
export function updatedColumnOf(model: ModelInfo): string | undefined {
  return classInfo(model.class).plugins.find((parts) => parts.updatedColumn)?.updatedColumn;
}

/** What has this name on a model's instances, such as `the column "title"`; or undefined if the name is free. */
export function nameHolder(model: ModelInfo, name: string): string | undefined {
  return holderOf(classInfo(model.class), name);
}

/** Instances for stored rows that all have the same keys, through the hooks of plugins. `dataset` gives the server. */
export function instantiate(Class: AnyModel, rows: Row[], dataset?: AnyDataset): Instance[] {
  return instancesOf(classInfo(Class), rows, dataset);
}

/** What a plugin has noted on an instance. */
export function noteOf<T>(instance: object, key: symbol): T | undefined {
  return stateOf(instance)[key] as T | undefined;
}

/** Notes something on an instance, where printing, spreading and comparing do not see it. */
export function setNote(instance: object, key: symbol, value: unknown): void {
  stateOf(instance)[key] = value;
}

/** Whether the scope of a plugin leaves an instance's row out of `query()`. */
export function isHidden(instance: object): boolean {
  return infoOf(instance).plugins.some((parts) => parts.hides?.(instance as Instance));
}
