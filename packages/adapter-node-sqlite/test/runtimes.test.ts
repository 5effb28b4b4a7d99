import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, test, vi } from 'vitest';
import { nodeProgram } from '../../../scripts/node-program.js';
import { ROOT } from '../../../scripts/workspace.js';

afterEach(() => vi.restoreAllMocks());

test('the tests in node-24/ pass on Node.js 24', { timeout: 240_000 }, async () => {
  const config = fileURLToPath(new URL('node-24/vitest.config.ts', import.meta.url));
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--config', config];
  const failure = await new Promise((resolve) =>
    execFile(nodeProgram(24), args, { cwd: ROOT }, (error, stdout, stderr) =>
      resolve(error && stdout + stderr),
    ),
  );
  expect(failure).toBeNull();
});

/** As much of an earlier node:sqlite as the adapter tries. */
function earlier(database, statement) {
  return {
    DatabaseSync: function () {
      return { function() {}, prepare: () => ({ iterate() {}, ...statement }), close() {}, ...database };
    },
  };
}

test.each([
  ['It has no node:sqlite', undefined],
  ['lacks isTransaction, columns, setReturnArrays', earlier()],
  [
    'cuts text at a NUL',
    earlier({ isTransaction: false }, { columns() {}, setReturnArrays() {}, all: () => [['a']] }),
  ],
])('a runtime is refused with the version that is needed: %s', async (reason, module) => {
  vi.resetModules();
  const { nodeSqlite } = await import('@relset/adapter-node-sqlite');
  vi.spyOn(process, 'getBuiltinModule').mockReturnValue(module);
  expect(() => nodeSqlite()).toThrow(`${reason}. Use Node.js 24.16 or later`);
});
