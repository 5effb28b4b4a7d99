import type { AnyDataset } from '@relset/dataset';
import {
  type Reading,
  readingOf,
  type ReadStep,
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
import { isLimited } from '../sql/queries.js';
import { assemble, Gathering } from './assembly.js';
import { type Branch, branchesOf, GRAPH, graphOf } from './branches.js';
import { parentsOnly } from './joins.js';
import { requestFor } from './request.js';
import { graphStatement } from './statement.js';

/** After other readers, so that the join is made round the parents' final query. */
const LAST = 1_000_000;

function flatten(branches: readonly Branch[]): Branch[] {
  return branches.flatMap((branch) => [branch, ...flatten(branch.branches)]);
}

/** Whether a branch can give an owner more than one joined row. */
function multiplies({ association, join, targets: { query } }: Branch): boolean {
  return association.many || join.on !== undefined || (!isLimited(query) && query.joins.length > 0);
}

function plan(
  query: SelectNode,
  dataset: AnyDataset,
  branches: readonly Branch[],
  readings: ReadonlyMap<Branch, Reading>,
): ReadStep {
  const statement = graphStatement(query, branches, readings);
  const many = [...readings.keys()].find(multiplies)?.association.title;
  // A loose key may match twice although it is unique, which the assembly must see to refuse it.
  const merged = many !== undefined || [...readings.keys()].some(({ route }) => route.pairing.isLoose);
  // Several batches may be reshaped before the first is completed. They are completed in the same order.
  const waiting = new Map<number, Gathering>();
  let [reshaped, completed] = [0, 0];
  return {
    query: statement.query,
    unstreamable:
      many && `stream() could cut ${many} in two, since eagerGraph() gives it in several rows. Use eager().`,
    beforeMap(rows) {
      const gathered = new Gathering(statement.layout);
      waiting.set(reshaped++, gathered);
      // Where a parent is one row, a row that comes twice is meant twice.
      for (let i = 0; i < rows.length; i++) gathered.add(rows[i]!, merged ? 0 : i);
      return gathered.rows;
    },
    afterMap(results) {
      const gathered = waiting.get(completed)!;
      waiting.delete(completed++);
      return assemble(gathered, results as Instance[], readings, (branch) =>
        requestFor(branch, dataset, statement.partial),
      );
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
