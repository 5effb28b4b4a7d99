import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** These tests also run on Deno, by hand. */
export const assumeNoNul = 'deno' in process.versions;

/** The path of a file that is not there yet, in a folder that goes after the test. */
export function newPath() {
  const folder = mkdtempSync(join(tmpdir(), 'relset-node-sqlite-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'test.db');
}
