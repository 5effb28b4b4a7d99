import type { AnyModel } from '@relset/model';
import { type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { Resolution, Route } from '../contract.js';
import { columnList, keyPair } from '../keys/inference.js';
import type { Declaration } from '../types/declarations.js';
import type { OneOptions, ParentOptions, PolymorphicKeys } from '../types/options.js';
import { declare } from './declare.js';
import { directRoute } from './direct.js';
import { commonOptions, LIFECYCLE, type Settings } from './settings.js';

function resolve(owner: ModelInfo, types: Readonly<Record<string, AnyModel>>, options: Settings): Resolution {
  const key = columnList('key', owner.definition, options.key);
  const [column, ...more] = columnList('typeKey', owner.definition, options.typeKey) ?? [];
  if (!key || column === undefined || more.length > 0)
    throw new UsageError("Give key, and as typeKey the one column that holds the type's name.");
  const targetKeys = new Map<Route, readonly string[]>();
  for (const [value, Class] of Object.entries(types)) {
    const target = modelOf(Class);
    const { primaryKey } = keyPair(owner.definition, target.definition, {
      names: ['key', 'primaryKey'],
      key,
      primaryKey: options.primaryKey,
    });
    const route = directRoute(owner, target, primaryKey, key, 'sought');
    targetKeys.set({ ...route, ownerType: { column, value } }, primaryKey);
  }
  return {
    routes: [...targetKeys.keys()],
    dependsOn: [...key, column],
    tie: { in: 'owner', targetKeys },
    inferred: { key, types },
  };
}

/**
 * A row of one of several models: the owner's `typeKey` holds a name from `types`. For the other way, see `as`.
 *
 * @example subject: polymorphic({ post: Post, photo: Photo }, { key: 'subjectId', typeKey: 'subjectType' })
 */
export function polymorphic<
  Types extends Readonly<Record<string, AnyModel>>,
  Methods = unknown,
  const Eager = unknown,
  Key extends string = string,
  TypeKey extends string = string,
  Required extends boolean = boolean,
>(
  types: Types,
  options: PolymorphicKeys<Key, TypeKey> &
    ParentOptions<Types[keyof Types], Required> &
    OneOptions<Types[keyof Types], Methods, Eager>,
): Declaration<Types[keyof Types], 'parent', never, Methods, Eager, never, never, Key | TypeKey, Required> {
  if (!isPlainObject(types) || Object.keys(types).length === 0) {
    throw new UsageError(
      `polymorphic() takes the models by their stored names, as in { post: Post }, but got ${kindOf(types)}.`,
    );
  }
  return declare(
    {
      kind: 'polymorphic',
      many: false,
      targets: Object.values(types),
      known: ['key', 'typeKey', 'primaryKey', 'required', ...LIFECYCLE, ...commonOptions(false)],
      resolve: (owner, settings) => resolve(owner, types, settings),
    },
    options,
  );
}
