import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Scratch } from './scratch.js';

/** A process in a scratch folder, run as the folder's owner. It does not keep this process alive. */
export class Program {
  readonly #child: ChildProcess;
  readonly #log: string;
  readonly #exited: Promise<number | null>;
  #spawnError: Error | undefined;

  constructor(scratch: Scratch, command: string, args: readonly string[]) {
    this.#log = join(scratch.path, 'output.log');
    const output = openSync(this.#log, 'w');
    this.#child = spawn(command, args, {
      ...scratch.owner,
      cwd: scratch.path,
      detached: true,
      // The developer's PG* variables must not reach the server, and its log is read in English.
      env: { PATH: process.env.PATH, LC_ALL: 'C' },
      stdio: ['ignore', output, output],
    });
    closeSync(output);
    this.#exited = new Promise((resolve) => {
      this.#child.once('exit', resolve).once('error', (error) => {
        this.#spawnError = error;
        resolve(null);
      });
    });
    this.#child.unref();
    scratch.watch(this.#child);
  }

  get running(): boolean {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  get output(): string {
    return this.#spawnError?.message ?? readFileSync(this.#log, 'utf8');
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.kill(signal);
  }

  /** Waits for the exit code. */
  exit(): Promise<number | null> {
    this.#child.ref();
    return this.#exited;
  }
}

/** Runs a set-up command to its end, and throws with its output if it fails. */
export async function runProgram(scratch: Scratch, command: string, args: readonly string[]): Promise<void> {
  const program = new Program(scratch, command, args);
  if ((await program.exit()) !== 0) throw new Error(`${command} failed:\n${program.output}`);
}
