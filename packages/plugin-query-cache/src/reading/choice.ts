import type { AnyDataset } from '@relset/dataset';
import { type Request, untyped } from '@relset/dataset/plugin';
import type { DriverValue } from '@relset/sql-ast';
import { type StatementNode, unwrap } from '@relset/sql-ast/plugin';
import { fingerprintOf } from '../entries/keys.js';
import type { Policy } from '../options.js';

/** The setting of `cached()`, or false for `uncached()`. */
export const CHOICE: unique symbol = Symbol.for('relset.query-cache.choice');
/** The setting that takes the place of the database's defaults, on the datasets of a cached model. */
export const DEFAULTS: unique symbol = Symbol.for('relset.query-cache.defaults');

export interface Choice {
  readonly ttl?: number | undefined;
  readonly tables?: readonly string[] | undefined;
  readonly manual?: ManualKey | undefined;
}

export interface Defaults {
  readonly policy: Policy;
  readonly ttl: number | undefined;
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

export function choiceOf({ settings }: Request): Choice | false | undefined {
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
