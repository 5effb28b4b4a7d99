import { UsageError } from '@relset/sql-ast';
import { isPromise, NONE, resolveDeferred, type SelectNode } from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { requestFor, send } from '../../database/execute.js';
import { stepOf } from '../../plan-cache/reader-steps.js';
import type { ReadStep } from '../../plugins/types.js';
import type { AnyDataset } from '../result-types.js';
import { type DatasetBase, runStateOf, STATE } from '../state.js';

/** A query, after every reader has had its say. */
export interface ReadPlan {
  readonly query: SelectNode;
  readonly steps: readonly ReadStep[];
}

/** Gives a promise only if a reader does, so that the caller's stack reaches the execute hooks. */
export function planRead(
  dataset: DatasetBase,
  query: SelectNode,
  reuse = true,
  steps: readonly ReadStep[] = NONE,
): ReadPlan | Promise<ReadPlan> {
  const { readers, returning, conflict, overriding, bindings } = dataset[STATE];
  if (overriding) throw new UsageError('overridingSystemValue() belongs to an insert.');
  if (returning || conflict) {
    throw new UsageError(
      'returning() and onConflict() belong to a write. Follow them with insert, update or delete.',
    );
  }
  if (steps.length === readers.length) return { query, steps };
  // A binding may be SQL, which a reader has to see: its names may mean something else once tables are joined.
  if (bindings && steps.length === 0 && Object.values(bindings).some(isObject))
    query = resolveDeferred(query, bindings, dataset);
  const next = (step: ReadStep): ReadPlan | Promise<ReadPlan> =>
    planRead(dataset, step.query ?? query, reuse, [...steps, step]);
  const { read } = readers[steps.length]!;
  const step = reuse ? stepOf(read, query, dataset) : read(query, dataset as unknown as AnyDataset);
  return isPromise(step) ? step.then(next) : next(step);
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

/** Turns plain rows into the dataset's results. */
export function mapRows(dataset: DatasetBase, rows: Row[]): unknown[] {
  return dataset[STATE].mapRows?.(rows, dataset as unknown as AnyDataset) ?? rows;
}

/** The first half of `finishRead`: from decoded rows to results. */
export function resultsOf(
  dataset: DatasetBase,
  { steps }: ReadPlan,
  decoded: Row[],
  see?: (rows: Row[]) => void,
): unknown[] {
  const rows = steps.reduceRight((current, step) => step.beforeMap?.(current) ?? current, decoded);
  see?.(rows);
  return mapRows(dataset, rows);
}

/** The second half, in which readers may send further queries. */
export async function completeResults({ steps }: ReadPlan, results: unknown[]): Promise<void> {
  for (const step of steps) if (step.afterMap) await step.afterMap(results);
}

export async function finishRead(
  dataset: DatasetBase,
  plan: ReadPlan,
  decoded: Row[],
  see?: (rows: Row[]) => void,
): Promise<unknown[]> {
  const results = resultsOf(dataset, plan, decoded, see);
  await completeResults(plan, results);
  return results;
}

/** The results of a query. `see` gets the plain rows first, and may change them and their number. */
export async function readRows(
  dataset: DatasetBase,
  query: SelectNode,
  see?: (rows: Row[]) => void,
): Promise<unknown[]> {
  const state = runStateOf(dataset);
  let plan = planRead(dataset, query);
  if (isPromise(plan)) plan = await plan;
  const { rows } = await send(state.host, requestFor(state, plan.query));
  if (plan.steps.length === 0 && !see) return mapRows(dataset, rows);
  for (const { waitFor } of plan.steps) if (waitFor) await waitFor;
  const results = resultsOf(dataset, plan, rows, see);
  if (plan.steps.some((step) => step.afterMap)) await completeResults(plan, results);
  return results;
}

/** The rows of a query as they are decoded, without readers or a mapper. */
export async function readPlain(dataset: DatasetBase, query: SelectNode): Promise<Row[]> {
  const state = runStateOf(dataset);
  return (await send(state.host, requestFor(state, query))).rows;
}
