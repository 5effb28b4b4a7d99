import { UsageError } from '@relset/sql-ast';
import {
  checkCount,
  type ConflictNode,
  type ExpressionNode,
  kindOf,
  NODE,
  NONE,
  type OutputNode,
  revise,
  type SelectChanges,
  type SelectNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../adapter/contract.js';
import { NO_SETTINGS, type RunState } from '../database/execute.js';
import { withChosenServer } from '../database/chosen-servers.js';
import type { Database } from '../database/types.js';
import type { Hooks } from '../plugins/hooks.js';
import type { Reader, RowsMapper, WriteListener } from '../plugins/types.js';

export const QUERY: unique symbol = Symbol.for('relset.query');
export const STATE: unique symbol = Symbol.for('relset.state');

/** The setting that holds what plugins do to each dataset that runs like this one. */
export const FOLLOW: unique symbol = Symbol.for('relset.follow');

/** What datasets need of the database that made them. */
export interface DatasetHost extends Hooks {
  readonly database: Database;
  readonly datasetClass: DatasetClass;
  readonly initialState: DatasetState;
}

/** ON CONFLICT, with its assignments still as values: their columns' types may have to be looked up. */
export interface Conflict {
  readonly clause: Omit<ConflictNode, 'set'>;
  readonly update: Row | undefined;
  readonly keepOmitted: boolean;
}

/** All that a dataset holds besides its query. Most methods leave it as it is, and share it. */
export interface DatasetState extends RunState {
  readonly host: DatasetHost;
  readonly everyRow: boolean;
  /** A condition for an update, which does not count as a filter and applies after the limit. */
  readonly only: ExpressionNode | undefined;
  readonly returning: readonly OutputNode[] | null;
  readonly conflict: Conflict | null;
  readonly overriding: boolean;
  readonly mapRows: RowsMapper | undefined;
  readonly readers: readonly { readonly key: symbol; readonly read: Reader; readonly order: number }[];
  readonly writeListeners: readonly { readonly key: symbol; readonly listen: WriteListener }[];
  readonly plainQuery: ((query: SelectNode) => SelectNode) | undefined;
}

/** A dataset without its methods, whose types are in `DatasetMethods`. */
export class DatasetBase {
  declare readonly [QUERY]: SelectNode;
  declare readonly [STATE]: DatasetState;

  constructor(query: SelectNode, state: DatasetState) {
    this[QUERY] = query;
    this[STATE] = state;
    Object.freeze(this);
  }

  /** The query that the dataset stands for in another, and in every action but the reading of rows. */
  get [NODE](): SelectNode {
    return withChosenServer(ownQuery(this), this[STATE].server);
  }
}

export type DatasetClass = typeof DatasetBase;

/** Whether a value is a dataset, also one that another copy of this package made. */
export function isDatasetBase(value: unknown): value is DatasetBase {
  return typeof value === 'object' && value !== null && STATE in value;
}

/** The query that a dataset stands for, in a dataset that keeps its state and may yet choose another server. */
export function ownQuery(dataset: DatasetBase): SelectNode {
  return dataset[STATE].plainQuery?.(dataset[QUERY]) ?? dataset[QUERY];
}

/** How a dataset's statements run. */
export function runStateOf(dataset: DatasetBase): RunState {
  const { host, settings, bindings, server, signal, timeout } = dataset[STATE];
  return { host, settings, bindings, server, signal, timeout, dataset };
}

export function initialState(host: DatasetHost): DatasetState {
  return {
    host,
    settings: NO_SETTINGS,
    bindings: undefined,
    server: undefined,
    signal: undefined,
    timeout: undefined,
    everyRow: false,
    only: undefined,
    returning: null,
    conflict: null,
    overriding: false,
    mapRows: undefined,
    readers: NONE,
    writeListeners: NONE,
    plainQuery: undefined,
  };
}

export function newDataset(host: DatasetHost, query: SelectNode): DatasetBase {
  return new host.datasetClass(query, host.initialState);
}

export function derive(dataset: DatasetBase, query: SelectNode, state = dataset[STATE]): DatasetBase {
  return new (dataset.constructor as DatasetClass)(query, state);
}

export function change(dataset: DatasetBase, changes: SelectChanges): DatasetBase {
  return derive(dataset, revise(dataset[QUERY], changes));
}

export function changeState(dataset: DatasetBase, changes: Partial<DatasetState>): DatasetBase {
  return derive(dataset, dataset[QUERY], Object.assign({ ...dataset[STATE] }, changes));
}

type RunChoices = Pick<RunState, 'signal' | 'timeout'>;

export function checkRunOptions({ signal, timeout }: RunChoices): RunChoices {
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw new UsageError(`Expected an AbortSignal, but got ${kindOf(signal)}.`);
  }
  if (timeout !== undefined) checkCount('A timeout in milliseconds', timeout, 1);
  return { signal, timeout };
}
