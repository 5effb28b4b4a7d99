import type { Row } from '@relset/dataset';
import { generate, literalKey } from '@relset/dataset/adapter';

/** Starts a copy of an instance that has these keys, and takes out of the list those that it has copied. */
export type CopyColumns = (instance: Row, keys: string[]) => Row;

/** Most instances start with all these columns, in this order. One literal copies them much faster than a loop. */
export function columnCopier(columns: readonly string[]): CopyColumns {
  const fields = columns.map((name) => `${literalKey(name)}: instance[${JSON.stringify(name)}]`);
  const copy = generate<(instance: Row) => Row>(`return (instance) => ({ ${fields.join(', ')} });`, {});
  return (instance, keys) => {
    if (!copy) return {};
    for (let i = 0; i < columns.length; i++) if (keys[i] !== columns[i]) return {};
    keys.splice(0, columns.length);
    return copy(instance);
  };
}
