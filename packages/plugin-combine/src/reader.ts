import type { AnyDataset } from '@relset/dataset';
import { databaseOf, dialectOf, type ReadStep, settingOf } from '@relset/dataset/plugin';
import { NONE, type SelectNode, selectionNode, sourcesOf } from '@relset/sql-ast/plugin';
import type { Surroundings } from './column-types.js';
import type { Spec } from './combination.js';
import { type Eventual, inTurn, once } from './eventual.js';
import { planNesting, SURROUNDINGS } from './nesting.js';
import { planParent } from './parent.js';
import { type Completion, nestResults } from './results.js';

export const COMBINATIONS = Symbol.for('relset.combinations');

const NOTHING: Surroundings = { ctes: NONE, sources: NONE };

/** Adds one column for each combination to a query, and turns those columns into the nested results. */
export function readCombined(query: SelectNode, dataset: AnyDataset): Eventual<ReadStep> {
  const specs = settingOf<ReadonlyMap<string, Spec>>(dataset, COMBINATIONS)!;
  const { ctes, sources } = settingOf<Surroundings>(dataset, SURROUNDINGS) ?? NOTHING;
  const dialect = dialectOf(databaseOf(dataset));
  const parent = planParent(query, specs, dialect, ctes);
  const around = {
    ctes: [...ctes.filter((cte) => !query.with.some(({ name }) => name === cte.name)), ...query.with],
    sources: [...sourcesOf(query), ...sources],
  };
  const outer = { dataset, dialect, around, key: parent.key };
  const planned = inTurn([...specs], ([name, spec]) => planNesting(name, spec, outer));
  return once(planned, (nestings): ReadStep => {
    const pending: Completion[] = [];
    return {
      query: parent.select(nestings.map(({ name, column }) => selectionNode(name, column))),
      beforeMap(rows) {
        for (const nesting of nestings) nestResults(nesting, rows, pending);
        for (const name of parent.hidden) for (const row of rows) delete row[name];
        return rows;
      },
      async afterMap() {
        for (const complete of pending.splice(0)) await complete();
      },
    };
  });
}
