import { type Instance, type ModelInfo, modelOf, nameHolder, usesPlugin } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { didYouMean, isError, isPlainObject, kindOf, shared } from '@relset/sql-ast/plugin';
import type { Association } from './contract.js';
import { identityReader } from './keys/tokens.js';
import { withSingleCallbacks } from './kinds/callbacks.js';
import { type Declared, declaredOf, UndefinedModel } from './kinds/declare.js';
import { NOT_COPIED, type Settings } from './kinds/settings.js';
import { defineProperties } from './instances/cache.js';

export const PLUGIN = 'associations';

interface Registered {
  readonly declared: ReadonlyMap<string, Declared>;
  readonly resolved: Map<string, Association>;
  /** The names of the associations that have an option. */
  readonly byOption: Map<string, readonly string[]>;
}

const models = shared('relset.associations.models', () => new WeakMap<ModelInfo, Registered>());
/** The names for which a prototype has properties. A subclass may declare them again. */
const inherited = shared(
  'relset.associations.inherited',
  () => new WeakMap<object, ReadonlyMap<string, Declared>>(),
);

function isInherited(prototype: object | null, name: string): boolean {
  if (!prototype) return false;
  if (Object.hasOwn(prototype, name)) return inherited.get(prototype)?.has(name) ?? false;
  return isInherited(Object.getPrototypeOf(prototype) as object | null, name);
}

function readDeclarations(model: ModelInfo): Map<string, Declared> {
  const prototype = model.class.prototype as { associations?: unknown };
  const given = prototype.associations;
  const form = 'Write "get associations() { return { ... }; }".';
  if (given === undefined && !nameHolder(model, 'associations')) return new Map();
  if (!isPlainObject(given))
    throw new UsageError(`The associations of ${model.name} must be a getter that gives an object. ${form}`);
  if (!usesPlugin(model.class, PLUGIN))
    throw new UsageError(`${model.name} declares associations without the plugin. Add .use(associations()).`);
  const declarations = new Map<string, Declared>();
  for (const [name, value] of Object.entries(given)) {
    const declared = declaredOf(value);
    if (!declared) {
      throw new UsageError(
        `${model.name}.${name} must be an association such as oneToMany(...), but is ${kindOf(value)}.`,
      );
    }
    const holder = nameHolder(model, name);
    if (holder && (model.definition.columns.has(name) || !isInherited(prototype, name))) {
      throw new UsageError(
        `The association "${name}" of ${model.name} clashes with ${holder}. Give the association another name.`,
      );
    }
    declarations.set(name, declared);
  }
  return declarations;
}

function registered(model: ModelInfo): Registered {
  let found = models.get(model);
  if (found) return found;
  const declared = readDeclarations(model);
  const prototype = model.class.prototype as object;
  defineProperties(prototype, declared.keys());
  inherited.set(prototype, declared);
  models.set(model, (found = { declared, resolved: new Map(), byOption: new Map() }));
  return found;
}

/** Reads a model's associations, unless it is used while a model that they name is still being loaded. */
export function registerIfLoaded(model: ModelInfo): boolean {
  try {
    registered(model);
    return true;
  } catch (error) {
    const early = error instanceof UndefinedModel || (isError(error) && error.name === 'ReferenceError');
    if (!early) throw error;
    return false;
  }
}

export function associationNames(model: ModelInfo): string[] {
  return [...registered(model).declared.keys()];
}

export function hasAssociation(model: ModelInfo, name: string): boolean {
  return registered(model).declared.has(name);
}

export function declarationOf(model: ModelInfo, name: unknown): Declared {
  const { declared } = registered(model);
  const found = declared.get(name as string);
  if (found) return found;
  if (typeof name !== 'string')
    throw new UsageError(`Expected an association's name, but got ${kindOf(name)}.`);
  const others = declared.size > 0 ? ` It has: ${[...declared.keys()].join(', ')}.` : '';
  throw new UsageError(
    `${model.name} has no association "${name}".${didYouMean(name, declared.keys()) || others}`,
  );
}

/** An association's own options, over those that it copies and its kind knows. */
export function optionsOf(model: ModelInfo, name: string, copiers: readonly string[] = []): Settings {
  const { options, known } = declarationOf(model, name);
  if (options.copy === undefined) return options;
  if (copiers.includes(name)) throw new UsageError(`It copies itself: ${[...copiers, name].join(', ')}.`);
  const copied = Object.entries(optionsOf(model, options.copy, [...copiers, name]));
  return {
    ...Object.fromEntries(
      copied.filter(([option]) => known.includes(option) && !NOT_COPIED.includes(option)),
    ),
    ...options,
  };
}

function resolve(owner: ModelInfo, name: string): Association {
  const declared = declarationOf(owner, name);
  const title = `${owner.name}.${name}`;
  try {
    const options = withSingleCallbacks(optionsOf(owner, name));
    const resolution = declared.resolve(owner, options);
    const { dependsOn } = resolution;
    const stampOf =
      dependsOn.length > 0 ? identityReader(dependsOn, owner.definition) : (_: Instance): null => null;
    const { kind, many } = declared;
    const targets = declared.targets.map((target) => modelOf(target));
    return { ...resolution, owner, name, title, kind, many, targets, options, stampOf };
  } catch (error) {
    if (error instanceof UsageError) error.message = `${title}: ${error.message}`;
    throw error;
  }
}

/** An association by its name. Its keys are worked out when it is first asked for. */
export function associationOf(model: ModelInfo, name: unknown): Association {
  const { resolved } = registered(model);
  let association = resolved.get(name as string);
  if (!association) resolved.set(name as string, (association = resolve(model, name as string)));
  return association;
}

/** The associations that are declared with an option. The keys of the others are not worked out for this. */
export function associationsWith(
  model: ModelInfo,
  option: 'dependent' | 'touch' | 'required',
): Association[] {
  const { declared, byOption } = registered(model);
  let names = byOption.get(option);
  if (!names)
    byOption.set(
      option,
      (names = [...declared.keys()].filter((name) => declared.get(name)!.options[option])),
    );
  return names.map((name) => associationOf(model, name));
}
