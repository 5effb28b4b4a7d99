import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type PostgresServer, startPostgres } from '@relset/testing/servers';

export const FOLDER = fileURLToPath(new URL('..', import.meta.url));
const RELEASE = '65ca014';

export interface Stage {
  readonly checkout: string;
  /** A copy of `test/release`, in which `@relset/*` is the release's build. */
  readonly folder: string;
  readonly server: PostgresServer;
  /** Runs Node.js in that folder, and throws if it fails. */
  node(...args: string[]): void;
}

/** Lends a place to run code on the release, which is only read. */
export async function withRelease(
  path: string | undefined,
  work: (stage: Stage) => Promise<void>,
): Promise<void> {
  const checkout = checkRelease(path);
  const server = await startPostgres();
  const folder = await mkdtemp(join(tmpdir(), 'relset-release-'));
  try {
    await cp(FOLDER, folder, { recursive: true });
    await symlink(join(checkout, 'node_modules'), join(folder, 'node_modules'));
    await writeFile(join(folder, 'package.json'), '{ "type": "module" }\n');
    const node = (...args: string[]) =>
      execFileSync(process.execPath, args, { cwd: folder, stdio: 'inherit' });
    await work({ checkout, folder, server, node });
  } finally {
    await Promise.all([server.stop(), rm(folder, { recursive: true })]);
  }
}

function checkRelease(path: string | undefined): string {
  if (!path) throw new Error(`Pass the path of a built checkout of commit ${RELEASE}.`);
  const git = (...args: string[]) => execFileSync('git', ['-C', path, ...args], { encoding: 'utf8' });
  if (!git('rev-parse', 'HEAD').startsWith(RELEASE) || git('status', '--porcelain') !== '')
    throw new Error(`${path} is not an unchanged checkout of commit ${RELEASE}.`);
  if (!existsSync(join(path, 'packages/dataset/dist')))
    throw new Error(`${path} is not built. Run "pnpm install --frozen-lockfile" and "pnpm build" there.`);
  return resolve(path);
}
