import type { Adapter, Row } from '@relset/dataset/adapter';
import {
  customExpression,
  type OutputColumn,
  quoteName,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  toNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { combinePartOf } from '../databases.js';
import { mapperFor } from './mappers.js';
import type { PackedRows } from './part.js';

const ROWS = 'relset_rows';

/** The rows of a query as one column. */
export interface PackedColumn {
  readonly type: PackedType;
  /** The query of one value that packs a query's rows. */
  over(query: SelectNode): SelectNode;
  unpack(text: string): Row[];
}

/** A type travels with its column through subqueries, so the next level outwards can embed the rows unescaped. */
export interface PackedType extends ValueType {
  readonly decodeRows: (rows: PackedRows) => Row[];
}

function isPacked(column: OutputColumn): column is OutputColumn & { type: PackedType } {
  return column.type !== undefined && 'decodeRows' in column.type;
}

export function packedColumn(
  adapter: Adapter,
  columns: readonly OutputColumn[],
  sqlName: (property: string) => string,
): PackedColumn {
  const { dialect } = adapter;
  const packing = combinePartOf(dialect);
  const values = columns.filter((column) => !isPacked(column));
  const nested = columns.filter(isPacked);
  const count = values.length;
  const map = mapperFor(adapter, [...values, ...nested.map(({ name }) => ({ name, type: undefined }))]);
  const inner = nested.map(({ type }) => type.decodeRows);

  // In place and depth first, so that one parent's arrays are garbage before the next one's are made.
  const decodeRows = (rows: PackedRows): Row[] => {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      packing.restore?.(row, count);
      for (let j = 0; j < inner.length; j++) row[count + j] = inner[j]!(row[count + j] as PackedRows);
      (rows as unknown[])[i] = map(row);
    }
    return rows as unknown[] as Row[];
  };
  const type: PackedType = Object.freeze({ family: 'stored', decodeRows });
  const sqlOf = ({ name }: OutputColumn): string =>
    `${quoteName(dialect, ROWS)}.${quoteName(dialect, sqlName(name))}`;
  const aggregate = customExpression('combine', [], type, () =>
    packing.aggregate(
      values.map((column) => ({ sql: sqlOf(column), type: column.type })),
      nested.map(sqlOf),
    ),
  );
  return {
    type,
    // The aggregate keeps the order of a subquery only if that is its only source.
    over: (query) =>
      selectNode(subqueryNode(query, ROWS), { columns: [selectionNode('rows', toNode(aggregate))] }),
    unpack: (text) => (text === '' ? [] : decodeRows(packing.parse(text))),
  };
}
