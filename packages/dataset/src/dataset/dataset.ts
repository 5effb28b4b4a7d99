import { inspect } from 'node:util';
import type { MethodTable } from '@relset/sql-ast/plugin';
import type { Row } from '../adapter/contract.js';
import { defineMethods, replaceable } from '../plugins/methods.js';
import { avg, count, isEmpty, max, min, sum } from './actions/aggregates.js';
import { remove, truncate, update } from './actions/change.js';
import { get, groupMap, pluck, toMap } from './actions/columns.js';
import { explain, prepare, toSql } from './actions/inspection.js';
import { insert, insertFrom, insertMany } from './actions/insert.js';
import { offsetPage, page } from './actions/page.js';
import { all, first, firstOrThrow } from './actions/rows.js';
import { stream } from './actions/stream.js';
import { updateMany } from './actions/update-many.js';
import { as, except, fromSelf, intersect, union } from './clauses/compounds.js';
import { withCte, withRecursive } from './clauses/ctes.js';
import { exclude, having, invert, or, unfiltered, where } from './clauses/filters.js';
import { crossJoin, fullJoin, join, leftJoin, rightJoin } from './clauses/joins.js';
import { forKeyShare, forNoKeyUpdate, forShare, forUpdate } from './clauses/locks.js';
import { limit, offset, order, orderAppend, reverse, unlimited, unordered } from './clauses/ordering.js';
import { server, signal, timeout } from './clauses/running.js';
import { distinct, group, select, selectAppend, selectExcept } from './clauses/selection.js';
import { when } from './clauses/when.js';
import { everyRow, onConflict, overridingSystemValue, returning } from './clauses/writing.js';
import { DatasetBase, type DatasetClass } from './state.js';
import type { Dataset } from './types.js';

/** Each method is a function in `clauses/` or `actions/`. */
const methods: MethodTable<Dataset<Row>, DatasetBase> = {
  where,
  exclude,
  or,
  invert,
  unfiltered,
  when,
  select,
  selectAppend,
  selectExcept,
  distinct,
  group,
  having,
  join,
  leftJoin,
  rightJoin,
  fullJoin,
  crossJoin,
  order,
  orderAppend,
  reverse,
  unordered,
  limit,
  offset,
  unlimited,
  union,
  intersect,
  except,
  fromSelf,
  as,
  with: withCte,
  withRecursive,
  forUpdate,
  forNoKeyUpdate,
  forShare,
  forKeyShare,
  server,
  signal,
  timeout,
  all,
  first,
  firstOrThrow,
  get,
  pluck,
  toMap,
  groupMap,
  count,
  sum,
  min,
  max,
  avg,
  isEmpty,
  stream,
  page,
  offsetPage,
  explain,
  toSql,
  prepare,
  everyRow,
  returning,
  onConflict,
  overridingSystemValue,
  insert,
  insertMany,
  insertFrom,
  update,
  updateMany,
  delete: remove,
  truncate,
};

replaceable({ when, selectExcept, overridingSystemValue, updateMany });

function show(this: DatasetBase): string {
  try {
    return `Dataset { ${toSql.call(this).text} }`;
  } catch (error) {
    return `Dataset { ${(error as Error).message} }`;
  }
}

function makeClass(): DatasetClass {
  class Dataset extends DatasetBase {}
  defineMethods(Dataset.prototype, methods);
  defineMethods(Dataset.prototype, { [inspect.custom]: show, toJSON: show });
  return Dataset;
}

/** The class of datasets before any plugin. */
export const datasetClass: DatasetClass = makeClass();
