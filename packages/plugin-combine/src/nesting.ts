import type { AnyDataset } from '@relset/dataset';
import {
  databaseOf,
  placeOf,
  queryOf,
  type Reading,
  readingOf,
  runningLike,
  serverOf,
  withQuery,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  type Dialect,
  type ExpressionNode,
  node,
  type OutputColumn,
  revise,
  type SelectNode,
  toColumn,
  valueNode,
} from '@relset/sql-ast/plugin';
import { columnsOf, type Surroundings } from './column-types.js';
import type { Spec } from './combination.js';
import { correlate } from './correlation.js';
import { type Eventual, once } from './eventual.js';
import { type PackedColumn, packedColumn } from './packing/column.js';
import { asSubquery, columnIn } from './subquery.js';

/** The setting that tells an inner dataset's own combinations what is around them. */
export const SURROUNDINGS = Symbol.for('relset.combine.surroundings');

/** The query in which rows are nested. */
export interface Outer {
  readonly dataset: AnyDataset;
  readonly dialect: Dialect;
  readonly around: Surroundings;
  key(name: string): ExpressionNode;
}

/** One combination of one read. */
export interface Nesting {
  readonly name: string;
  readonly single: boolean;
  readonly column: ExpressionNode;
  readonly packed: PackedColumn;
  readonly reading: Reading;
}

/** Plans the inner dataset's own read, tied to its parent, and makes one column of it. */
export function planNesting(name: string, { dataset, pairs, single }: Spec, outer: Outer): Eventual<Nesting> {
  const { dialect, around } = outer;
  const server = serverOf(outer.dataset);
  if ((serverOf(dataset) ?? server) !== server) {
    throw new UsageError(
      `The dataset of "${name}" chooses its own server. Call server() on the outer dataset.`,
    );
  }
  const { adapter } = placeOf(databaseOf(outer.dataset), server);
  const own = queryOf(dataset);
  const { conditions, subquery } = correlate(
    pairs.map(([parent, child]) => ({
      parent: outer.key(parent),
      child: toColumn(child, (column) => columnIn(own, column)),
    })),
  );
  const query = revise(own, {
    pinned: [...own.pinned, ...conditions],
    limit: single ? atMostOne(own) : undefined,
  });
  const tied = runningLike(withSetting(withQuery(dataset, query), SURROUNDINGS, around), outer.dataset);

  return once(readingOf(tied), (reading: Reading) => {
    const inner = asSubquery(reading.query, dialect, around.ctes);
    return once(columnsOf(inner, outer.dataset, around), (columns: readonly OutputColumn[]): Nesting => {
      const packed = packedColumn(adapter, columns, inner.sqlName);
      const column = node({ kind: 'typed', operand: subquery(inner.query, packed.over), type: packed.type });
      return { name, single, column, packed, reading };
    });
  });
}

/** A limit that is not known yet may be 0, so it stays. */
function atMostOne({ limit }: SelectNode): ExpressionNode {
  return limit && (limit.kind !== 'value' || limit.value === 0) ? limit : valueNode(1);
}
