import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { type Duplicate, duplicateQueries } from '@relset/plugin-duplicate-queries';
import { expectTypeOf } from 'vitest';

const db = connect(sqlite()).use(duplicateQueries({ warn: true }));

expectTypeOf(db.detectDuplicateQueries(async () => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(db.detectDuplicateQueries(() => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(db.ignoreDuplicateQueries(() => 1)).toEqualTypeOf<number>();
db.detectDuplicateQueries(() => {}, {
  handler: (found) => expectTypeOf(found).toEqualTypeOf<readonly Duplicate[]>(),
});

// @ts-expect-error There is no such option.
db.detectDuplicateQueries(() => {}, { throws: false });
// @ts-expect-error The plugin is not in use.
connect(sqlite()).detectDuplicateQueries(() => {});
