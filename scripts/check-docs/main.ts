// Type-checks and runs the ```ts blocks of the given pages, or of all pages.
//
// The blocks of a page are joined into one module. `EXPR; // => VALUE` is asserted deep-equal. A block marked
// `no-run` is only type-checked, and one marked `file=NAME.ts` is a file of its own in the working folder.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Page, parsePage, type Problem } from './page.js';
import { runPage } from './run-page.js';
import { Servers } from './servers.js';
import { typeCheck } from './type-check.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSCONFIG = join(ROOT, 'tsconfig.sources.json');
const AT_ONCE = 2;

function allPages(): string[] {
  const list = (folder: string): string[] =>
    existsSync(join(ROOT, folder))
      ? readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name))
      : [];
  return [
    join(ROOT, 'README.md'),
    ...list('docs'),
    ...list('packages').map((folder) => join(folder, 'README.md')),
  ]
    .filter((path) => path.endsWith('.md') && existsSync(path))
    .map((path) => relative('.', path));
}

async function check(pages: readonly Page[], scratch: string): Promise<Problem[]> {
  const folders = new Map(pages.map((page, index) => [page, join(scratch, String(index))]));
  for (const [page, folder] of folders) {
    for (const [name, { checked }] of page.modules) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), checked);
    }
  }
  const problems = [...pages.flatMap((page) => page.problems), ...typeCheck(folders, TSCONFIG)];
  const servers = new Servers();
  const queue = folders.entries();
  const work = async (): Promise<void> => {
    for (const [page, folder] of queue) problems.push(...(await runPage(page, folder, TSCONFIG, servers)));
  };
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, work));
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
