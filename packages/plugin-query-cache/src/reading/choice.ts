import type { AnyDataset } from '@relset/dataset';
import { type Request, settingOf, untyped, withFollowing, withSetting } from '@relset/dataset/plugin';
import type { DriverValue } from '@relset/sql-ast';
import { type StatementNode, unwrap } from '@relset/sql-ast/plugin';
import { fingerprintOf } from '../entries/keys.js';
import type { Policy } from '../options.js';

/** The setting of `cached()`, or false for `uncached()`. */
export const CHOICE: unique symbol = Symbol.for('relset.query-cache.choice');
/** The setting that takes the place of the database's defaults, on a cached model's datasets and on followers. */
export const DEFAULTS: unique symbol = Symbol.for('relset.query-cache.defaults');

export interface Choice {
  readonly ttl?: number | undefined;
  readonly tables?: readonly string[] | undefined;
  readonly manual?: ManualKey | undefined;
}

export interface Defaults {
  readonly policy: Policy;
  readonly ttl: number | undefined;
  readonly tables?: readonly string[] | undefined;
}

export interface Sql {
  readonly text: string;
  readonly values: readonly DriverValue[];
}

/** A key of the user's. Settings pass to every derived dataset, so the key knows its own queries by their SQL. */
export class ManualKey {
  readonly #key: string;
  readonly #dataset: AnyDataset;

  constructor(key: string, dataset: AnyDataset) {
    this.#key = key;
    this.#dataset = dataset;
  }

  /** The key, if this is the SQL of its dataset's `all` or `first`. */
  for({ text, values }: Sql): string | undefined {
    const same = (own: Sql): boolean =>
      own.text === text && fingerprintOf('', own.values) === fingerprintOf('', values);
    const dataset = untyped(this.#dataset);
    try {
      return same(dataset.toSql()) || same(dataset.limit(1).toSql()) ? this.#key : undefined;
    } catch {
      // A dataset with placeholders, say, has no one SQL for the key to name.
      return undefined;
    }
  }
}

/** Notes a choice on a dataset, and has its followers, such as the queries of an eager load, go by it. */
export function withChoice<D extends AnyDataset>(dataset: D, choice: Choice | false | undefined): D {
  const follow = choice === undefined ? undefined : (follower: AnyDataset) => inherit(follower, choice);
  return withFollowing(withSetting(dataset, CHOICE, choice), CHOICE, follow);
}

/** As a default, since the user did not write this query: one that cannot be cached is no error. */
function inherit(follower: AnyDataset, choice: Choice | false): AnyDataset {
  const { ttl = settingOf<Defaults>(follower, DEFAULTS)?.ttl, tables } = choice || {};
  const defaults: Defaults = { policy: () => choice !== false, ttl, tables };
  return withSetting(follower, DEFAULTS, defaults);
}

export function choiceOf({ settings, context }: Request): Choice | false | undefined {
  if (context?.current) return false;
  return settings.get(CHOICE) as Choice | false | undefined;
}

export function defaultsOf({ settings }: Request): Defaults | undefined {
  return settings.get(DEFAULTS) as Defaults | undefined;
}

export function limitOf(statement: StatementNode): number | null {
  const query = statement.kind === 'select' ? unwrap(statement) : statement;
  const limit = query.kind === 'select' ? query.limit : null;
  return limit?.kind === 'value' && typeof limit.value === 'number' ? limit.value : null;
}
