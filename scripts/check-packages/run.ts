import { execFile } from 'node:child_process';
import { delimiter } from 'node:path';
import { ROOT } from '../workspace.js';

export interface RunOptions {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
}

const TIMEOUT = 10 * 60_000;

/** Gives what a program printed, or throws with it. */
export function run(command: string, args: readonly string[], { cwd, env }: RunOptions): Promise<string> {
  const options = { cwd, env: { ...outsideCheckout(), ...env }, maxBuffer: Infinity, timeout: TIMEOUT };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const end = error.signal ?? error.code;
      reject(new Error(`${[command, ...args].join(' ')} failed (${end}) in ${cwd}:\n${stdout}${stderr}`));
    });
    child.stdin?.end();
  });
}

/** A package script's environment leads back to the checkout's modules, which would hide a missing one. */
function outsideCheckout(): NodeJS.ProcessEnv {
  const leaks =
    /^(NODE_PATH|NODE_OPTIONS|INIT_CWD|GIT_(DIR|INDEX_FILE|WORK_TREE)|npm_config_(local_prefix|verify_deps_before_run))$/;
  const kept = Object.entries(process.env).filter(([name]) => !leaks.test(name));
  return { ...Object.fromEntries(kept), PATH: pathOutsideCheckout() };
}

export function pathOutsideCheckout(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.filter((folder) => !folder.startsWith(ROOT)).join(delimiter);
}
