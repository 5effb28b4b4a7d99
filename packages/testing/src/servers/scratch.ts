import { spawn, type ChildProcess, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import type { Account } from './account.js';

// Each line of input names the process now running, or is empty for none. The input ends when its writer
// does, however that happens: unlike an exit handler, this also covers SIGKILL and native crashes.
const JANITOR = `
while read -r line; do pid=$line; done
if [ -n "$pid" ]; then
  kill -s "$2" "$pid"
  kill -s CONT "$pid"
  tries=0
  while kill -0 "$pid" && [ $((tries += 1)) -lt 100 ]; do sleep 0.05; done
  [ $tries -lt 100 ] || kill -s KILL "$pid"
fi
rm -rf "$1"
`;

export interface ScratchOptions {
  readonly parent?: string;
  readonly owner?: Account | undefined;
  /** The signal that ends the process at once. */
  readonly killSignal?: 'KILL' | 'QUIT';
}

/** A temporary folder with one process at a time. Neither outlives `remove()` or this process. */
export class Scratch {
  readonly path: string;
  readonly owner: Account | undefined;
  readonly #janitor: ChildProcessByStdio<Writable, null, null>;
  readonly #removed: Promise<unknown>;

  constructor(name: string, { parent = tmpdir(), owner, killSignal = 'KILL' }: ScratchOptions = {}) {
    mkdirSync(parent, { recursive: true });
    this.path = mkdtempSync(join(parent, `relset-${name}-`));
    this.owner = owner;
    // Detached, so that the Ctrl-C which ends this process spares the janitor.
    this.#janitor = spawn('/bin/sh', ['-c', JANITOR, 'janitor', this.path, killSignal], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.#janitor.unref();
    this.#removed = once(this.#janitor, 'exit');
    this.handOver(this.path);
  }

  /** Gives a file to the folder's owner. */
  handOver(path: string): void {
    if (this.owner) chownSync(path, this.owner.uid, this.owner.gid);
  }

  /** Makes this the process that is ended before the folder goes. */
  watch(child: ChildProcess): void {
    if (!this.#janitor.stdin.writable) {
      child.kill('SIGKILL');
      throw new Error('This server was stopped for good. To start one again, end it with shutdown().');
    }
    this.#janitor.stdin.write(`${child.pid ?? ''}\n`);
    child.once('exit', () => {
      if (this.#janitor.stdin.writable) this.#janitor.stdin.write('\n');
    });
  }

  async remove(): Promise<void> {
    this.#janitor.ref();
    this.#janitor.stdin.end();
    await this.#removed;
  }

  /** Runs set-up work, and removes the folder if that fails. */
  async removeOnFailure<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      await this.remove();
      throw error;
    }
  }
}
