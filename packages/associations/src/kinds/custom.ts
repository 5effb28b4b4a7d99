import type { AnyModel } from '@relset/model';
import type { ModelInfo } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Resolution } from '../contract.js';
import { columnList } from '../keys/inference.js';
import type { Declaration } from '../types/declarations.js';
import type { ComputedOptions, CustomOptions, ManyOptions, OneOptions } from '../types/options.js';
import { declare } from './declare.js';
import { commonOptions, type Settings } from './settings.js';

function resolver(needed: 'dataset' | 'eagerLoader'): (owner: ModelInfo, options: Settings) => Resolution {
  return ({ definition }, options) => {
    if (!options[needed]) throw new UsageError(`The option ${needed} is missing.`);
    const key = columnList('key', definition, options.key) ?? definition.primaryKey;
    if (key.length === 0) throw new UsageError(`"${definition.name}" has no primary key. Give key.`);
    return { routes: [], dependsOn: key, inferred: { key } };
  };
}

/**
 * Rows that your own `dataset` finds for one owner, and your own `eagerLoader` for many.
 *
 * @example custom(Song, { many: true, dataset: (artist: Artist) => Song.query().where(...) })
 */
export function custom<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options: CustomOptions<true> & ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', never, Methods, Eager, Record<string, unknown>>;
export function custom<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options: CustomOptions<false> & OneOptions<M, Methods, Eager>,
): Declaration<M, 'one', never, Methods, Eager>;
export function custom(target: AnyModel, options: CustomOptions<boolean>): unknown {
  if (typeof options?.many !== 'boolean') throw new UsageError('custom() needs many: true or many: false.');
  const common = commonOptions(options.many).filter((name) => name !== 'strategy' && name !== 'graphJoin');
  return declare(
    {
      kind: 'custom',
      many: options.many,
      targets: [target],
      known: ['many', 'key', 'dataset', ...common],
      resolve: resolver('dataset'),
    },
    options,
  );
}

/**
 * A value that your own `eagerLoader` finds for many owners at once, such as a sum.
 *
 * @example hours: computed<number, Project>({ default: 0, async eagerLoader({ keyMap, attach }) { ... } })
 */
export function computed<Value, Owner = unknown>(
  options: ComputedOptions<Value, Owner>,
): Declaration<Value, 'value'> {
  return declare(
    {
      kind: 'computed',
      many: false,
      targets: [],
      known: ['key', 'default', 'eagerLoader', 'afterLoad'],
      resolve: resolver('eagerLoader'),
    },
    options,
  );
}
