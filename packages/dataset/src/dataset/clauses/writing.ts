import { excluded, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  columnOf,
  kindOf,
  node,
  NONE,
  selectNode,
  type SelectNode,
  type TableNode,
  toColumn,
  toCondition,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { changeState, type DatasetBase, QUERY } from '../state.js';
import type { ConflictOptions } from '../options.js';
import { selectItems } from './selection.js';

/** The table that a write changes. */
export function targetOf(call: string, { from }: SelectNode): TableNode {
  if (from?.kind === 'table') return from;
  throw new UsageError(
    `${call}() needs a dataset of a table, not of a subquery, a compound or your own SQL.`,
  );
}

export function everyRow(this: DatasetBase): DatasetBase {
  return changeState(this, { everyRow: true });
}

export function returning(this: DatasetBase, ...items: unknown[]): DatasetBase {
  const table = targetOf('returning', this[QUERY]);
  const whole = [node({ kind: 'star', table: table.alias })];
  return changeState(this, { returning: items.length === 0 ? whole : selectItems(selectNode(table), items) });
}

export function overridingSystemValue(this: DatasetBase): DatasetBase {
  return changeState(this, { overriding: true });
}

export function onConflict(this: DatasetBase, options: ConflictOptions<Row> = {}): DatasetBase {
  checkOptions('onConflict()', options, [
    'target',
    'where',
    'constraint',
    'update',
    'updateWhere',
    'keepOmitted',
  ]);
  const table = targetOf('onConflict', this[QUERY]);
  const { constraint, update, where, updateWhere, keepOmitted = false } = options;
  const resolve = (name: string): ReturnType<typeof columnOf> => columnOf(table, name);
  const implied = update && constraint === undefined ? (table.definition?.primaryKey ?? NONE) : NONE;
  const target = [options.target ?? implied].flat().map((term) => toColumn(term, resolve));
  if (constraint !== undefined && target.length > 0)
    throw new UsageError('onConflict() takes target or constraint, not both.');
  if (target.length === 0 && (where !== undefined || (update && constraint === undefined))) {
    throw new UsageError(
      "onConflict() needs the columns of the unique key in target, as in { target: ['email'] }.",
    );
  }
  if (updateWhere !== undefined && !update) throw new UsageError('updateWhere needs update.');
  if (typeof keepOmitted !== 'boolean')
    throw new UsageError(`keepOmitted is true or false, but got ${kindOf(keepOmitted)}.`);
  if (keepOmitted && !update) throw new UsageError('keepOmitted needs update.');
  return changeState(this, {
    conflict: {
      clause: {
        kind: 'conflict',
        target,
        constraint,
        where: where === undefined ? null : toCondition(where, resolve),
        updateWhere: updateWhere === undefined ? null : toCondition(updateWhere, resolve),
      },
      update: Array.isArray(update)
        ? Object.fromEntries(update.map((name: string) => [name, excluded(name)]))
        : update && { ...(update as Row) },
      keepOmitted,
    },
  });
}
