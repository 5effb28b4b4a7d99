import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConnectionError } from '@relset/dataset';

/** PGlite has no lock of its own, and two processes on one folder would corrupt it. */
export const LOCK_FILE = 'relset.lock';

/** The milliseconds by which the threads of one process may disagree on when it started. */
const DRIFT = 1000;
const STARTED = Math.round(Date.now() - process.uptime() * 1000);

/** Claims a folder for this thread, or throws. The claim of a process that has ended is taken over. */
export function lockFolder(folder: string): void {
  const file = join(folder, LOCK_FILE);
  try {
    return writeFileSync(file, `${process.pid} ${STARTED}\n`, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  const [pid = 0, started = 0] = readFileSync(file, 'utf8').split(' ').map(Number);
  if (!hasEnded(pid, started)) {
    throw new ConnectionError(
      `The process ${pid} has ${folder} open, and PGlite cannot share a folder between processes or threads. ` +
        `Close it there first. If that process is something else by now, delete ${file}.`,
    );
  }
  unlockFolder(folder);
  lockFolder(folder);
}

export function unlockFolder(folder: string): void {
  rmSync(join(folder, LOCK_FILE), { force: true });
}

function hasEnded(pid: number, started: number): boolean {
  // In a container, each run has the same id.
  if (pid === process.pid) return Math.abs(started - STARTED) > DRIFT;
  try {
    // Signal 0 only asks whether the process is there. A file without an id is still being written.
    if (pid > 0) process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
