import type { CreateTableOptions, Relation } from '@relset/schema';
import { createTableOperation, type Operation, relationOf } from '@relset/schema/plugin';
import { type ColumnList, UsageError } from '@relset/sql-ast';
import {
  checkCount,
  checkOptions,
  definitionSql,
  isPlainObject,
  postgresDialect,
  type TableNode,
  toColumn,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import type { Methods } from '../ask.js';
import { quoteObject, valueSql, words } from '../sql-text.js';
import { ddl, statement, surrounded } from './statement.js';

/** How a table's rows are divided: by which method, and by which columns or expressions. */
export type PartitionKey =
  { readonly range: ColumnList } | { readonly list: ColumnList } | { readonly hash: ColumnList };

/** The rows that a partition holds. `to` is exclusive, null is an open end, and a key of several columns takes lists. */
export type PartitionBounds =
  | { readonly from: unknown; readonly to: unknown }
  | { readonly values: readonly unknown[] }
  | { readonly modulus: number; readonly remainder: number }
  | 'default';

/** The options of `createPartition`. */
export interface PartitionOptions extends Pick<CreateTableOptions, 'ifNotExists' | 'unlogged' | 'comment'> {
  /** Divides the partition in its turn. */
  readonly partitionBy?: PartitionKey | undefined;
}

/** Partitioned tables. `dropTable` drops them and their partitions. */
export interface PartitionMethods {
  /** @example db.createPartitionedTable(events, { range: ['day'] }) // ... partition by range ("day") */
  createPartitionedTable(
    table: Relation,
    key: PartitionKey,
    options?: Pick<CreateTableOptions, 'ifNotExists' | 'comment'>,
  ): Promise<void>;
  /** @example db.createPartition(events, 'events_2031', { from: '2031-01-01', to: '2032-01-01' }) */
  createPartition(
    parent: Relation,
    partition: Relation,
    bounds: PartitionBounds,
    options?: PartitionOptions,
  ): Promise<void>;
  attachPartition(parent: Relation, partition: Relation, bounds: PartitionBounds): Promise<void>;
  /** With `concurrently`, it cannot run in a transaction. */
  detachPartition(
    parent: Relation,
    partition: Relation,
    options?: { readonly concurrently?: boolean | undefined },
  ): Promise<void>;
}

export const partitionMethods: Methods<PartitionMethods> = {
  createPartitionedTable: ddl((table, key, options) => {
    checkOptions('createPartitionedTable()', options, ['ifNotExists', 'comment']);
    return createTableOperation(table, options, {
      suffix: keySql(relationOf('createPartitionedTable', table), key),
    });
  }),
  createPartition: ddl((parent, partition, bounds, options = {}) => {
    checkOptions('createPartition()', options, ['ifNotExists', 'unlogged', 'comment', 'partitionBy']);
    const { partitionBy, ...rest } = options;
    const table = relationOf('createPartition', parent);
    return createTableOperation(partition, rest, {
      columns: `partition of ${quoteObject(table)}`,
      suffix: words(boundsSql(bounds), partitionBy && keySql(table, partitionBy)),
    });
  }),
  attachPartition: ddl((parent, partition, bounds) => {
    const text = `${alteration('attach', parent, partition)} ${boundsSql(bounds)}`;
    return statement('attachPartition', text, [detachPartition(parent, partition)]);
  }),
  detachPartition: ddl(detachPartition),
};

function detachPartition(
  parent: Relation,
  partition: Relation,
  options?: { concurrently?: boolean | undefined },
): Operation {
  checkOptions('detachPartition()', options, ['concurrently']);
  const text = alteration('detach', parent, partition);
  if (!options?.concurrently) return statement('detachPartition', text);
  return surrounded(statement('detachPartition', `${text} concurrently`), (db, work) => {
    if (!db.inTransaction) return work();
    throw new UsageError('A partition cannot be detached concurrently inside a transaction.');
  });
}

function alteration(verb: string, parent: Relation, partition: Relation): string {
  const [table, part] = [parent, partition].map((each) => quoteObject(relationOf(`${verb}Partition`, each)));
  return `alter table ${table} ${verb} partition ${part}`;
}

function keySql(table: TableNode, key: PartitionKey): string {
  checkOptions('A partition key', key ?? null, ['range', 'list', 'hash']);
  const [entry, other] = Object.entries<ColumnList>(key);
  if (!entry || other)
    throw new UsageError("A partition key is one of range, list and hash, as in { range: ['day'] }.");
  const terms = checkList('A partition key', entry[1], 1).map(
    (term) => `(${definitionSql(toColumn(term), postgresDialect, table)})`,
  );
  return `partition by ${entry[0]} (${terms.join(', ')})`;
}

function boundsSql(bounds: PartitionBounds): string {
  if (bounds === 'default') return bounds;
  const given: Record<string, unknown> = isPlainObject(bounds) ? bounds : {};
  switch (Object.keys(given).sort().join()) {
    case 'from,to':
      return `for values from (${endSql(given.from, 'minvalue')}) to (${endSql(given.to, 'maxvalue')})`;
    case 'values':
      return `for values in (${checkList('The values', given.values as unknown[], 1)
        .map(valueSql)
        .join(', ')})`;
    case 'modulus,remainder':
      return `for values with (modulus ${checkCount('The modulus', given.modulus, 1)}, remainder ${checkCount('The remainder', given.remainder)})`;
    default:
      throw new UsageError(
        "A partition's bounds are { from, to }, { values }, { modulus, remainder } or 'default'.",
      );
  }
}

function endSql(end: unknown, open: string): string {
  return (Array.isArray(end) ? end : [end])
    .map((value) => (value === null ? open : valueSql(value)))
    .join(', ');
}
