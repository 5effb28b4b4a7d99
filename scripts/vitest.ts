import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './workspace.js';

/** Runs vitest with further environment variables, and gives its exit status. */
export function runVitest(args: readonly string[], env: NodeJS.ProcessEnv, node = process.execPath): number {
  const vitest = join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
  const { error, status } = spawnSync(node, [vitest, 'run', ...args], {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: 'inherit',
  });
  if (error) throw error;
  return status ?? 1;
}

/** Runs a command's function on its arguments. It ends with the status that this gives, or prints why it failed. */
export function runCommand(run: (args: readonly string[]) => number): void {
  try {
    process.exitCode = run(process.argv.slice(2));
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
