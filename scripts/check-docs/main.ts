// Type-checks and runs the ```ts blocks of the given pages, or of all pages.
//
// The blocks of a page are joined into one module. `EXPR; // => VALUE` is asserted deep-equal. A block marked
// `no-run` is only type-checked, and one marked `file=NAME.ts` is a file of its own in the working folder.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inParallel } from '../in-parallel.js';
import { ROOT } from '../workspace.js';
import { allPages, writeModules } from './files.js';
import { type Page, parsePage, type Problem } from './page.js';
import { runPage } from './run-page.js';
import { Servers } from './servers.js';
import { typeCheck } from './type-check.js';

const TSCONFIG = join(ROOT, 'tsconfig.sources.json');

async function check(pages: readonly Page[], scratch: string): Promise<Problem[]> {
  const folders = writeModules(pages, scratch);
  const problems = [...pages.flatMap((page) => page.problems), ...typeCheck(folders, TSCONFIG)];
  const servers = new Servers();
  try {
    await inParallel(folders, async ([page, folder]) => {
      problems.push(...(await runPage(page, folder, TSCONFIG, servers)));
    });
  } finally {
    await servers.stop();
  }
  return problems;
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : allPages();
const missing = paths.find((path) => !existsSync(path));
if (missing !== undefined) {
  console.error(`There is no page ${missing}. Usage: tsx scripts/check-docs/main.ts [PAGE.md ...]`);
  process.exit(2);
}
const pages = paths.map((path) => parsePage(path, readFileSync(path, 'utf8')));

// Inside the repository, so that a page finds the root's dependencies.
mkdirSync(join(ROOT, '.tmp'), { recursive: true });
const scratch = mkdtempSync(join(ROOT, '.tmp', 'docs-'));
try {
  const problems = await check(pages, scratch);
  problems.sort((a, b) => a.page.localeCompare(b.page) || a.line - b.line);
  for (const { page, line, message } of problems)
    console.error(`${page}:${line}: ${message.replaceAll('\n', '\n    ')}`);
  console.log(`Checked ${pages.length} page(s): ${problems.length} problem(s).`);
  process.exitCode = problems.length > 0 ? 1 : 0;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
