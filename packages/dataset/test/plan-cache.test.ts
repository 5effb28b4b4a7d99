import { connect } from '@relset/dataset';
import { withReader } from '@relset/dataset/plugin';
import { placeholder } from '@relset/sql-ast';
import { revise, toCondition } from '@relset/sql-ast/plugin';
import { eachDatabase, runScript } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, music } from './music.js';

eachDatabase('reusing plans', (target) => {
  test('a shape is not compiled again, whether it is prepared or built on each call', async () => {
    await music(target);
    const adapter = target.adapter();
    const { dialect } = adapter;
    let ordered = 0;
    const sortForm = (...given) => (ordered++, dialect.sortForm(...given));
    Object.defineProperty(adapter, 'dialect', { value: { ...dialect, sortForm } });
    await using db = connect(adapter);
    const by = (artistId) => db.from(albums).where({ artistId }).order('id');
    const prepared = by(placeholder('id')).prepare((ds) => ds.pluck('id'));
    async function answers(ids) {
      const all = [];
      for (const id of ids) all.push(await by(id).pluck('id'), await prepared({ id }));
      return all.join(' ');
    }
    // A shape that is not prepared is kept when it comes again.
    expect(await answers([1, null, 1, null])).toBe('1,2 1,2 5 5 1,2 1,2 5 5');
    expect(ordered).toBeGreaterThan(0);
    ordered = 0;
    expect(await answers([2, null, 1])).toBe('3,4 3,4 5 5 1,2 1,2');
    expect(ordered).toBe(0);
  });

  test.each([false, true])('a rewrite is skipped only if it says what it depends on (%s)', async (says) => {
    let [artistId, runs] = [0, 0];
    const db = (await music(target)).use({
      name: 'byArtist',
      setup: () => ({
        rewrite: (query, next) => (runs++, next(revise(query, { pinned: [toCondition({ artistId })] }))),
        rewriteDependsOn: says ? () => [artistId] : undefined,
      }),
    });
    const answers = [];
    for (const id of [1, 2, 3, 4])
      for (artistId of [1, 2]) answers.push(await db.from(albums).where({ id }).count());
    expect(answers).toEqual([1, 0, 1, 0, 0, 1, 0, 1]);
    expect(runs).toBe(says ? 3 : 8);
  });

  test('a reused step still has its rows wait', async () => {
    const db = await music(target);
    let waited = 0;
    const waitFor = { then: (resolve) => resolve(waited++) };
    const read = Object.assign((query) => ({ query, waitFor }), { dependsOn() {} });
    for (const id of [1, 2, 3]) await withReader(db.from(albums).where({ id }), Symbol(), read).all();
    expect(waited).toBe(3);
  });

  test.each([false, true])('a reader is skipped only if it says what it depends on (%s)', async (says) => {
    const db = await music(target);
    let [sold, runs] = [0, 0];
    const read = (query) => (runs++, { query: revise(query, { pinned: [toCondition({ sold })] }) });
    if (says) read.dependsOn = (_, on) => on.value(sold);
    const answers = [];
    for (const artistId of [1, 2]) {
      for (sold of [30, 5])
        answers.push((await withReader(db.from(albums).where({ artistId }), Symbol(), read).first())?.id);
    }
    expect(answers).toEqual([2, undefined, 3, 4]);
    // A shape is kept when it comes a second time.
    expect(runs).toBe(says ? 3 : 4);
  });
});

test('ever new shapes and long values leave the heap flat', async () => {
  const { stdout, stderr } = await runScript(
    `import { sqlite } from '@relset/adapter-sqlite';
    import { connect } from '@relset/dataset';
    import { t, table } from '@relset/sql-ast';
    const notes = connect(sqlite()).from(table('notes', { id: t.id(), text: t.text() }));
    let n = 0;
    function heapAfter(count) {
      for (const end = n + count; n < end; n++) {
        const text = n % 100 === 0 ? String(n).repeat(5000) : 'a';
        const query = notes.where({ text }).select({ ['c' + n]: 'id' });
        for (let times = n % 10 === 0 ? 3 : 1; times > 0; times--) query.toSql();
      }
      gc();
      return process.memoryUsage().heapUsed;
    }
    const full = heapAfter(15_000);
    console.log(heapAfter(45_000) - full);`,
    { nodeArgs: ['--expose-gc'], timeout: 60_000 },
  );
  expect(stderr).toBe('');
  expect(Math.abs(JSON.parse(stdout))).toBeLessThan(3 * 2 ** 20);
}, 60_000);
