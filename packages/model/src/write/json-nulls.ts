import type { Row } from '@relset/dataset';
import { withRequestContext } from '@relset/dataset/plugin';
import { col, or } from '@relset/sql-ast';
import type { Info } from '../class/recipe.js';
import { ownRow } from '../instance/location.js';
import { stateOf } from '../instance/state.js';
import type { Instance } from '../instance/types.js';

/**
 * What a save must write beside `values`: the JSON columns that were given null and seem unchanged: JSON's own null reads as null
 * too. If they would be all that is written, the row is asked first, since a save without a change must not raise
 * a version or a timestamp.
 */
export async function jsonNullsToWrite(model: Info, instance: Instance, values: Row): Promise<Row> {
  const doubtful = stateOf(instance).nulled.filter(
    (name) => instance[name] === null && !Object.hasOwn(values, name),
  );
  if (doubtful.length === 0) return {};
  if (Object.keys(values).length === 0) {
    const filled = ownRow(model, instance, 'save').where(
      or(...doubtful.map((name) => col(name).isNot(null))),
    );
    if ((await withRequestContext(filled, { followUp: true }).count()) === 0) return {};
  }
  return Object.fromEntries(doubtful.map((name) => [name, null]));
}
