import type { Adapter, Row } from '@relset/dataset/adapter';
import {
  customExpression,
  type ExpressionNode,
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
  /** The query of one value that packs a query's rows. The value may be NULL where there are none. */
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
  const packedBy = (method: 'aggregate' | 'single'): ExpressionNode =>
    toNode(
      customExpression('combine', [], type, () =>
        packing[method]!(
          values.map((column) => ({ sql: sqlOf(column), type: column.type })),
          // The subquery of a single row is NULL where there is none.
          nested.map((column) => (packing.single ? `coalesce(${sqlOf(column)}, '')` : sqlOf(column))),
        ),
      ),
    );
  return {
    type,
    over(query) {
      const isSingle = packing.single && query.limit?.kind === 'value' && query.limit.value === 1;
      const columns = [selectionNode('rows', packedBy(isSingle ? 'single' : 'aggregate'))];
      // The aggregate keeps the order of a subquery only if that is its only source.
      return selectNode(subqueryNode(packing.keepingOrder?.(query) ?? query, ROWS), { columns });
    },
    unpack: (text) => (text === '' ? [] : decodeRows(packing.parse(text))),
  };
}
