import type { Row } from '@relset/dataset';
import type { Instance } from '@relset/model/plugin';
import { type Orderable, UsageError } from '@relset/sql-ast';
import type { AssociationKind } from '../types/declarations.js';
import { checkChoice, checkCount, checkOptions, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { Dependent, EagerLoad } from '../types/options.js';
import type { GraphJoin, LimitStrategy } from '../types/targets.js';
import { type Callback, checkCallbacks } from './callbacks.js';

/** The options of any kind, as the implementation reads them. */
export interface Settings {
  readonly [option: string]: unknown;
  readonly order?: readonly Orderable[] | undefined;
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
  readonly distinct?: boolean | undefined;
  readonly scope?: ((dataset: never) => unknown) | undefined;
  readonly eager?: object | undefined;
  readonly strategy?: LimitStrategy | undefined;
  readonly graphJoin?: GraphJoin<unknown> | undefined;
  readonly maxDepth?: number | undefined;
  readonly reciprocal?: string | false | undefined;
  readonly readOnly?: boolean | undefined;
  readonly dependent?: Dependent | undefined;
  readonly touch?: boolean | string | undefined;
  readonly required?: boolean | undefined;
  readonly methods?: object | undefined;
  readonly copy?: string | undefined;
  readonly throughColumns?: readonly string[] | undefined;
  readonly dataset?: ((owner: Instance) => unknown) | undefined;
  readonly eagerLoader?: ((load: EagerLoad<Instance, unknown>) => unknown) | undefined;
  readonly setter?: ((owner: Instance, record: Instance | null, values?: Row) => unknown) | undefined;
  readonly adder?: ((owner: Instance, record: Instance, values: Row | undefined) => unknown) | undefined;
  readonly remover?: ((owner: Instance, record: Instance, values?: Row) => unknown) | undefined;
  readonly clearer?: ((owner: Instance) => unknown) | undefined;
  readonly afterLoad?: Callback | undefined;
  readonly beforeAdd?: Callback | undefined;
  readonly afterAdd?: Callback | undefined;
  readonly beforeRemove?: Callback | undefined;
  readonly afterRemove?: Callback | undefined;
  readonly beforeSet?: Callback | undefined;
  readonly afterSet?: Callback | undefined;
}

const SHAPING = ['order', 'offset', 'distinct', 'scope', 'eager', 'methods', 'copy'];
const LOADING = ['afterLoad', 'eagerLoader'];
const OF_ONE = ['setter', 'beforeSet', 'afterSet'];
const OF_MANY = ['adder', 'remover', 'clearer', 'beforeAdd', 'afterAdd', 'beforeRemove', 'afterRemove'];
const FUNCTIONS = ['scope', 'dataset', 'eagerLoader', 'setter', 'adder', 'remover', 'clearer'];
const STRATEGIES: readonly LimitStrategy[] = [
  'window',
  'unionAll',
  'distinctOn',
  'correlated',
  'lateral',
  'memory',
];

/** The options by which a write to the owner reaches the rows. */
export const LIFECYCLE: readonly string[] = ['dependent', 'touch'];
/** A copy is another view of the same rows, and must not destroy, touch or demand them once more. */
export const NOT_COPIED: readonly string[] = [...LIFECYCLE, 'required'];

/** The options that every kind with a target has. */
export function commonOptions(many: boolean): string[] {
  return [
    ...SHAPING,
    ...LOADING,
    'strategy',
    'graphJoin',
    'reciprocal',
    'readOnly',
    ...(many ? ['limit', ...OF_MANY] : OF_ONE),
  ];
}

export function checkSettings(options: Settings): void {
  const expect = (name: string, what: string, fits: (value: unknown) => boolean): void => {
    if (options[name] === undefined || fits(options[name])) return;
    throw new UsageError(`The option ${name} is ${what}, but got ${kindOf(options[name])}.`);
  };
  checkCallbacks(options);
  for (const name of FUNCTIONS) expect(name, 'a function', (value) => typeof value === 'function');
  for (const name of ['distinct', 'readOnly', 'required', 'many'])
    expect(name, 'a boolean', (value) => typeof value === 'boolean');
  for (const name of ['order', 'throughColumns']) expect(name, 'a list', Array.isArray);
  for (const name of ['eager', 'methods', 'throughValues']) expect(name, 'an object', isPlainObject);
  for (const name of ['copy', 'as'])
    expect(name, "an association's name", (value) => typeof value === 'string');
  expect(
    'reciprocal',
    "an association's name or false",
    (value) => typeof value === 'string' || value === false,
  );
  expect('touch', "a boolean or a column's name", (value) => ['boolean', 'string'].includes(typeof value));
  if (options.limit !== undefined) checkCount('The limit', options.limit);
  if (options.offset !== undefined) checkCount('The offset', options.offset);
  if (options.maxDepth !== undefined) checkCount('The maxDepth', options.maxDepth);
  if (options.strategy !== undefined) checkStrategy(options.strategy);
  if (options.graphJoin !== undefined) checkGraphJoin('The option graphJoin', options.graphJoin);
}

export function checkStrategy(strategy: unknown): LimitStrategy {
  return checkChoice('The strategy', strategy, STRATEGIES);
}

/** `inherited` is the declaration's, whose `on` a call may rely on. */
export function checkGraphJoin(what: string, join: GraphJoin<unknown>, inherited?: GraphJoin<unknown>): void {
  checkOptions(what, join ?? null, ['type', 'on', 'replace']);
  if (join.type !== undefined) checkChoice('The type of a join', join.type, ['left', 'inner']);
  if (join.on !== undefined && typeof join.on !== 'function')
    throw new UsageError(
      `The option on is a function of the target and the owner, but got ${kindOf(join.on)}.`,
    );
  if (join.replace !== undefined && typeof join.replace !== 'boolean')
    throw new UsageError(`The option replace is a boolean, but got ${kindOf(join.replace)}.`);
  if (join.replace && !join.on && !inherited?.on)
    throw new UsageError(`${what} needs an "on" to replace the keys with.`);
}

/** A parent needs no unlinking from a row that goes, and the rows behind links may be those of other owners too. */
function dependentChoices(kind: AssociationKind): Dependent[] {
  if (kind === 'manyToOne' || kind === 'polymorphic') return ['destroy', 'delete'];
  if (kind === 'manyToMany' || kind === 'oneThroughOne') return ['nullify', 'restrict'];
  return ['destroy', 'delete', 'nullify', 'restrict'];
}

export function checkDependent(kind: AssociationKind, { dependent, readOnly }: Settings): void {
  if (dependent === undefined) return;
  checkChoice(`The option dependent of ${kind}()`, dependent, dependentChoices(kind));
  if (readOnly && dependent !== 'restrict')
    throw new UsageError(
      `dependent: '${dependent}' changes rows, which readOnly forbids. Leave one of them out.`,
    );
}

/** Whether the association holds all that its keys find, in no particular order, and loading it does no more. */
export function isPlain(options: Settings): boolean {
  return isWhole(options) && !options.order && !options.distinct;
}

/** Whether the association holds all that its keys find, and loading it does no more. */
export function isWhole(options: Settings): boolean {
  const { scope, limit, offset, eager, eagerLoader, afterLoad, throughColumns } = options;
  return !(scope || limit !== undefined || offset || eager || eagerLoader || afterLoad || throughColumns);
}
