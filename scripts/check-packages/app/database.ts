import { connect } from '@relset/dataset';
import { schema } from '@relset/schema';
import { adapter } from '#adapter';

export const db = connect(adapter).use(schema());

/** The checker looks for the last line, since a job that awaits for ever would also exit with 0. */
export function job(work: () => Promise<void>): void {
  void work()
    .finally(() => db.close())
    .then(() => console.log(`Done on ${db.dialect}.`));
}
