// Compares api/ with the public surface of the built packages. With --write, it rewrites api/ instead.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { publishedPackages, ROOT } from '../workspace.js';
import { extractReports } from './extract.js';

const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values;
const recorded = join(ROOT, 'api');
const scratch = mkdtempSync(join(tmpdir(), 'relset-api-'));
try {
  const reports = await extractReports(publishedPackages(), scratch);
  const built = join(scratch, 'built');
  mkdirSync(built);
  for (const [name, text] of reports) writeFileSync(join(built, name), text);

  if (write) {
    rmSync(recorded, { recursive: true, force: true });
    cpSync(built, recorded, { recursive: true });
    console.log(`Wrote the reports of ${reports.size} entry points to api/.`);
  } else if (differ(recorded, built)) {
    console.error(
      'The public surface differs from api/. If that is meant, run `pnpm run api` and commit api/.',
    );
    process.exitCode = 1;
  } else {
    console.log(`The ${reports.size} entry points match api/.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

/** Also prints the difference. */
function differ(before: string, after: string): boolean {
  const args = ['--no-pager', 'diff', '--no-index', '--exit-code', '--', before, after];
  return spawnSync('git', args, { stdio: 'inherit' }).status !== 0;
}
