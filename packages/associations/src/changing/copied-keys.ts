import type { Row } from '@relset/dataset';
import { withQuery, withRequestContext } from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { node, selectionNode, selectNode } from '@relset/sql-ast/plugin';
import { conversion } from '../keys/numbers.js';
import { definitionsOf, type Pairing } from '../keys/pairing.js';
import { typedAs } from '../keys/typed-values.js';
import { onShardOf } from '../models.js';

/** Whether a text with a space at its end still matches once it is copied: not from `char(n)` to `text`. */
async function keepsPadding({ given, sought }: Pairing, index: number, holder: Instance): Promise<boolean> {
  const model = modelOf(holder);
  const [left, right] = [typedAs(given, index, 'a '), typedAs(sought, index, 'a ')];
  const columns = [selectionNode('equal', node({ kind: 'compare', operator: '=', left, right }))];
  const dataset = withQuery(onShardOf(holder, model, model.rows), selectNode(null, { columns }));
  const [row] = (await withRequestContext(dataset, { followUp: true }).all()) as Row[];
  return row!.equal === true;
}

/** Keys that were read from one side of a pairing, as the other side must hold them to match. `holder` has one. */
export async function copiedKeys(
  pairing: Pairing,
  from: 'given' | 'sought',
  holder: Instance,
  keys: readonly (readonly unknown[])[],
): Promise<unknown[][]> {
  const copies = keys.map((key) => [...key]);
  const types = definitionsOf(pairing[from === 'given' ? 'sought' : 'given']);
  const isPadded = (value: unknown): value is string => typeof value === 'string' && value.endsWith(' ');
  for (const [i, type] of definitionsOf(pairing[from]).entries()) {
    const convert = conversion(pairing.dialect, type, types[i]!);
    // A number without an equal stays, for the column's codec to refuse.
    if (convert) for (const key of copies) key[i] = convert(key[i]) ?? key[i];
    // Where the left collation wins, a copy is compared under the same one as its original.
    if (!pairing.loose[i] || !pairing.joinable || pairing.sql.leftCollationWins) continue;
    if (!copies.some((key) => isPadded(key[i])) || (await keepsPadding(pairing, i, holder))) continue;
    for (const key of copies) if (isPadded(key[i])) key[i] = String(key[i]).replace(/ +$/, '');
  }
  return copies;
}
