import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';

eachDatabase('a target', (target) => {
  test.each([1, 2])('starts test %i with no tables and no log', async () => {
    expect(target.log).toEqual([]);
    const seen: unknown[] = [];
    await target.connect({ log: (event) => void seen.push(event) }).run('create table a (x int)');
    expect(seen).not.toEqual([]);
    expect(target.log).toEqual(seen);
  });

  test("takes a test's own SQL in its form, with text that is exact and foreign keys that hold", async () => {
    const db = target.connect();
    const run = (text: string) => db.run(portableSql(target, text));
    await run('create table a (id integer primary key, "someText" text unique, price numeric(6, 2))');
    await run('create table b (a integer references a on delete cascade, at timestamptz)');
    await run(`insert into a values (1, '"x"', 1), (2, '"X"', 2)`);
    await expect(run('insert into b (a) values (3)')).rejects.toThrow(/foreign key/i);
    expect(await run(`delete from a where "someText" = '"x"'`)).toBe(1);
  });

  test('gives another database, apart from its own', async () => {
    const other = await target.another();
    await target.connect().run('create table a (x int)');
    await expect(other.connect().run('select x from a')).rejects.toThrow();
  });
});
