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

/** As much of an earlier node:sqlite as the adapter tries. Each statement gives the one `value`. */
function giving(value) {
  const statement = { iterate() {}, columns() {}, setReturnArrays() {}, all: () => [[value]] };
  return moduleOf({ isTransaction: false, exec() {}, prepare: () => statement });
}

function moduleOf(database) {
  return {
    DatabaseSync: function () {
      return { function() {}, close() {}, ...database };
    },
  };
}

async function nodeSqliteOn(module) {
  vi.resetModules();
  const { nodeSqlite } = await import('@relset/adapter-node-sqlite');
  vi.spyOn(process, 'getBuiltinModule').mockReturnValue(module);
  return nodeSqlite;
}

test.each([
  ['It has no node:sqlite', undefined],
  ['lacks isTransaction, columns, setReturnArrays', moduleOf({ prepare: () => ({ iterate() {} }) })],
  ['stores empty bytes as NULL', giving('null')],
])('a runtime is refused with the version that is needed: %s', async (reason, module) => {
  const nodeSqlite = await nodeSqliteOn(module);
  expect(() => nodeSqlite(undefined, { assumeNoNul: true })).toThrow(`${reason}. Use Node.js 24.16 or later`);
});

test('a runtime that cuts text is refused without assumeNoNul', async () => {
  const nodeSqlite = await nodeSqliteOn(giving('blob'));
  expect(() => nodeSqlite()).toThrow(/cuts text at a NUL.*24\.16.*assumeNoNul/);
  expect(nodeSqlite(undefined, { assumeNoNul: true }).dialect.name).toBe('sqlite');
});
