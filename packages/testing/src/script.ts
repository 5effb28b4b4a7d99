import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chosenAdapter } from './adapters/chosen.js';
import { Scratch } from './servers/scratch.js';
import { waitUntil } from './servers/wait-until.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export interface ScriptOptions {
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
  readonly nodeArgs?: readonly string[];
  /** Milliseconds until the script is killed. */
  readonly timeout?: number;
}

export interface ScriptResult {
  readonly stdout: string;
  readonly stderr: string;
  /** Null if a signal ended the script. */
  readonly code: number | null;
}

export interface RunningScript {
  readonly child: ChildProcessWithoutNullStreams;
  /** The output so far. */
  readonly stdout: string;
  readonly stderr: string;
  readonly exited: Promise<ScriptResult>;
  /** Waits until the standard output matches, and throws if the script ends first. */
  waitFor(pattern: string | RegExp): Promise<void>;
  /** Signals the script, by default with SIGKILL, and waits for its end. */
  kill(signal?: NodeJS.Signals): Promise<ScriptResult>;
}

/** Runs TypeScript source to its end in a child process. Throws if it outlasts the timeout, 25 s by default. */
export async function runScript(source: string, options: ScriptOptions = {}): Promise<ScriptResult> {
  const { timeout = 25_000 } = options;
  const script = spawnScript(source, { ...options, timeout });
  const result = await script.exited;
  if (script.child.killed) {
    throw new Error(
      `The script did not end within ${timeout} ms. It printed:\n${result.stdout}${result.stderr}`,
    );
  }
  return result;
}

/** Starts TypeScript source in a child process, where `@relset/*` resolves to the sources. */
export function spawnScript(source: string, options: ScriptOptions = {}): RunningScript {
  // Inside the repository, so that the script finds the root's dependencies.
  const scratch = new Scratch('script', { parent: join(ROOT, '.tmp') });
  const file = join(scratch.path, 'main.mts');
  writeFileSync(file, chosenAdapter?.rewriteScript?.(source) ?? source);
  const child = spawn(process.execPath, ['--import', 'tsx', ...(options.nodeArgs ?? []), file], {
    cwd: ROOT,
    env: { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.sources.json'), ...options.env },
    timeout: options.timeout,
    killSignal: 'SIGKILL',
  });
  scratch.watch(child);

  let stdout = '';
  let stderr = '';
  let ended = false;
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const exited = once(child, 'close')
    .then(() => ({ stdout, stderr, code: child.exitCode }))
    .finally(() => {
      ended = true;
      return scratch.remove();
    });

  return {
    child,
    exited,
    get stdout(): string {
      return stdout;
    },
    get stderr(): string {
      return stderr;
    },
    async waitFor(pattern) {
      const found = (): boolean =>
        typeof pattern === 'string' ? stdout.includes(pattern) : stdout.search(pattern) >= 0;
      const failure = (): string =>
        `The script never printed ${String(pattern)}. It printed:\n${stdout}${stderr}`;
      await waitUntil(() => ended || found(), failure, 25_000);
      if (!found()) throw new Error(failure());
    },
    kill(signal = 'SIGKILL') {
      child.kill(signal);
      return exited;
    },
  };
}
