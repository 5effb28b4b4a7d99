import type { AnyDataset } from '@relset/dataset';
import { untyped } from '@relset/dataset/plugin';
import { and, col, not } from '@relset/sql-ast';
import { columnOf, expression, nodeOf } from '@relset/sql-ast/plugin';
import { queryOf } from '@relset/dataset/plugin';
import { infoOf } from '../class/info.js';
import { requireKey } from '../class/keys.js';
import { homeOf, rowOf } from '../instance/stored.js';
import type { Instance } from '../plugins/types.js';

/** Whether another row has the values that a save would leave in these columns. */
export async function isTaken(
  instance: Instance,
  fields: readonly string[],
  among?: AnyDataset,
): Promise<boolean> {
  if (!instance.isNew && !fields.some((field) => instance.isChanged(field))) return false;
  const { rows, definition } = infoOf(instance);
  const values: unknown[] = [];
  for (const field of fields) {
    let value = instance[field];
    if (value === undefined) {
      value = instance.isNew
        ? definition.columns.get(field)!.default
        : await rowOf(instance, 'save').get(field);
    }
    // NULL equals nothing, and what an expression gives is not known yet.
    if (value === undefined || value === null || nodeOf(value)) return false;
    values.push(value);
  }

  // A replica may not have the rival yet.
  const dataset = (among ? untyped(among) : rows).server(homeOf(instance));
  const equal = (columns: readonly string[], to: readonly unknown[]): ReturnType<typeof and> =>
    and(...columns.map((name, i) => column(name).eq(to[i] as never)));
  const column = (name: string): ReturnType<typeof col> =>
    expression(columnOf(queryOf(dataset).from!, name)) as ReturnType<typeof col>;
  const rivals = dataset.where(equal(fields, values));
  const others = instance.isNew
    ? rivals
    : rivals.where(not(equal(definition.primaryKey, requireKey(instance, 'save'))));
  return !(await others.isEmpty());
}
