import type { CombinePart, PackedRows, PackedValue } from '@relset/plugin-combine';
import {
  customExpression,
  orderNode,
  revise,
  type SelectNode,
  toNode,
  withSomeLimit,
} from '@relset/sql-ast/plugin';

// JSON has its own idea of each type: it widens a FLOAT, pads a time and embeds a document, and JSON.parse rounds
// long numbers. So each value goes as the text that a direct read is sent, after a letter that says what the driver
// makes of that. CONCAT with bytes gives bytes, which JSON writes as "base64:type15:...".
const [TEXT, WHOLE, REAL] = ['t', 'i', 'r'];

/** Rows as a JSON array of arrays. Unlike GROUP_CONCAT, JSON_ARRAYAGG has no setting that cuts it short. */
export const combinePart: CombinePart = {
  for: 'combine',
  keepingOrder,
  aggregate(values, nested) {
    const items = [...values.map((value) => `concat(${letterOf(value)}, ${value.sql})`), ...nested];
    return `coalesce(json_arrayagg(json_array(${items.join(', ')})), json_array())`;
  },
  parse: (text) => JSON.parse(text) as PackedRows,
  restore(row, count) {
    for (let i = 0; i < count; i++) if (row[i] !== null) row[i] = stored(row[i] as string);
  },
};

/** Under an aggregate, the server drops the order of a subquery that has no limit. */
function keepingOrder(query: SelectNode): SelectNode {
  const first = query.order[0]?.value;
  if (!first) return query;
  // With a limit of its own, an order by another column than the primary key may have an index made for it.
  const served =
    query.limit && first.kind === 'column' && first.owner && first.owner.primaryKey[0] !== first.property;
  if (served || (first.kind !== 'column' && first.kind !== 'name')) return withSomeLimit(query);
  // A limit tempts the planner to scan the order's index for each parent, and not the key's. No index has this term.
  const last = orderNode(
    toNode(
      customExpression(
        'length',
        [first],
        undefined,
        (renderer, [term]) => `length(${renderer.render(term!)})`,
      ),
    ),
  );
  return withSomeLimit(revise(query, { order: [...query.order, last] }));
}

function letterOf({ sql, type }: PackedValue): string {
  // A codec of the user's gets the value as it is stored, so the column has to say whether it is a number.
  if (!type || type.decode || type.family === 'custom' || type.family === 'stored') {
    const kind = `case when charset(${sql}) = 'binary' then json_type(json_extract(json_array(${sql}), '$[0]')) end collate utf8mb4_bin`;
    return `elt(1 + field(${kind}, 'INTEGER', 'UNSIGNED INTEGER', 'BOOLEAN', 'DOUBLE'), '${TEXT}', '${WHOLE}', '${WHOLE}', '${WHOLE}', '${REAL}')`;
  }
  if (type.family === 'integer' || type.family === 'boolean') return `'${WHOLE}'`;
  return `'${type.family === 'real' ? REAL : TEXT}'`;
}

function stored(packed: string): string | number | Buffer {
  const [letter, text] = [packed[0], packed.slice(1)];
  if (letter === TEXT) return text;
  if (letter !== WHOLE && letter !== REAL)
    return Buffer.from(text.slice(text.lastIndexOf(':') + 1), 'base64').subarray(1);
  const number = text === '' ? NaN : Number(text);
  return (letter === REAL ? Number.isFinite(number) : Number.isSafeInteger(number)) ? number : text;
}
