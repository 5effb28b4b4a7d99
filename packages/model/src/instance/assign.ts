import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, columnDefinition, didYouMean, kindOf } from '@relset/sql-ast/plugin';
import type { Info } from '../class/recipe.js';
import { stateOf } from './state.js';

/** The values that a call may use: all of them, or those on its allow-list. */
export function allowedValues(model: Info, call: string, values: unknown, options?: { only: unknown }): Row {
  const isRecord = Object.prototype.toString.call(values) === '[object Object]';
  if (!isRecord) throw new UsageError(`${call} takes an object of values, but got ${kindOf(values)}.`);
  if (options === undefined) return values as Row;
  checkOptions(call, options, ['only']);
  if (!Array.isArray(options.only)) {
    throw new UsageError(
      `The option "only" of ${call} is a list of columns, but got ${kindOf(options.only)}.`,
    );
  }
  const allowed: Row = {};
  for (const name of options.only as string[]) {
    const { property } = columnDefinition(model.definition, name);
    if (Object.hasOwn(values as Row, property)) allowed[property] = (values as Row)[property];
  }
  return allowed;
}

/** Sets all of the values, or none. One that is undefined counts as left out. */
export function assignValues(model: Info, instance: object, values: Row): void {
  const keys = Object.keys(values);
  for (const key of keys) {
    if (model.trackers.has(key)) continue;
    const advice = didYouMean(key, model.trackers.keys()) || ' To take only some keys, pass { only: [...] }.';
    throw new UsageError(`${model.name} has no column ${JSON.stringify(key)}.${advice}`);
  }
  for (const key of keys) if (values[key] !== undefined) (instance as Row)[key] = values[key];
  for (const key of keys) if (values[key] === null) noteNull(model, instance, key);
}

/** In a nullable JSON column, null may replace JSON's own null, which no comparison of values would show. */
function noteNull(model: Info, instance: object, key: string): void {
  const { family, nullable } = model.definition.columns.get(key)!;
  if (family !== 'json' || !nullable) return;
  const state = stateOf(instance);
  if (state.status === 'stored') state.nulled = [...new Set([...state.nulled, key])];
}
