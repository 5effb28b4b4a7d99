// Packs the built packages, inspects the tarballs, and installs and runs them as users do.
// The arguments name the checks to run. Without any, all run.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@relset/testing/servers';
import { inParallel } from '../in-parallel.js';
import { conformance, mysqlAlone, READMES } from './adapters.js';
import { checkTypesResolve, contentProblems } from './contents.js';
import { fromGit } from './from-git.js';
import { everything, leanOnOldestNode, newestNode, type Setting } from './scenarios.js';
import { packAll } from './tarballs.js';

// The slowest comes first.
const CHECKS = new Map<string, (setting: Setting) => Promise<void>>([
  ['git', fromGit],
  ['contents', contents],
  ['typescript', everything],
  ['node-24', newestNode],
  ['lean', leanOnOldestNode],
  ['conformance', conformance],
  ['mysql-alone', mysqlAlone],
  ...READMES,
]);

async function contents({ tarballs }: Setting): Promise<void> {
  const problems: string[] = [];
  for (const tarball of tarballs) {
    problems.push(...(await contentProblems(tarball)).map((problem) => `${tarball.name}: ${problem}`));
    await checkTypesResolve(tarball).catch((error: Error) => problems.push(error.message));
  }
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

async function check(name: string, setting: Setting): Promise<void> {
  const start = performance.now();
  try {
    await CHECKS.get(name)!(setting);
    console.log(`ok ${name} (${Math.round((performance.now() - start) / 1000)} s)`);
  } catch (error) {
    console.error(`FAILED ${name}\n${(error as Error).message}\n`);
    process.exitCode = 1;
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : [...CHECKS.keys()];
const unknown = names.find((name) => !CHECKS.has(name));
if (unknown !== undefined) {
  console.error(`There is no check "${unknown}". The checks are: ${[...CHECKS.keys()].join(', ')}.`);
  process.exit(2);
}

const postgres = await startPostgres();
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'relset-packages-')));
try {
  const tarballs = await packAll(join(scratch, 'tarballs'));
  await inParallel(new Set(names), (name) =>
    check(name, { folder: join(scratch, name), tarballs, postgres }),
  );
} finally {
  await postgres.stop();
  if (process.exitCode) console.error(`The projects are kept in ${scratch}.`);
  else rmSync(scratch, { recursive: true, force: true });
}
