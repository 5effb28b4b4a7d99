import type { AnyDataset, DatabasePlugin, Flat, Row, WithResult } from '@relset/dataset';
import {
  adaptersOf,
  databaseOf,
  dialectOf,
  settingOf,
  withReader,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf, type MethodTable } from '@relset/sql-ast/plugin';
import { type Combination, type Spec, specOf } from './combination.js';
import { combinePartOf } from './databases.js';
import { COMBINATIONS, readCombined } from './reader.js';

/** The argument of `combine`: rows to nest, by the name of the property that will hold them. */
export type Combining<D extends AnyDataset> = Readonly<
  Record<string, Combination<unknown, keyof D['~source'] | D['~facts']['selected']>>
>;

/** A result with nested rows. */
export type Combined<Result, C extends Readonly<Record<string, Combination>>> = Result extends Row
  ? Flat<Result & { -readonly [K in keyof C]: C[K]['~nested'] }>
  : Result & { -readonly [K in keyof C]: C[K]['~nested'] };

/** What `combine()` adds to datasets. */
export interface CombineMethods {
  /**
   * Nests the rows of other datasets in each row, in the same query.
   *
   * @example db.from(artists).combine({ albums: many(db.from(albums), { id: 'artistId' }) })
   */
  combine<D extends AnyDataset, C extends Combining<D>>(
    this: D,
    combinations: C,
  ): WithResult<D, Combined<D['~result'], C>>;
}

/** Early, so that readers which join or wrap the query find the nested rows as one more of its columns. */
const ORDER = -100;

const methods: MethodTable<CombineMethods, AnyDataset> = {
  combine(combinations: unknown): AnyDataset {
    if (!isPlainObject(combinations)) {
      throw new UsageError(`combine() takes an object of many() and one(), but got ${kindOf(combinations)}.`);
    }
    const specs = new Map(settingOf<ReadonlyMap<string, Spec>>(this, COMBINATIONS));
    const [adapter] = adaptersOf(databaseOf(this));
    for (const [name, value] of Object.entries(combinations)) {
      const spec = specOf(name, value);
      if (specs.has(name)) throw new UsageError(`"${name}" is combined twice. Give one another name.`);
      if (adaptersOf(databaseOf(spec.dataset))[0] !== adapter) {
        throw new UsageError(
          `The dataset of "${name}" belongs to another database, which one query cannot read.`,
        );
      }
      specs.set(name, spec);
    }
    if (specs.size === 0) return this;
    return withReader(withSetting(this, COMBINATIONS, specs), COMBINATIONS, readCombined, ORDER);
  },
};

/** The plugin that gives datasets `combine`. */
export function combine(): DatabasePlugin<unknown, CombineMethods> {
  return {
    name: 'combine',
    setup(db) {
      combinePartOf(dialectOf(db));
      return { dataset: methods };
    },
  };
}
