import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { assertClaims } from './claims.js';
import { MAIN, type Page, type Problem } from './page.js';
import type { Servers } from './servers.js';

const HOOK = new URL('claim-hook.ts', import.meta.url).href;
const TIMEOUT = 90_000;

/** Runs a page in its folder, in a process of its own. */
export async function runPage(
  page: Page,
  folder: string,
  tsconfig: string,
  servers: Servers,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const report = (line: number, message: string): void =>
    void problems.push({ page: page.path, line, message });
  const unchecked = new Set<number>();
  for (const [name, { runnable }] of page.modules) {
    const { code, claimed, stray } = assertClaims(runnable);
    writeFileSync(join(folder, name), code);
    for (const line of claimed) unchecked.add(line);
    for (const line of stray)
      report(line, 'A claim must follow an expression on its line: EXPR; // => VALUE');
  }

  if (page.modules.get(MAIN)?.runnable.trim()) {
    const code = [...page.modules.values()].map(({ runnable }) => runnable).join('\n');
    const child = spawn(process.execPath, ['--import', 'tsx', '--import', HOOK, MAIN], {
      cwd: folder,
      env: { ...process.env, ...(await servers.environment(code)), TSX_TSCONFIG_PATH: tsconfig },
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      timeout: TIMEOUT,
      killSignal: 'SIGKILL',
    });
    const [errors, claims] = await Promise.all([
      text(child.stderr!),
      text(child.stdio[3] as Readable),
      once(child, 'close'),
    ]);
    for (const outcome of claims.split('\n').filter(Boolean)) {
      const { line, wrong } = JSON.parse(outcome) as { line: number; wrong?: string };
      unchecked.delete(line);
      if (wrong !== undefined) report(line, wrong);
    }
    if (child.exitCode !== 0) {
      let trace = errors.trim();
      for (const name of page.modules.keys()) trace = trace.replaceAll(join(folder, name), page.path);
      const line = Number.parseInt(trace.split(`${page.path}:`)[1] ?? '') || 1;
      const stuck = `The page did not end within ${TIMEOUT / 1000} s. Does it close what it opens?`;
      report(line, child.killed ? stuck : `The page failed.\n${trace}`);
      return problems;
    }
  }
  for (const line of unchecked) report(line, 'This claim was never reached, so nothing checks it.');
  return problems;
}
