import { defineMethods, isTaken, withMethods } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import { columnClash } from '../class/clashes.js';
import { RECIPE, recipeOf } from '../class/info.js';
import type { Recipe } from '../class/recipe.js';
import type { Constructor } from '../class/root.js';
import type { ModelPlugin, ModelPluginParts } from './types.js';

function addMembers(target: object, members: object | undefined, owner: string, subject: string): void {
  for (const key of Reflect.ownKeys(members ?? {})) {
    if (isTaken(target, key) || key === 'then') {
      throw new UsageError(`${owner} cannot add "${String(key)}" to ${subject}: that name is taken.`);
    }
  }
  if (members) defineMethods(target, members);
}

/** A subclass with one more plugin. */
export function withPlugin(Base: unknown, plugin: ModelPlugin, isScopes = false): Constructor {
  const recipe = recipeOf(Base)!;
  if (typeof plugin?.setup !== 'function') {
    const advice = typeof plugin === 'function' ? ' Call it first, as in use(plugin()).' : '';
    throw new UsageError(`use() takes a model plugin, but got ${kindOf(plugin)}.${advice}`);
  }
  const owner = isScopes ? `${plugin.name}()` : `The plugin ${plugin.name}`;
  const again = !isScopes && recipe.names.includes(plugin.name);
  if (again && !plugin.repeatable) throw new UsageError(`${owner} is already in use.`);
  const { db, definition } = recipe;
  const parts = plugin.setup({ db, definition });
  const members: ModelPluginParts = again ? {} : parts;
  if (parts.relations && recipe.plugins.some((other) => other.relations))
    throw new UsageError(`${owner} cannot give relations to a model that has those of another plugin.`);
  for (const key of Object.keys(parts.instance ?? {})) {
    const column = definition.columns.get(key);
    if (column) throw columnClash(definition.name, column, `"${key}" of the plugin ${plugin.name}`);
  }

  const Extended = class extends (Base as Constructor) {};
  addMembers(Extended.prototype, members.instance, owner, 'instances');
  addMembers(Extended, members.statics, owner, 'the class');
  const next: Recipe = {
    ...recipe,
    withMethods: members.dataset
      ? withMethods(recipe.withMethods, members.dataset, owner)
      : recipe.withMethods,
    names: [...recipe.names, plugin.name],
    plugins: [...recipe.plugins, parts],
  };
  const name = (Base as Constructor).name;
  return Object.defineProperties(Extended, { name: { value: name }, [RECIPE]: { value: next } });
}

/** The user's own dataset methods, as a plugin. */
export function scopesPlugin(scopes: unknown): ModelPlugin {
  if (!isPlainObject(scopes) || Object.values(scopes).some((scope) => typeof scope !== 'function')) {
    throw new UsageError('scopes() takes an object of functions, as in { hits: (ds) => ds.where(...) }.');
  }
  const methods = Object.entries(scopes).map(([name, scope]) => [
    name,
    function (this: unknown, ...args: unknown[]): unknown {
      return (scope as (...all: unknown[]) => unknown)(this, ...args);
    },
  ]);
  return { name: 'scopes', setup: () => ({ dataset: Object.fromEntries(methods) as object }) };
}
