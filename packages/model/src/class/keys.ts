import { queryOf, type UntypedDataset, withQuery } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  compareNode,
  instantText,
  isBytes,
  isDate,
  isPlainObject,
  kindOf,
  logicNode,
  nodeOf,
  revise,
} from '@relset/sql-ast/plugin';
import { stateOf } from '../instance/state.js';
import { infoOf } from './info.js';
import type { ModelInfo } from './model-info.js';
import type { Info } from './recipe.js';

function keyColumns(model: ModelInfo, call: string): readonly string[] {
  const { primaryKey, name } = model.definition;
  if (primaryKey.length > 0) return primaryKey;
  throw new UsageError(`${call}() needs a primary key, and the definition of "${name}" has none.`);
}

/** The values of a key that the user gave, in the order of the key's columns. `call` is for errors. */
export function parseKey(model: ModelInfo, key: unknown, call: string): readonly unknown[] {
  const columns = keyColumns(model, call);
  let values: readonly unknown[] = Array.isArray(key) ? key : [key];
  if (isPlainObject(key) && !nodeOf(key)) {
    const keys = Object.keys(key);
    values = keys.every((name) => columns.includes(name)) ? columns.map((name) => key[name]) : [];
  }
  if (values.length !== columns.length) {
    throw new UsageError(
      `The key of ${model.name} is (${columns.join(', ')}), and ${call}() takes one value for each of those. ` +
        'To look up several rows, or by other columns, use query().where().',
    );
  }
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== undefined && !nodeOf(values[i])) continue;
    const got = values[i] === undefined ? 'undefined' : `${kindOf(values[i])} that is SQL`;
    throw new UsageError(`${model.name}.${call}() needs a value for "${columns[i]}", but got ${got}.`);
  }
  return values;
}

/** The stored primary key of an instance; or undefined if it is new, lacks a part of it, or has none. */
export function keyOf(instance: object): unknown[] | undefined {
  return storedKey(infoOf(instance), instance);
}

function storedKey({ definition, trackers }: Info, instance: object): unknown[] | undefined {
  const { keyless, kept } = stateOf(instance);
  if (keyless) return undefined;
  const key = definition.primaryKey.map((property) => trackers.get(property)!.recall(kept[property]));
  return key.length === 0 || key.some((value) => value === undefined || value === null) ? undefined : key;
}

export function requireKey(model: Info, instance: object, call: string): unknown[] {
  const columns = keyColumns(model, call);
  const key = storedKey(model, instance);
  if (key) return key;
  throw new UsageError(
    `${call}() needs the key of this ${model.name}, which was read without it. Select ${columns.join(' and ')} too.`,
  );
}

/** Narrows a dataset of the model's table to one key. Each value is compared as it is, never as a list. */
export function whereKey(model: ModelInfo, dataset: UntypedDataset, key: readonly unknown[]): UntypedDataset {
  return whereEqual(dataset, model.definition.primaryKey, key);
}

/** Narrows a dataset to the rows that have these values in these columns. */
export function whereEqual(
  dataset: UntypedDataset,
  columns: readonly string[],
  values: readonly unknown[],
): UntypedDataset {
  const query = queryOf(dataset);
  const conditions = columns.map((property, i) =>
    compareNode('=', columnOf(query.from!, property), values[i]),
  );
  if (query.where) conditions.unshift(query.where);
  return withQuery(dataset, revise(query, { where: logicNode('and', conditions) }));
}

/** Text that is equal for equal keys, for use in a Map. An integer equals the same bigint. */
export function keyText(key: readonly unknown[]): string {
  return key.length === 1 ? partText(key[0]) : JSON.stringify(key.map(partText));
}

function partText(value: unknown): string {
  if (typeof value === 'string') return `s${value}`;
  if (typeof value !== 'object') return `n${String(value)}`;
  if (isDate(value) && !Number.isNaN(value.getTime())) return `d${instantText(value)}`;
  if (isBytes(value)) return `b${Buffer.from(value).toString('hex')}`;
  // A custom type's object may show its value in either form.
  return `o${JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part))}${String(value)}`;
}
