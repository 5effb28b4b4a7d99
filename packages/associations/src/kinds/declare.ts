import type { AnyModel } from '@relset/model';
import { isModel, type ModelInfo } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { brandClass, checkOptions, kindOf } from '@relset/sql-ast/plugin';
import type { Resolution } from '../contract.js';
import type { AssociationKind } from '../types/declarations.js';
import { checkDependent, checkSettings, type Settings } from './settings.js';

const DECLARED: unique symbol = Symbol.for('relset.association');

/** What a kind's function makes of its arguments. The keys are worked out later, when every model exists. */
export interface Declared {
  readonly kind: AssociationKind;
  readonly many: boolean;
  readonly targets: readonly AnyModel[];
  /** The names of the kind's options. */
  readonly known: readonly string[];
  readonly options: Settings;
  resolve(owner: ModelInfo, options: Settings): Resolution;
}

/** A declaration names a model that is undefined. In a bundle, so is a class whose definition has not run yet. */
export class UndefinedModel extends UsageError {}
brandClass(UndefinedModel, 'relset.associations.UndefinedModel');

/** Checks a declaration, and marks it. The caller vouches for its type. */
export function declare<D>(declared: Omit<Declared, 'options'>, options: object = {}): D {
  const call = `${declared.kind}()`;
  for (const target of declared.targets) {
    if (isModel(target)) continue;
    const Failure = target === undefined ? UndefinedModel : UsageError;
    throw new Failure(`${call} takes a model class, but got ${kindOf(target)}.`);
  }
  checkOptions(call, options, declared.known);
  checkSettings(options as Settings);
  checkDependent(declared.kind, options as Settings);
  return Object.freeze({ [DECLARED]: { ...declared, options } }) as D;
}

export function declaredOf(value: unknown): Declared | undefined {
  return (value as { [DECLARED]?: Declared } | null | undefined)?.[DECLARED];
}
