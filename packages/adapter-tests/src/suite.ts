import { describe } from 'vitest';
import { connectionTests } from './connections.js';
import { cursorTests } from './cursors.js';
import { errorTests } from './errors.js';
import { fidelityTests } from './fidelity.js';
import { declarer } from './harness.js';
import { type AdapterTestOptions, checkTestOptions } from './options.js';
import { shapeTests } from './shapes.js';
import { statementTests } from './statements.js';
import { valueTests } from './values.js';

/**
 * Declares the tests that every adapter must pass. Call it in a test file of Vitest.
 *
 * @example
 * adapterTests({
 *   createDatabase() {
 *     const folder = mkdtempSync(join(tmpdir(), 'test-'));
 *     return { adapter: () => myAdapter(folder), remove: () => rmSync(folder, { recursive: true }) };
 *   },
 *   echoingSql: 'select cast(? as integer)',
 *   skip: { cancelling: 'The driver cannot interrupt a statement.' },
 * });
 */
export function adapterTests(options: AdapterTestOptions): void {
  checkTestOptions(options);
  const test = declarer(options);
  // The tests change the process's time zone, and may all be given the same database.
  describe('the adapter contract', { concurrent: false }, () => {
    describe('statements', () => statementTests(test));
    describe('shapes of rows', () => shapeTests(test));
    describe('connections', () => connectionTests(test));
    describe('cursors', () => cursorTests(test));
    describe('errors', () => errorTests(test, options.echoingSql));
    describe('values', () => valueTests(test));
    describe('type fidelity', () => fidelityTests(test));
  });
}
