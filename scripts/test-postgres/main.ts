// Runs the tests that depend on PostgreSQL's version against one major version: pnpm test:postgres 18 [PATH...]
import { runCommand, runVitest } from '../vitest.js';
import { postgresPrograms } from './programs.js';

const PACKAGES = ['adapter-pg', 'schema', 'cli', 'pg-extensions', 'plugin-pg-comment'];
// vitest.config.ts leaves out every `test/postgres-18` folder for an older server.
const PATHS = [...PACKAGES.map((name) => `packages/${name}/`), 'test/postgres-18/'];

function run([version = '', ...paths]: readonly string[]): number {
  if (!/^[1-9]\d$/.test(version)) throw new Error('Give a major version, as in: pnpm test:postgres 18');
  const folder = postgresPrograms(Number(version));
  console.log(`PostgreSQL ${version} is in ${folder}`);
  const env = { RELSET_POSTGRES_VERSION: version, RELSET_POSTGRES_BIN: folder };
  return runVitest(paths.length > 0 ? paths : PATHS, env);
}

runCommand(run);
