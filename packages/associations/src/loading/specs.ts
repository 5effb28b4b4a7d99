import type { AnyDataset } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import type { ModelInfo } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { Association, Refine } from '../contract.js';
import { associationOf } from '../registry.js';
import { callbackResult } from '../sql/refinement.js';

/** What is to be loaded: for each association, the specs of every call that named it. */
export type Wanted = ReadonlyMap<string, readonly unknown[]>;

/** Throws for a mistake at any depth, even if no row would lead there. */
export function checkSpec(
  call: string,
  model: ModelInfo,
  spec: unknown,
): asserts spec is Record<string, unknown> {
  if (!isPlainObject(spec)) {
    const example = typeof spec === 'string' ? spec : 'name';
    throw new UsageError(`${call}() takes an object, as in { ${example}: true }, but got ${kindOf(spec)}.`);
  }
  for (const name of Object.keys(spec)) {
    const { title, targets } = associationOf(model, name);
    const value = spec[name];
    if (value === true) continue;
    if (targets.length === 0)
      throw new UsageError(`${title} is a value, so ${call}() takes only true for it.`);
    if (isPlainObject(value)) for (const target of targets) checkSpec(call, target, value);
    else if (typeof value !== 'function')
      throw new UsageError(
        `${call}() takes true, an object or a callback for ${title}, but got ${kindOf(value)}.`,
      );
  }
}

export function withSpec(call: string, model: ModelInfo, earlier: Wanted | undefined, spec: unknown): Wanted {
  checkSpec(call, model, spec);
  const wanted = earlier ? new Map(earlier) : new Map<string, readonly unknown[]>();
  for (const name of Object.keys(spec)) wanted.set(name, [...(wanted.get(name) ?? []), spec[name]]);
  return wanted;
}

type Nesting = 'eager' | 'eagerGraph';

function nest(dataset: UntypedDataset, how: Nesting, spec: object): UntypedDataset {
  // A target without the plugin has no such method, and nothing that could be nested.
  if (Object.keys(spec).length === 0) return dataset;
  const method = (dataset as unknown as Partial<Record<Nesting, (spec: object) => UntypedDataset>>)[how];
  if (method) return method.call(dataset, spec);
  throw new UsageError(`Only a model with associations() can load ${Object.keys(spec).join(' or ')}.`);
}

/** Applies an association's default `eager`, and then callbacks and nested specs in their order. */
export function refinement(
  association: Association,
  specs: readonly unknown[],
  how: Nesting = 'eager',
): Refine {
  const { options, title } = association;
  return (start: AnyDataset) => {
    let dataset = start as UntypedDataset;
    if (options.eager) dataset = nest(dataset, 'eager', options.eager);
    for (const spec of specs) {
      if (typeof spec === 'function')
        dataset = callbackResult(`The callback for ${title}`, association, spec as Refine, dataset);
      else if (spec !== true) dataset = nest(dataset, how, spec as object);
    }
    return dataset;
  };
}
