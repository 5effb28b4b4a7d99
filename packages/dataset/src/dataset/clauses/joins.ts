import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  DROPPED,
  isPlainObject,
  type JoinNode,
  type JoinType,
  list,
  node,
  resolveColumn,
  sourceColumns,
  type SourceNode,
  sourceOf,
  toCondition,
  TRUE,
} from '@relset/sql-ast/plugin';
import { withChosenServer } from '../../database/chosen-servers.js';
import { serverOf } from '../operands.js';
import { change, type DatasetBase, QUERY } from '../state.js';

function usingOf(source: SourceNode, on: unknown): string[] | undefined {
  if (!isPlainObject(on) || !Array.isArray(on.using) || sourceColumns(source).columns.has('using'))
    return undefined;
  if (
    Object.keys(on).length > 1 ||
    on.using.length === 0 ||
    on.using.some((name) => typeof name !== 'string')
  ) {
    throw new UsageError("USING takes only the names of columns, as in { using: ['albumId'] }.");
  }
  return [...(on.using as string[])];
}

function addJoin(dataset: DatasetBase, type: JoinType, joined: unknown, condition: unknown): DatasetBase {
  const query = dataset[QUERY];
  if (!query.from) throw new UsageError('A query without a table cannot join one. Start from db.from().');
  const source = withChosenServer(sourceOf(joined), serverOf(joined));
  const using = usingOf(source, condition);
  let on: JoinNode['on'] = null;
  if (using) {
    for (const name of using) resolveColumn(query, name);
  } else if (type !== 'cross') {
    on = condition === undefined ? TRUE : toCondition(condition, (name) => columnOf(source, name, query));
    if ((on === TRUE || on === DROPPED) && condition !== true) {
      throw new UsageError(
        `The join of "${source.alias}" needs a condition. For every pair of rows, use crossJoin().`,
      );
    }
  }
  return change(dataset, {
    joins: [...query.joins, node({ kind: 'join', type, source, on, using: using ? list(using) : null })],
  });
}

export function join(this: DatasetBase, source: unknown, on: unknown): DatasetBase {
  return addJoin(this, 'inner', source, on);
}

export function leftJoin(this: DatasetBase, source: unknown, on: unknown): DatasetBase {
  return addJoin(this, 'left', source, on);
}

export function rightJoin(this: DatasetBase, source: unknown, on: unknown): DatasetBase {
  return addJoin(this, 'right', source, on);
}

export function fullJoin(this: DatasetBase, source: unknown, on: unknown): DatasetBase {
  return addJoin(this, 'full', source, on);
}

export function crossJoin(this: DatasetBase, source: unknown, on?: unknown): DatasetBase {
  if (on !== undefined) throw new UsageError('crossJoin() takes no condition. Use join().');
  return addJoin(this, 'cross', source, undefined);
}
