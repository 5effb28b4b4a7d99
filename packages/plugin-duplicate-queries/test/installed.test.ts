import { runScript } from '@relset/testing';
import { expect, test } from 'vitest';

test("frames of an installed Relset and of other libraries are not the user's place", async () => {
  const { stdout, stderr } = await runScript(`
    import { runInThisContext } from 'node:vm';
    import { sqlite } from '@relset/adapter-sqlite';
    import { connect } from '@relset/dataset';
    import { duplicateQueries } from '@relset/plugin-duplicate-queries';

    const db = connect(sqlite()).use(duplicateQueries());
    const twice = 'async (query) => { await query.call(null, "select 1"); await query.call(null, "select 1"); }';
    for (const name of ['.pnpm/x/node_modules/@relset/model/dist/a.js', 'lodash/a.js']) {
      const library = runInThisContext(twice, { filename: '/app/node_modules/' + name });
      const handler = ([found]) => console.log(found.count, found.stack.join().includes(name));
      await db.detectDuplicateQueries(async () => await library((text) => db.run(text)), { handler });
    }
    await db.close();
  `);
  expect([stdout, stderr]).toEqual(['2 false\n2 true\n', '']);
});
