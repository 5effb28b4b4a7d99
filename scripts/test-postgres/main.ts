// Runs the tests that depend on PostgreSQL's version against one major version: pnpm test:postgres 18 [PATH...]
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../workspace.js';
import { postgresPrograms } from './programs.js';

const PACKAGES = ['adapter-pg', 'schema', 'cli', 'pg-extensions', 'plugin-pg-comment'];
// vitest.config.ts leaves out every `test/postgres-18` folder for an older server.
const PATHS = [...PACKAGES.map((name) => `packages/${name}/`), 'test/postgres-18/'];

function run([version = '', ...paths]: readonly string[]): number {
  if (!/^[1-9]\d$/.test(version)) throw new Error('Give a major version, as in: pnpm test:postgres 18');
  const folder = postgresPrograms(Number(version));
  console.log(`PostgreSQL ${version} is in ${folder}`);
  const vitest = join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
  const { status } = spawnSync(process.execPath, [vitest, 'run', ...(paths.length > 0 ? paths : PATHS)], {
    cwd: ROOT,
    env: { ...process.env, RELSET_POSTGRES_VERSION: version, RELSET_POSTGRES_BIN: folder },
    stdio: 'inherit',
  });
  return status ?? 1;
}

try {
  process.exitCode = run(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
