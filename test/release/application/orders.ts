import type { Database, Page } from '@relset/dataset';
import { alias, count, fn, lte, min } from '@relset/sql-ast';
import { samples } from './tables.js';

export interface Order {
  readonly dataset: {
    page(options: { size: number; after?: string | null }): Promise<Page<{ id: number | null }>>;
  };
  /** The ids of all its rows, in order. */
  readonly ids: readonly number[];
}

const SORTABLE = [
  'integer',
  'wideInteger',
  'bigint',
  'real',
  'decimal',
  'wideDecimal',
  'freeDecimal',
  'text',
  'shortText',
  'uuid',
  'enum',
  'boolean',
  'date',
  'time',
  'timestamp',
  'zoneless',
  'precise',
  'preciseZoneless',
  'bytes',
  'custom',
] as const;

/** The orders that have stored cursors, by their names in `cursors.json`. */
export function orders(db: Database): Record<string, Order> {
  const portable = db.from(samples).where({ id: lte(6) });
  const rows = portable.select('id');
  const twin = alias(samples, 'twin');
  const nullsLast = db.dialect === 'postgres';

  return {
    ...Object.fromEntries(
      SORTABLE.map((column) => [
        column,
        { dataset: rows.order(samples[column].asc({ nulls: 'last' })), ids: [2, 5, 1, 3, 4, 6] },
      ]),
    ),
    'the primary key': { dataset: rows.order('id'), ids: [1, 2, 3, 4, 5, 6] },
    "the database's place for nulls": {
      dataset: rows.order('timestamp'),
      ids: nullsLast ? [2, 5, 1, 3, 4, 6] : [4, 6, 2, 5, 1, 3],
    },
    'descending, nulls first': {
      dataset: rows.order(samples.decimal.desc({ nulls: 'first' }), 'id'),
      ids: [4, 6, 3, 1, 5, 2],
    },
    'descending, with ties': {
      dataset: rows.order(samples.boolean.desc({ nulls: 'last' })),
      ids: [1, 3, 2, 5, 4, 6],
    },
    'mixed directions': {
      dataset: rows.order(samples.boolean.desc({ nulls: 'last' }), samples.date.asc(), samples.id.desc()),
      ids: [1, 3, 2, 5, 6, 4],
    },
    reversed: {
      dataset: rows.order(samples.bigint.asc({ nulls: 'last' }), 'id').reverse(),
      ids: [6, 4, 3, 1, 5, 2],
    },
    'a function': {
      dataset: rows.order(fn('length', samples.shortText).asc({ nulls: 'first' })),
      ids: [4, 6, 2, 1, 5, 3],
    },
    arithmetic: { dataset: rows.order(samples.id.mod(3).plus(1)), ids: [3, 6, 1, 4, 2, 5] },
    'a joined column': {
      dataset: rows.join(twin, { id: samples.id }).order(twin.precise.asc({ nulls: 'last' }), samples.id),
      ids: [2, 5, 1, 3, 4, 6],
    },
    groups: {
      dataset: portable
        .group('enum')
        .select({ id: min(samples.id) })
        .order(count().desc(), samples.enum),
      ids: [4, 2, 5, 1, 3],
    },
  };
}
