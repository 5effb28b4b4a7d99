import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { adapterTests } from '@relset/adapter-tests';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { FAULTS } from './faulty/faults.js';

describe('on a faulty adapter', () => {
  let results;
  const statusesOf = (name, title) =>
    results
      .filter((result) => result.ancestorTitles[0] === name && result.title.includes(title))
      .map(({ status }) => status);

  // Each adapter also runs a test that its fault does not touch, which shows that it is otherwise sound.
  const UNTOUCHED = 'a cursor decodes by the shape';

  beforeAll(async () => {
    const config = fileURLToPath(new URL('faulty/vitest.config.ts', import.meta.url));
    const names = [
      ...FAULTS.map(([name, title]) => `${name}.*${title}`),
      'opts out.*cut at a NUL',
      UNTOUCHED,
    ];
    const args = ['run', '--config', config, '--reporter=json', '-t', names.join('|')];
    const options = { cwd: ROOT, maxBuffer: Infinity };
    const report = await new Promise((resolve) =>
      execFile(process.execPath, ['node_modules/vitest/vitest.mjs', ...args], options, (_, stdout) =>
        resolve(stdout),
      ),
    );
    results = JSON.parse(report).testResults[0].assertionResults;
  }, 180_000);

  test.each(FAULTS)('the suite fails one that %s', (name, title) => {
    expect([statusesOf(name, title), statusesOf(name, UNTOUCHED)]).toEqual([['failed'], ['passed']]);
  });

  test('a tag skips its own tests and no others', () => {
    expect(statusesOf('opts out', 'cut at a NUL')).toEqual(['skipped']);
    expect(statusesOf('opts out', UNTOUCHED)).toEqual(['passed']);
  });
});

test.each([
  [{ skip: { timeout: 'It has no timers.' } }, 'Did you mean "timeouts"?'],
  [{ skip: { timeouts: true } }, 'needs a reason'],
  [{ skip: { timeouts: ' ' } }, 'needs a reason'],
  [{ skip: ['timeouts'] }, 'but got an array'],
  [{ echoingSql: undefined }, '"echoingSql" must be'],
  [{ createDatabase: undefined }, '"createDatabase" must be'],
  [{ skips: {} }, 'Did you mean "skip"?'],
])('the options %j are refused', (options, message) => {
  expect(() => adapterTests({ createDatabase() {}, echoingSql: 'select ?', ...options })).toThrow(message);
});
