import { describe } from 'vitest';
import { connectionTests } from './conformance/connections.js';
import { cursorTests } from './conformance/cursors.js';
import { errorTests } from './conformance/errors.js';
import { fidelityTests } from './conformance/fidelity.js';
import { statementTests } from './conformance/statements.js';
import { valueTests } from './conformance/values.js';
import type { Target } from './targets/target.js';

export { tableSql } from './conformance/table-sql.js';

/** Declares the tests that every adapter must pass. */
export function adapterConformance(target: Target): void {
  describe('statements', () => statementTests(target));
  describe('connections', () => connectionTests(target));
  describe('cursors', () => cursorTests(target));
  describe('errors', () => errorTests(target));
  describe('values', () => valueTests(target));
  describe('type fidelity', () => fidelityTests(target));
}
