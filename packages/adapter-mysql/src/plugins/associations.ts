import type { AssociationsPart } from '@relset/associations';
import type { DriverValue } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  customExpression,
  encode,
  type Family,
  formatDecimal,
  isBytes,
  list,
  node,
  NONE,
  toNode,
  valueNode,
  valueTypes,
} from '@relset/sql-ast/plugin';

const JSON_TABLE_TYPES: Partial<Record<Family, string>> = {
  real: 'double',
  date: 'date',
  time: 'time(6)',
  timestamp: 'datetime(6)',
};

/** Stands in SQL for a read of the key's column. */
const BLANK = '?';

/** How one part of the keys comes out of JSON_TABLE. */
interface KeyColumn {
  readonly declared: string;
  read(name: string): string;
}

/** Any number of keys as one JSON parameter, so that the statement's text does not depend on how many there are. */
export const associationsPart: AssociationsPart = {
  for: 'associations',
  enumsAreText: true,
  // The index that the server builds on a subquery may leave out a text, but takes a short digest.
  verbatim: (key) =>
    toNode(
      customExpression(
        'verbatim',
        key,
        valueTypes.bytes,
        (renderer, parts) =>
          `unhex(sha2(json_array(${parts.map((part) => renderer.render(part)).join(', ')}), 256))`,
      ),
    ),
  keyRows(keys, types, dialect, blanks) {
    const parts = types.map((type, i) =>
      keys.map((key) => encode(dialect, key[i], type, 'compare', type.property)),
    );
    const columns = parts.map((values, i) => keyColumn(types[i]!, values));
    const read = columns.map((column, i) => column.read(`k${i}`));
    const declared = columns.map((column, i) => `k${i} ${column.declared} path '$[${i}]' error on error`);
    const json = JSON.stringify(keys.map((_, row) => parts.map((values) => textOf(values[row]!))));
    return node({
      kind: 'raw',
      parts: list([
        ...`select ${read.join(', ')}, place - 1 from json_table(`.split(BLANK),
        `, '$[*]' columns (place for ordinality, ${declared.join(', ')})) as relset_keys`,
      ]),
      items: list([...blanks.filter((_, i) => read[i]!.includes(BLANK)), valueNode(json)]),
      tables: NONE,
    });
  },
};

function textOf(value: DriverValue): string {
  if (isBytes(value)) return Buffer.from(value).toString('hex');
  return String(typeof value === 'boolean' ? Number(value) : value);
}

function keyColumn({ family }: ColumnDefinition, values: readonly DriverValue[]): KeyColumn {
  const asItIs = (declared: string): KeyColumn => ({ declared, read: (name) => name });
  const fixed = JSON_TABLE_TYPES[family];
  if (fixed) return asItIs(fixed);
  const [sample] = values;
  const texts = values.map(textOf);
  if (
    family === 'integer' ||
    family === 'bigint' ||
    family === 'decimal' ||
    !(typeof sample === 'string' || isBytes(sample))
  )
    return asItIs(`decimal(65, ${Math.min(30, longest(texts.map(fractionOf)))})`);
  // LEFT cuts nothing. It makes a short string of a LONGTEXT, on which the server can build an index.
  const width = 2 ** Math.ceil(Math.log2(Math.max(64, longest(texts))));
  const text = (name: string): string => `left(json_unquote(${name}), ${width})`;
  if (isBytes(sample)) return { declared: 'json', read: (name) => `unhex(${text(name)})` };
  // INSERT gives the text the character set and collation of its first argument. A UNION in 8.4 would not convert it.
  return { declared: 'json', read: (name) => `insert(coalesce(${BLANK}, '-'), 1, 1, ${text(name)})` };
}

function fractionOf(number: string): string {
  return (formatDecimal(number) ?? number).split('.')[1] ?? '';
}

function longest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}
