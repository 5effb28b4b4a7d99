import type { Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';

export type Callback = (owner: Instance, value: unknown) => unknown;

type Options = Readonly<Record<string, unknown>>;

const CALLBACKS = [
  'afterLoad',
  'beforeAdd',
  'afterAdd',
  'beforeRemove',
  'afterRemove',
  'beforeSet',
  'afterSet',
];

export function checkCallbacks(options: Options): void {
  for (const name of CALLBACKS) {
    const given = options[name];
    if (given === undefined) continue;
    for (const each of Array.isArray(given) ? (given as unknown[]) : [given]) {
      if (typeof each === 'function') continue;
      const got = each === given ? kindOf(given) : `a list with ${kindOf(each)}`;
      throw new UsageError(`The option ${name} is a function or a list of them, but got ${got}.`);
    }
  }
}

function inOrder(callbacks: readonly Callback[]): Callback | undefined {
  if (callbacks.length === 0) return undefined;
  return async (owner, value) => {
    for (const callback of callbacks) await callback(owner, value);
  };
}

/** Options with one function, or none, in place of each list of callbacks. */
export function withSingleCallbacks<O extends Options>(options: O): O {
  const lists = CALLBACKS.filter((name) => Array.isArray(options[name]));
  return {
    ...options,
    ...Object.fromEntries(lists.map((name) => [name, inOrder(options[name] as Callback[])])),
  };
}
