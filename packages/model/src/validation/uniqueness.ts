import type { AnyDataset } from '@relset/dataset';
import { queryOf, untyped } from '@relset/dataset/plugin';
import { type Expression, not } from '@relset/sql-ast';
import { columnOf, compareNode, expression, logicNode, nodeOf } from '@relset/sql-ast/plugin';
import { requireKey } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { onOwnShard, ownRow } from '../instance/location.js';
import type { Instance } from '../instance/types.js';

/** Whether another row has the values that a save would leave in these columns. */
export async function isTaken(
  model: Info,
  instance: Instance,
  fields: readonly string[],
  among?: AnyDataset,
): Promise<boolean> {
  if (!instance.isNew && !fields.some((field) => instance.isChanged(field))) return false;
  const { rows, definition } = model;
  const values: unknown[] = [];
  for (const field of fields) {
    let value = instance[field];
    if (value === undefined) {
      const column = definition.columns.get(field)!;
      // What a function of the definition will give is not known yet.
      if (instance.isNew ? column.defaultFn : column.onUpdate) return false;
      value = instance.isNew ? column.default : await ownRow(model, instance, 'save').get(field);
    }
    // NULL equals nothing, and what an expression gives is not known yet.
    if (value === undefined || value === null || nodeOf(value)) return false;
    values.push(value);
  }

  let rivals = onOwnShard(model, instance, among ? untyped(among) : rows);
  const from = queryOf(rivals).from!;
  const equal = (columns: readonly string[], to: readonly unknown[]): Expression<boolean> =>
    expression(
      logicNode(
        'and',
        columns.map((name, i) => compareNode('=', columnOf(from, name), to[i])),
      ),
    );
  if (!instance.isNew)
    rivals = rivals.where(not(equal(definition.primaryKey, requireKey(model, instance, 'save'))));
  return !(await rivals.where(equal(fields, values)).isEmpty());
}
