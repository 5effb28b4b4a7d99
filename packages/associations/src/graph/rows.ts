import type { Row } from '@relset/dataset';
import { generate, literalKey, setOwn } from '@relset/dataset/adapter';

/** Takes the row of one level out of a joined row. */
export type RowReader = (joined: Row) => Row;

/** Generating a function costs about as much as copying this many rows, and a plan may serve only one read. */
const FEW_ROWS = 100;

/** `sources` has the joined row's property for each of `names`. */
export function rowReader(names: readonly string[], sources: readonly string[]): RowReader {
  let count = 0;
  let generated: RowReader | undefined;
  return (joined) => {
    if (generated) return generated(joined);
    if (++count === FEW_ROWS) {
      const fields = names.map((name, i) => `${literalKey(name)}: r[${JSON.stringify(sources[i])}]`);
      generated = generate<RowReader>(`return (r) => ({ ${fields.join(', ')} });`, {});
    }
    const row: Row = {};
    for (let i = 0; i < names.length; i++) setOwn(row, names[i]!, joined[sources[i]!]);
    return row;
  };
}
