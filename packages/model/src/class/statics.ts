import { NotFound, type Row } from '@relset/dataset';
import { replaceable, type UntypedDataset } from '@relset/dataset/plugin';
import { type MethodTable, SOURCE, type TableNode } from '@relset/sql-ast/plugin';
import { findOrCreate, updateOrCreate } from '../find-or-create/find-or-create.js';
import { Lookup } from '../find-or-create/lookup.js';
import { allowedValues } from '../instance/assign.js';
import type { Instance } from '../instance/types.js';
import { throughHooks } from '../plugins/chain.js';
import type { ModelPlugin } from '../plugins/types.js';
import { scopesPlugin, withPlugin } from '../plugins/use.js';
import { classInfo } from './info.js';
import { parseKey, whereKey } from './keys.js';
import type { ModelClass } from './types.js';

type Statics = ModelClass<unknown, string, unknown, Instance, unknown> & { readonly [SOURCE]: TableNode };

async function find(this: unknown, key: unknown): Promise<Instance | null> {
  const model = classInfo(this);
  const fetch = (values: readonly unknown[]): Promise<Instance | null> =>
    whereKey(model, model.dataset, values).first() as Promise<Instance | null>;
  return await throughHooks(model.plugins, 'find', parseKey(model, key, 'find'), fetch, model);
}

/** The static members of every model class. */
export const statics: MethodTable<Statics, Statics> = {
  get [SOURCE](): TableNode {
    return classInfo(this).source;
  },

  use(plugin: ModelPlugin): unknown {
    return withPlugin(this, plugin);
  },

  scopes(scopes: unknown): unknown {
    return withPlugin(this, scopesPlugin(scopes), true);
  },

  query(): UntypedDataset {
    return classInfo(this).dataset;
  },

  find,

  async findOrThrow(key: unknown): Promise<Instance> {
    const found = (await this.find(key as never)) as Instance | null;
    if (found) return found;
    const { name, definition } = classInfo(this);
    throw new NotFound(`There is no ${name} with that ${definition.primaryKey.join(' and ')}.`, {
      table: definition.name,
    });
  },

  async create(values: unknown, options?: { only: unknown }): Promise<Instance> {
    const model = classInfo(this);
    const save = (row: Row): Promise<Instance> => (new model.construct(row) as Instance).save();
    return await throughHooks(
      model.plugins,
      'create',
      allowedValues(model, 'create()', values, options),
      save,
      model,
    );
  },

  ...replaceable({
    async findOrCreate(
      this: unknown,
      keys: unknown,
      values?: unknown,
      options?: { only: unknown },
    ): Promise<Instance> {
      return await findOrCreate(new Lookup(classInfo(this), 'findOrCreate', keys, values, options));
    },

    async updateOrCreate(
      this: unknown,
      keys: unknown,
      values: unknown,
      options?: { only: unknown },
    ): Promise<Instance> {
      return await updateOrCreate(new Lookup(classInfo(this), 'updateOrCreate', keys, values, options));
    },
  }),
};
