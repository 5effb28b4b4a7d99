import type { Row } from '@relset/dataset';
import type { Instance } from '@relset/model/plugin';
import { type Orderable, UsageError } from '@relset/sql-ast';
import { checkChoice, checkCount, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { AssociationKind } from '../types/declarations.js';
import type { Dependent, EagerLoad, LimitStrategy } from '../types/options.js';

type Callback = (owner: Instance, value: unknown) => unknown;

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
const FUNCTIONS = ['scope', 'dataset', ...LOADING, ...OF_ONE, ...OF_MANY];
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
  if (options.strategy !== undefined) checkChoice('The strategy', options.strategy, STRATEGIES);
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
