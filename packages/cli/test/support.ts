import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { main } from '@relset/cli';
import type { Target } from '@relset/testing';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export function urlOf(target: Target) {
  return target.kind === 'sqlite' ? `sqlite:${target.url}` : target.url;
}

/** A user's project, removed after the test. It lies inside the repository, where `@relset/*` is installed. */
export function project(files: Record<string, string> = {}, env: Record<string, string> = {}) {
  mkdirSync(join(ROOT, '.tmp'), { recursive: true });
  const cwd = mkdtempSync(join(ROOT, '.tmp', 'cli-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name: string) => join(cwd, name);
  const write = (name: string, text: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  return {
    cwd,
    path,
    write,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    /** Runs the command in this process. */
    async relset(...args: string[]) {
      const output = { stdout: '', stderr: '' };
      const sink = (name: keyof typeof output) =>
        new Writable({
          write(chunk, _, done) {
            output[name] += chunk;
            done();
          },
        });
      const streams = { stdin: Readable.from([]), stdout: sink('stdout'), stderr: sink('stderr') };
      const code = await main(args, { cwd, env, ...streams });
      return { code, ...output };
    },
  };
}

export function creating(name: string) {
  return `import { t, table } from '@relset/sql-ast';
    export const change = (db) => db.createTable(table('${name}', { id: t.id() }));`;
}
