import { UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  isPromise,
  kindOf,
  NODE,
  NONE,
  type OutputColumn,
  type SelectNode,
  type StatementNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../adapter/contract.js';
import { requestFor } from '../database/execute.js';
import { echoesWritesTo, selfUpdatingIn, reportedColumnsOf } from '../database/catalogue.js';
import type { AnyDatabase, Database } from '../database/types.js';
import { throughGate } from '../dataset/actions/gate.js';
import { completeResults, finishRead, planRead, type ReadPlan, resultsOf } from '../dataset/actions/read.js';
import { targetOf } from '../dataset/clauses/writing.js';
import type { AnyDataset } from '../dataset/result-types.js';
import {
  changeState,
  type DatasetBase,
  type DatasetState,
  type DatasetClass,
  derive,
  FOLLOW,
  isDatasetBase,
  newDataset,
  QUERY,
  runStateOf,
  STATE,
} from '../dataset/state.js';
import type { Dataset } from '../dataset/types.js';
import { FOLLOWING, OWN_SEARCH_PATH } from '../viewpoint/viewpoint.js';
import { hostOf } from './host.js';
import { extendClass } from './methods.js';
import type { Reader, Request, RowsMapper, Settings, WriteListener } from './types.js';

/** A dataset of which the types know nothing, for the inside of a plugin. */
export type UntypedDataset = Dataset<Row, Row>;

function inside(dataset: AnyDataset): DatasetBase {
  if (isDataset(dataset)) return dataset as unknown as DatasetBase;
  throw new UsageError(`Expected a dataset, but got ${kindOf(dataset)}.`);
}

function outside<D>(dataset: DatasetBase): D {
  return dataset as D;
}

export function isDataset(value: unknown): value is AnyDataset {
  return isDatasetBase(value);
}

/** The same dataset, with every method open to any column. */
export function untyped(dataset: AnyDataset): UntypedDataset {
  return outside(inside(dataset));
}

/** A dataset of a query. */
export function datasetOf(db: AnyDatabase, query: SelectNode): UntypedDataset {
  return outside(newDataset(hostOf(db), query));
}

export function databaseOf(dataset: AnyDataset): Database {
  return inside(dataset)[STATE].host.database;
}

/** A dataset's query as its methods built it. */
export function queryOf(dataset: AnyDataset): SelectNode {
  return inside(dataset)[QUERY];
}

/** A dataset with another query, and all else the same. */
export function withQuery<D extends AnyDataset>(dataset: D, query: SelectNode): D {
  return outside(derive(inside(dataset), query));
}

/** What a plugin has noted on a dataset. Execute hooks find it in `request.settings`. */
export function settingOf<T>(dataset: AnyDataset, key: symbol): T | undefined {
  return inside(dataset)[STATE].settings.get(key) as T | undefined;
}

/**
 * Notes something on a dataset and on all that are derived from it. undefined removes the note. One that `follows`
 * is part of the viewpoint, and goes on to eager loads, and to the lazy loads and saves of the instances that are read.
 */
export function withSetting<D extends AnyDataset>(
  dataset: D,
  key: symbol,
  value: unknown,
  options?: { readonly follows?: boolean | undefined },
): D {
  // A loop copies a few entries several times faster than the constructor.
  const settings = new Map<symbol, unknown>();
  inside(dataset)[STATE].settings.forEach((held, name) => settings.set(name, held));
  if (value === undefined) settings.delete(key);
  else settings.set(key, value);
  const before = settings.get(FOLLOWING) as Settings | undefined;
  if (options?.follows || before?.has(key)) {
    const following = new Map(before);
    if (options?.follows && value !== undefined) following.set(key, value);
    else following.delete(key);
    settings.set(FOLLOWING, following);
  }
  return outside(changeState(inside(dataset), { settings }));
}

/** Sets what turns rows into results, for reads and for RETURNING. undefined gives plain rows again. */
export function withRowsMapper<D extends AnyDataset>(dataset: D, mapRows: RowsMapper | undefined): D {
  return outside(changeState(inside(dataset), { mapRows }));
}

/** Sets the reader of a key, or removes it. Readers get the query by `order`, and then in the order of setting. */
export function withReader<D extends AnyDataset>(
  dataset: D,
  key: symbol,
  read: Reader | undefined,
  order = 0,
): D {
  const readers: DatasetState['readers'][number][] = [];
  let added = read && { key, read, order };
  for (const reader of inside(dataset)[STATE].readers) {
    if (added && reader.order > order) added = void readers.push(added);
    if (reader.key !== key) readers.push(reader);
  }
  if (added) readers.push(added);
  return outside(changeState(inside(dataset), { readers }));
}

/** Sets the write listener of a key, or removes it. Of a bulk insert it hears once. */
export function withWriteListener<D extends AnyDataset>(
  dataset: D,
  key: symbol,
  listen: WriteListener | undefined,
): D {
  const others = inside(dataset)[STATE].writeListeners.filter((listener) => listener.key !== key);
  return outside(
    changeState(inside(dataset), { writeListeners: listen ? [...others, { key, listen }] : others }),
  );
}

/**
 * For a reader that gives a query a meaning of its own, such as one row for each parent of a join. `plainQuery`
 * makes the ordinary query with that meaning, which serves counts, single columns, writes and subqueries.
 */
export function withPlainQuery<D extends AnyDataset>(
  dataset: D,
  plainQuery: ((query: SelectNode) => SelectNode) | undefined,
): D {
  return outside(changeState(inside(dataset), { plainQuery }));
}

/** @deprecated Use `withPlainQuery`. */
export const withBasis: typeof withPlainQuery = withPlainQuery;

const extended = new WeakMap<object, WeakMap<DatasetClass, DatasetClass>>();

/** A dataset with more methods, which those derived from it keep. One `methods` object makes one prototype. */
export function withMethods<D extends AnyDataset>(dataset: D, methods: object, owner: string): D {
  const self = inside(dataset);
  const base = self.constructor as DatasetClass;
  let classes = extended.get(methods);
  if (!classes) extended.set(methods, (classes = new WeakMap()));
  let Extended = classes.get(base);
  if (!Extended) classes.set(base, (Extended = extendClass(base, methods, owner, 'datasets')));
  return outside(new Extended(self[QUERY], self[STATE]));
}

/** What a plugin does to a dataset that runs like another. */
export type Follow = (follower: AnyDataset) => AnyDataset;

function followingOf(dataset: AnyDataset): ReadonlyMap<symbol, Follow> | undefined {
  return settingOf(dataset, FOLLOW);
}

/**
 * Sets, or removes, what a plugin does to each dataset that runs like this one, as those of an eager load do. It
 * passes on to their own followers, unless they have set that key themselves.
 */
export function withFollowing<D extends AnyDataset>(dataset: D, key: symbol, follow: Follow | undefined): D {
  const all = new Map(followingOf(dataset));
  if (follow) all.set(key, follow);
  else all.delete(key);
  return withSetting(dataset, FOLLOW, all.size > 0 ? all : undefined);
}

/**
 * A dataset that runs as `leader` does, where it has made no choice itself: server, signal, timeout, bindings,
 * search path, settings that follow, and what plugins have set with `withFollowing`.
 */
export function runningLike<D extends AnyDataset>(dataset: D, leader: AnyDataset): D {
  for (const [key, follow] of followingOf(leader) ?? NONE) {
    if (!followingOf(dataset)?.has(key)) dataset = withFollowing(follow(dataset) as D, key, follow);
  }

  for (const [key, value] of settingOf<Settings>(leader, FOLLOWING) ?? NONE) {
    if (settingOf(dataset, key) === undefined) dataset = withSetting(dataset, key, value, { follows: true });
  }
  const path = settingOf(leader, OWN_SEARCH_PATH);
  if (path !== undefined && inside(dataset)[STATE].host.core === inside(leader)[STATE].host.core)
    dataset = withSetting(dataset, OWN_SEARCH_PATH, path);
  const own = inside(dataset)[STATE];
  const { host, server, signal, timeout, bindings } = inside(leader)[STATE];
  if (!server && !signal && !timeout && !bindings) return dataset;
  return outside(
    changeState(inside(dataset), {
      server: own.server ?? (host.core === own.host.core ? server : undefined),
      signal: own.signal ?? signal,
      timeout: own.timeout ?? timeout,
      bindings: own.bindings ?? bindings,
    }),
  );
}

/** The rows that a write named `call` may change. As `delete` does, it throws where the user has not narrowed them. */
export function rowsToWrite(dataset: AnyDataset, call: string): SelectNode {
  return throughGate(call, inside(dataset))[NODE];
}

/**
 * The dataset with which a plugin's write named `call` goes on. Its delayed filter is evaluated, once, and it throws as
 * `rowsToWrite` does. An `update` of it changes only the rows that meet `only`, among those that its limit picks.
 */
export function forWrite<D extends AnyDataset>(dataset: D, call: string, only?: ExpressionNode): D {
  return outside(changeState(throughGate(call, inside(dataset)), { only }));
}

/** The server that a dataset chose, if any. */
export function serverOf(dataset: AnyDataset): string | undefined {
  return inside(dataset)[STATE].server;
}

/** The request for a statement, by default the dataset's own query, with the dataset's settings. */
export function requestOf(dataset: AnyDataset, statement?: StatementNode): Request {
  return requestFor(runStateOf(inside(dataset)), statement ?? inside(dataset)[NODE]);
}

/** A read of rows, planned and not sent. */
export interface Reading {
  /** The query that the readers made. */
  readonly query: SelectNode;
  /** Turns that query's decoded rows into results. `see` gets the plain rows, one for each result. */
  finish(rows: Row[], see?: (rows: Row[]) => void): Promise<unknown[]>;
  /** The synchronous first half of `finish`: every `beforeMap`, and then the mapper. */
  map(rows: Row[]): unknown[];
  /** The second half: every `afterMap`. */
  complete(results: unknown[]): Promise<void>;
  /** Whether the decoded rows are the results already, so that there is nothing to finish. */
  readonly plain: boolean;
  /** Why the rows cannot be handled in batches, if they cannot. */
  readonly unstreamable: string | undefined;
  /** The same plan for another read, of a dataset with the same shape. `query` stays that of the first. */
  again(dataset: AnyDataset): Reading;
}

/**
 * Plans what `all` would do, for a plugin that sends the query itself or inside another. It gives a promise only
 * if one of the dataset's readers does.
 */
export function readingOf(dataset: AnyDataset): Reading | Promise<Reading> {
  const self = inside(dataset);
  // A plugin may look for its own nodes in the query, so this one is not rebuilt from a kept plan.
  const plan = planRead(self, self[QUERY], false);
  return isPromise(plan) ? plan.then((ready) => readingFor(self, ready)) : readingFor(self, plan);
}

function readingFor(self: DatasetBase, plan: ReadPlan): Reading {
  const { query, steps } = plan;
  return {
    query,
    finish: (rows, see) => finishRead(self, plan, rows, see),
    map: (rows) => resultsOf(self, plan, rows),
    complete: (results) => completeResults(plan, results),
    plain: steps.length === 0 && !self[STATE].mapRows,
    unstreamable: steps.find((step) => step.unstreamable)?.unstreamable,
    again: (dataset) =>
      readingFor(inside(dataset), { query, steps: steps.map((step) => step.again?.(dataset) ?? step) }),
  };
}

/** The name and type of every column of a query. It asks the database, unseen by hooks and the log. */
export function describeQuery(dataset: AnyDataset, query: SelectNode): Promise<OutputColumn[]> {
  return reportedColumnsOf(runStateOf(inside(dataset)), query);
}

/**
 * Whether a write through a dataset returns the values that it was given, and not those that are stored, as one to a
 * view does in SQLite. It gives a promise only if it has to ask the database, unseen by hooks and the log.
 */
export function echoesWrites(dataset: AnyDataset): boolean | Promise<boolean> {
  return echoesWritesTo(inside(dataset)[STATE], targetOf('echoesWrites', queryOf(dataset)));
}

/**
 * The database's names of the columns that an update through a dataset may change without being asked to, as by a
 * trigger. It is undefined where the adapter does not report them. Hooks and the log do not see the look-up.
 */
export function selfUpdatingColumns(dataset: AnyDataset): Promise<readonly string[]> | undefined {
  return selfUpdatingIn(inside(dataset)[STATE], targetOf('selfUpdatingColumns', queryOf(dataset)));
}
