// An instance has a hidden column in one of two ways. Selected by name, it is a property like any other. Set by the
// program, it is concealed: a property that is not enumerable, and that lasts until it is saved.
import type { Row } from '@relset/dataset';
import type { TableDefinition } from '@relset/sql-ast/plugin';
import type { Info } from '../class/recipe.js';
import { stateOf } from './state.js';

export function hiddenColumns({ columns }: TableDefinition): string[] {
  return [...columns.values()].filter(({ hidden }) => hidden).map(({ property }) => property);
}

/**
 * A prototype that conceals these properties when they are set. With setters in its place, each would be `in` every
 * instance.
 */
export function concealing(prototype: object, hidden: readonly string[]): object {
  if (hidden.length === 0) return prototype;
  return new Proxy(Object.create(prototype) as object, {
    set: (target, key, value: unknown, instance: object) =>
      hidden.includes(key as string)
        ? Reflect.defineProperty(instance, key, { value, writable: true, configurable: true })
        : Reflect.set(target, key, value, instance),
  });
}

/** Makes a hidden column that an instance has a property like any other. */
export function reveal(instance: object, property: string): void {
  if (Object.hasOwn(instance, property)) Object.defineProperty(instance, property, { enumerable: true });
}

export function isShown(instance: object, property: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(instance, property);
}

/** The hidden columns with which an instance was read. */
export function shownColumns({ recipe }: Info, instance: object): string[] {
  return recipe.hidden.filter((property) => isShown(instance, property));
}

/** Drops the concealed values that are stored, or with `unsaved` all of them. */
export function dropConcealed({ recipe, trackers }: Info, instance: object, unsaved = false): void {
  for (const property of recipe.hidden) {
    if (!Object.hasOwn(instance, property) || isShown(instance, property)) continue;
    const state = stateOf(instance);
    if (!unsaved && !trackers.get(property)!.matches(state.kept[property], (instance as Row)[property]))
      continue;
    delete (instance as Row)[property];
    state.kept = { ...state.kept, [property]: undefined };
  }
}
