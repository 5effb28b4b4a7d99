import { modelOf } from '@relset/model/plugin';
import type { Association } from './contract.js';
import { reciprocalOf } from './kinds/reciprocal.js';
import { associationNames, associationOf, optionsOf } from './registry.js';
import type { Reflection } from './types/declarations.js';

export function reflection(association: Association): Reflection {
  const { owner, name, kind, many, targets, options, inferred, routes, tie } = association;
  const reciprocals = new Set(
    (routes.length > 0 ? routes : [undefined]).map((route) => reciprocalOf(association, route)?.name),
  );
  const writable = tie ?? options.setter ?? options.adder ?? options.remover ?? options.clearer;
  return {
    name,
    kind,
    many,
    targets: targets.map((target) => target.class),
    reciprocal: reciprocals.size === 1 ? [...reciprocals][0] : undefined,
    readOnly: options.readOnly === true || !writable,
    options: { ...optionsOf(owner, name), ...inferred },
  };
}

export function reflect(this: object, name?: unknown): Reflection | Reflection[] {
  const model = modelOf(this);
  if (name !== undefined) return reflection(associationOf(model, name));
  return associationNames(model).map((each) => reflection(associationOf(model, each)));
}
