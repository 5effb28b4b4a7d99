import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

eachDatabase('a target', (target) => {
  test.each([1, 2])('starts test %i with no tables and no log', async () => {
    expect(target.log).toEqual([]);
    const seen: unknown[] = [];
    await target.connect({ log: (event) => void seen.push(event) }).run('create table a (x int)');
    expect(seen).not.toEqual([]);
    expect(target.log).toEqual(seen);
  });

  test('gives another database, apart from its own', async () => {
    const other = await target.another();
    await target.connect().run('create table a (x int)');
    await expect(other.connect().run('select x from a')).rejects.toThrow();
  });
});
