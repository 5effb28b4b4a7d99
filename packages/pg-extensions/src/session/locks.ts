import type { AnyDatabase, Database, RowsDataset } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import { sql } from '@relset/sql-ast';
import type { MethodTable } from '@relset/sql-ast/plugin';

/** A lock that is held or awaited. */
export interface LockRow {
  /** Such as `relation`, `transactionid` or `advisory`. */
  type: string;
  /** Such as `RowExclusiveLock`. */
  mode: string;
  granted: boolean;
  schema: string | null;
  /** The table, index or sequence. */
  relation: string | null;
  /** The server process. It is null for a prepared transaction. */
  pid: number | null;
  /** The processes that an awaited lock waits for. */
  blockedBy: number[];
}

/** The server's locks. */
export interface LockMethods {
  /** The locks in this database, and those of transactions, which belong to none. */
  locks<D extends AnyDatabase>(this: D): RowsDataset<LockRow, D['~dataset'], 'locks'>;
}

export const lockMethods: MethodTable<LockMethods, Database> = {
  locks() {
    const query = sql`select locktype as type, mode, granted, nspname::text as schema, relname::text as relation, pid,
        case when granted then '{}' else pg_catalog.pg_blocking_pids(pid) end as "blockedBy"
      from pg_catalog.pg_locks
      left join pg_catalog.pg_class c on c.oid = relation
      left join pg_catalog.pg_namespace n on n.oid = relnamespace
      where database is null
        or database = (select oid from pg_catalog.pg_database where datname = pg_catalog.current_database())`;
    return this.query(query).fromSelf('locks').server(placeOf(this).server);
  },
};
