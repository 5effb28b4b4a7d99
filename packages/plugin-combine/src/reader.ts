import type { AnyDataset } from '@relset/dataset';
import {
  databaseOf,
  dialectOf,
  type PlanDependencies,
  type Reading,
  type ReadStep,
  runningLike,
  settingOf,
} from '@relset/dataset/plugin';
import { NONE, type SelectNode, selectionNode, sourcesOf } from '@relset/sql-ast/plugin';
import type { Surroundings } from './column-types.js';
import type { Spec } from './combination.js';
import { type Eventual, inTurn, once } from './eventual.js';
import { type Nesting, planNesting, SURROUNDINGS } from './nesting.js';
import { planParent } from './parent.js';
import { type Completion, nestResults } from './results.js';

export const COMBINATIONS = Symbol.for('relset.combinations');

const NOTHING: Surroundings = { ctes: NONE, sources: NONE };

/** Adds one column for each combination to a query, and turns those columns into the nested results. */
export function readCombined(query: SelectNode, dataset: AnyDataset): Eventual<ReadStep> {
  const specs = specsOf(dataset);
  const { ctes, sources } = settingOf<Surroundings>(dataset, SURROUNDINGS) ?? NOTHING;
  const dialect = dialectOf(databaseOf(dataset));
  const parent = planParent(query, specs, dialect, ctes);
  const around = {
    ctes: [...ctes.filter((cte) => !query.with.some(({ name }) => name === cte.name)), ...query.with],
    sources: [...sourcesOf(query), ...sources],
  };
  const outer = { dataset, dialect, around, key: parent.key };
  const planned = inTurn([...specs], ([name, spec]) => planNesting(name, spec, outer));
  return once(planned, (nestings): ReadStep => ({
    ...stepOf(nestings, parent.hidden),
    query: parent.select(nestings.map(({ name, column }) => selectionNode(name, column))),
  }));
}

readCombined.dependsOn = (dataset: AnyDataset, on: PlanDependencies): void => {
  const specs = specsOf(dataset);
  on.value(specs.size);
  for (const [name, { single, pairs, dataset: inner }] of specs) {
    on.value(name);
    on.value(single);
    on.value(pairs.length);
    for (const [parent, child] of pairs) {
      on.value(parent);
      on.value(child);
    }
    on.dataset(inner);
  }
};

function specsOf(dataset: AnyDataset): ReadonlyMap<string, Spec> {
  return settingOf(dataset, COMBINATIONS)!;
}

function stepOf(nestings: readonly Nesting[], hidden: readonly string[]): ReadStep {
  const pending: Completion[] = [];
  const isPlain = nestings.every(({ reading }) => reading.plain);
  const step: ReadStep = {
    beforeMap(rows) {
      for (const nesting of nestings) nestResults(nesting, rows, pending);
      for (const name of hidden) for (const row of rows) delete row[name];
      return rows;
    },
    afterMap: isPlain ? undefined : () => (pending.length > 0 ? complete(pending.splice(0)) : undefined),
    again(dataset) {
      if (isPlain) return step;
      const specs = specsOf(dataset);
      const inner = ({ name, reading }: Nesting): Reading =>
        reading.again(runningLike(specs.get(name)!.dataset, dataset));
      return stepOf(
        nestings.map((nesting) => ({ ...nesting, reading: inner(nesting) })),
        hidden,
      );
    },
  };
  return step;
}

async function complete(pending: readonly Completion[]): Promise<void> {
  for (const each of pending) await each();
}
