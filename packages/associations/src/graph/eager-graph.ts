import type { AnyDataset } from '@relset/dataset';
import {
  type PlanDependencies,
  type Reading,
  readingOf,
  type ReadStep,
  runningLike,
  type UntypedDataset,
  withPlainQuery,
  withQuery,
  withReader,
  withSetting,
} from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { isPromise, type SelectNode } from '@relset/sql-ast/plugin';
import { rewalked } from '../loading/owned.js';
import { withSpec } from '../loading/specs.js';
import { associationOf } from '../registry.js';
import { assemble, Gathering } from './assembly.js';
import { type Branch, branchesOf, dependOn, GRAPH, graphOf, mayRepeatOwner, multiplies } from './branches.js';
import { parentsOnly } from './joins.js';
import { requestFor } from './request.js';
import { graphStatement, type Layout } from './statement.js';

/** After other readers, so that the join is made round the parents' final query. */
const LAST = 1_000_000;

function flatten(branches: readonly Branch[]): Branch[] {
  return branches.flatMap((branch) => [branch, ...flatten(branch.branches)]);
}

/** What every read with one statement shares. */
interface Plan {
  readonly branches: readonly Branch[];
  readonly layout: Layout;
  readonly partial: boolean;
  /** Whether several rows of the statement can be one parent. */
  readonly merged: boolean;
  readonly unstreamable: string | undefined;
}

function plan(
  query: SelectNode,
  dataset: AnyDataset,
  branches: readonly Branch[],
  readings: ReadonlyMap<Branch, Reading>,
): ReadStep {
  const { query: joined, layout, partial } = graphStatement(query, branches, readings);
  const many = [...readings.keys()].find(multiplies)?.association.title;
  const merged = [...readings.keys()].some(mayRepeatOwner);
  const unstreamable =
    many && `stream() could cut ${many} in two, since eagerGraph() gives it in several rows. Use eager().`;
  return { ...stepOf({ branches, layout, partial, merged, unstreamable }, dataset, readings), query: joined };
}

function stepOf(plan: Plan, dataset: AnyDataset, readings: ReadonlyMap<Branch, Reading>): ReadStep {
  // Several batches may be reshaped before the first is completed. They are completed in the same order.
  const waiting: Gathering[] = [];
  let completed = 0;
  return {
    unstreamable: plan.unstreamable,
    beforeMap(rows) {
      const gathered = new Gathering(plan.layout);
      waiting.push(gathered);
      // Where a parent is one row, a row that comes twice is meant twice.
      for (let i = 0; i < rows.length; i++) gathered.add(rows[i]!, plan.merged ? 0 : i);
      return gathered.rows;
    },
    afterMap(results) {
      const gathered = waiting[completed++]!;
      if (completed === waiting.length) completed = waiting.length = 0;
      return assemble(gathered, results as Instance[], readings, (branch) =>
        requestFor(branch, dataset, plan.partial),
      );
    },
    again(leader) {
      const renewed = new Map<Branch, Reading>();
      const renew = (branches: readonly Branch[], above: AnyDataset): void => {
        for (const branch of branches) {
          const own = runningLike(branch.unled, above);
          renewed.set(branch, readings.get(branch)!.again(own));
          renew(branch.branches, own);
        }
      };
      renew(plan.branches, leader);
      return stepOf(plan, leader, renewed);
    },
  };
}

function read(query: SelectNode, dataset: AnyDataset): ReadStep | Promise<ReadStep> {
  const branches = branchesOf(dataset);
  const all = flatten(branches);
  const readings = all.map(({ targets }) => readingOf(withQuery(targets.dataset, targets.query)));
  const next = (ready: Reading[]): ReadStep =>
    plan(query, dataset, branches, new Map(all.map((branch, index) => [branch, ready[index]!])));
  return readings.some((reading) => isPromise(reading))
    ? Promise.all(readings).then(next)
    : next(readings as Reading[]);
}

read.dependsOn = (dataset: AnyDataset, on: PlanDependencies): void => {
  const { model, wanted } = graphOf(dataset)!;
  on.value(wanted.size);
  for (const [name, specs] of wanted) {
    on.value(specs.length);
    for (const spec of specs) dependOn(associationOf(model, name), spec, on);
  }
};

export function eagerGraph(this: UntypedDataset, spec: unknown): UntypedDataset {
  const model = modelOf(this);
  const noted = withSetting(this, GRAPH, {
    model,
    wanted: withSpec('eagerGraph', model, graphOf(this)?.wanted, spec),
  });
  return withPlainQuery(withReader(noted, GRAPH, read, LAST), (query) =>
    parentsOnly(rewalked(query, noted), branchesOf(noted), '_gb'),
  );
}
