import { inspect } from 'node:util';
import { defineMethods } from '../plugins/methods.js';
import * as aggregates from './actions/aggregates.js';
import { remove, truncate, update } from './actions/change.js';
import * as columns from './actions/columns.js';
import { explain, prepare, toSql } from './actions/inspection.js';
import { insert, insertFrom, insertMany } from './actions/insert.js';
import { offsetPage, page } from './actions/page.js';
import { all, first, firstOrThrow } from './actions/rows.js';
import { stream } from './actions/stream.js';
import * as compounds from './clauses/compounds.js';
import { withCte, withRecursive } from './clauses/ctes.js';
import * as filters from './clauses/filters.js';
import * as joins from './clauses/joins.js';
import * as locks from './clauses/locks.js';
import * as ordering from './clauses/ordering.js';
import * as running from './clauses/running.js';
import { distinct, group, select, selectAppend } from './clauses/selection.js';
import { everyRow, onConflict, returning } from './clauses/writing.js';
import { DatasetBase, type DatasetClass } from './state.js';

function show(this: DatasetBase): string {
  try {
    return `Dataset { ${toSql.call(this).text} }`;
  } catch (error) {
    return `Dataset { ${(error as Error).message} }`;
  }
}

function makeClass(): DatasetClass {
  class Dataset extends DatasetBase {}
  defineMethods(Dataset.prototype, {
    ...filters,
    ...joins,
    ...ordering,
    ...locks,
    ...compounds,
    ...running,
    ...aggregates,
    ...columns,
    ...{
      select,
      selectAppend,
      distinct,
      group,
      with: withCte,
      withRecursive,
      everyRow,
      onConflict,
      returning,
    },
    ...{ all, first, firstOrThrow, stream, page, offsetPage, explain, prepare, toSql },
    ...{ insert, insertMany, insertFrom, update, delete: remove, truncate },
    [inspect.custom]: show,
    toJSON: show,
  });
  return Dataset;
}

/** The class of datasets before any plugin. Each method is a function in `clauses/` or `actions/`. */
export const datasetClass: DatasetClass = makeClass();
