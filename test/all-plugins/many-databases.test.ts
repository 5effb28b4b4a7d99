import { AsyncLocalStorage } from 'node:async_hooks';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { sqliteTarget } from '@relset/testing';
import { expect, onTestFinished, test, vi } from 'vitest';

const target = sqliteTarget();

// Node.js visits every storage that has ever run for each promise of the process.
test('one more database brings no AsyncLocalStorage of its own', async () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  const storagesAfterOneMore = async () => {
    const db = target.connect().use(duplicateQueries());
    await db.detectDuplicateQueries(() => db.transaction(() => db.run('select 1')));
    return new Set(run.mock.contexts).size;
  };
  const first = await storagesAfterOneMore();
  expect(first).toBeGreaterThan(0);
  expect(await storagesAfterOneMore()).toBe(first);
});
