import { col, sql } from '@relset/sql-ast';
import { eachDatabase, runScript } from '@relset/testing';
import { expect, test } from 'vitest';
import { notes, withNotes } from './music.js';

eachDatabase('streams', (target) => {
  const single = target.kind === 'postgres' ? { max: 1 } : {};
  const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

  async function filled() {
    const made = await withNotes(target, {}, single);
    await made.db.from(notes).insertMany(upTo(25).map((id) => ({ id })));
    return { ...made, stream: () => made.db.from(notes).order('id').stream({ batchSize: 5 }) };
  }

  test('give every row, and are logged with their count', async () => {
    const { stream } = await filled();
    const seen = [];
    for await (const { id } of stream()) seen.push(id);
    expect(seen).toEqual(upTo(25));
    expect(target.log.at(-1)).toMatchObject({ text: expect.stringMatching(/from ["`]notes/), rowCount: 25 });
  });

  test('leaving early frees the connection', async () => {
    const { db, stream, ids } = await filled();
    for (let round = 0; round < 3; round++) {
      for await (const { id } of stream()) if (id === 2) break;
      await expect(async () => {
        for await (const { id } of stream()) throw new Error(`row ${id}`);
      }).rejects.toThrow('row 1');
    }
    expect(await db.transaction(ids)).toHaveLength(25);
  });

  test('writes and transactions work inside the loop, which does not see them', async () => {
    const { db, stream, add, ids } = await filled();
    const copy = async (step) => {
      for await (const { id } of stream())
        await (id % 2 ? add(id + step) : db.transaction(() => add(id + step)));
    };
    await copy(25);
    await db.transaction(() => copy(50));
    expect(await ids()).toEqual(upTo(100));
  });

  test('a stream sees its transaction, and ends with it', async () => {
    const { db, stream, add, ids } = await filled();
    const left = await db.transaction(async () => {
      await add(0);
      const rows = stream();
      expect((await rows.next()).value).toEqual({ id: 0 });
      return rows;
    });
    await expect(async () => {
      for await (const row of left) expect(row.id).toBeLessThan(5);
    }).rejects.toThrow(/transaction finished/);
    expect(await ids()).toHaveLength(26);
  });

  test('a failed or aborted stream frees the connection', async () => {
    const { db, ids } = await filled();
    await expect(db.from('notes').where(col('missing').eq(1)).stream().next()).rejects.toThrow(/missing/);
    const controller = new AbortController();
    await expect(async () => {
      for await (const _ of db
        .query(sql`select * from notes`)
        .signal(controller.signal)
        .stream({ batchSize: 2 }))
        controller.abort();
    }).rejects.toMatchObject({ name: 'AbortError' });
    expect(await ids()).toHaveLength(25);
  });

  test('a million rows add less than 70 MB of resident memory', { timeout: 120_000 }, async () => {
    const [module, adapter] = target.kind === 'postgres' ? ['pg', 'postgres'] : [target.kind, target.kind];
    const { stdout, stderr } = await runScript(
      `import { connect } from '@relset/dataset';
      import { sql } from '@relset/sql-ast';
      import { ${adapter} } from '@relset/adapter-${module}';
      const db = connect(${adapter}(${JSON.stringify(target.url)}));
      const numbers = db.query(sql\`with recursive n (i) as (select 1 union all select i + 1 from n where i < 1000000)
        select i, concat('a line of text that is long enough to weigh on the heap if it is kept: ', i) as line from n\`);
      // What the process holds by now is mostly the loader of TypeScript.
      const before = process.memoryUsage.rss();
      let [count, peak] = [0, 0];
      for await (const row of numbers.stream()) {
        if (row.i !== ++count) throw new Error('out of order');
        if (count % 5000 === 0) peak = Math.max(peak, process.memoryUsage.rss());
      }
      await db.close();
      console.log(JSON.stringify({ count, megabytes: (peak - before) / 1e6 }));`,
      { timeout: 110_000 },
    );
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).count).toBe(1_000_000);
    expect(JSON.parse(stdout).megabytes).toBeLessThan(70);
  });
});
