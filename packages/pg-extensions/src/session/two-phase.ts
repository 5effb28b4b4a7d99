import type { Database, TransactionOptions } from '@relset/dataset';
import { transactionOn } from '@relset/dataset/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { ask, type Methods } from '../ask.js';
import { textLiteral } from '../sql-text.js';

/** A transaction that waits to be committed or rolled back. */
export interface PreparedTransaction {
  readonly id: string;
  readonly preparedAt: Date;
  readonly owner: string;
}

/** Two-phase commit. The server needs `max_prepared_transactions` above 0. */
export interface TwoPhaseMethods {
  /** As `transaction`, but it ends prepared under an id. `afterCommit` and `afterRollback` throw inside it. */
  prepareTransaction<T>(id: string, work: () => T, options?: TransactionOptions): Promise<Awaited<T>>;
  /** Those of this database, the oldest first. */
  preparedTransactions(): Promise<PreparedTransaction[]>;
  commitPrepared(id: string): Promise<void>;
  rollbackPrepared(id: string): Promise<void>;
}

const MAX_ID_BYTES = 199;

export const twoPhaseMethods: Methods<TwoPhaseMethods> = {
  async prepareTransaction<T>(id: string, work: () => T, options?: TransactionOptions): Promise<Awaited<T>> {
    checkOptions('prepareTransaction()', options, ['isolation', 'readOnly', 'retry']);
    return await transactionOn(this, work, { ...options, end: `prepare transaction ${idSql(id)}` });
  },
  preparedTransactions() {
    return ask<PreparedTransaction>(
      this,
      sql`select gid as id, prepared as "preparedAt", owner::text from pg_catalog.pg_prepared_xacts
        where database = pg_catalog.current_database() order by prepared, gid`,
    );
  },
  commitPrepared(id) {
    return finish(this, 'commit', id);
  },
  rollbackPrepared(id) {
    return finish(this, 'rollback', id);
  },
};

async function finish(db: Database, verb: 'commit' | 'rollback', id: string): Promise<void> {
  if (db.inTransaction) {
    throw new UsageError(`${verb}Prepared() cannot run inside a transaction. See db.outsideTransaction().`);
  }
  await db.run(`${verb} prepared ${idSql(id)}`);
}

function idSql(id: string): string {
  const literal = textLiteral('The id of a prepared transaction', id);
  if (Buffer.byteLength(id) <= MAX_ID_BYTES) return literal;
  throw new UsageError(`The id of a prepared transaction can have at most ${MAX_ID_BYTES} bytes.`);
}
