import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { supports } from '@relset/sql-ast/plugin';

/** Runs set-up that has DDL: in one transaction, which is quicker, where the database allows that. */
export async function inOneGo(db: Database, work: () => Promise<unknown>): Promise<void> {
  await (supports(dialectOf(db), 'transactional DDL') ? db.transaction(work) : work());
}
