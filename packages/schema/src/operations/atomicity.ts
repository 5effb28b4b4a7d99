import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { supports } from '@relset/sql-ast/plugin';

export function canUndoDdl(db: Database): boolean {
  return supports(dialectOf(db), 'transactional DDL');
}

/** Runs DDL in a transaction or savepoint, or, where that would undo nothing, just on one connection. */
export function asOneChange(db: Database, work: () => Promise<void>): Promise<void> {
  return canUndoDdl(db) ? db.transaction(work) : db.withConnection(work);
}
