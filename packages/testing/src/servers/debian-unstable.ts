import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Scratch } from './scratch.js';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

async function output(command: string, args: readonly string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { maxBuffer: Infinity })).stdout;
}

/**
 * Unpacks a package of Debian unstable, and all that it depends on, into a new folder. apt works on a state of its
 * own, so this needs no privileges and the system stays as it is. The folder appears whole or not at all.
 */
export async function unpackFromUnstable(name: string, destination: string): Promise<void> {
  console.error(`Unpacking Debian's ${name} into ${destination}`);
  const scratch = new Scratch('unpack', { parent: dirname(destination) });
  try {
    const root = join(scratch.path, 'root');
    for (const archive of await download(name, scratch.path)) await output('dpkg', ['-x', archive, root]);
    await rename(root, destination).catch((error: unknown) => {
      // Another run may have finished first.
      if (!existsSync(destination)) throw error;
    });
  } finally {
    await scratch.remove();
  }
}

async function download(name: string, folder: string): Promise<string[]> {
  const at = (path: string): string => join(folder, path);
  for (const path of ['lists/partial', 'archives/partial', 'sources.d'])
    await mkdir(at(path), { recursive: true });
  await writeFile(at('sources.list'), `deb [signed-by=${KEYRING}] ${await mirror()} sid main\n`);
  // With nothing listed as installed, apt fetches every dependency.
  await writeFile(at('status'), '');
  const options = Object.entries({
    'Dir::Etc::sourcelist': at('sources.list'),
    'Dir::Etc::sourceparts': at('sources.d'),
    'Dir::State::lists': at('lists'),
    'Dir::State::status': at('status'),
    'Dir::Cache': folder,
    'Acquire::Languages': 'none',
    'Acquire::Retries': '3',
  }).flatMap(([option, value]) => ['-o', `${option}=${value}`]);
  await output('apt-get', ['-qq', ...options, 'update']);
  await output('apt-get', ['-qq', ...options, 'install', '--download-only', '--no-install-recommends', name]);
  const files = await readdir(at('archives'));
  return files.filter((file) => file.endsWith('.deb')).map((file) => at(`archives/${file}`));
}

/** The mirror of Debian's main archive that this machine uses. */
async function mirror(): Promise<string> {
  const targets = await output('apt-get', ['indextargets', '--no-release-info', '--format', '$(REPO_URI)']);
  const address = targets.split('\n').find((line) => /\/debian(\.list)?\/?$/.test(line));
  if (address) return address;
  throw new Error("apt's sources name no mirror of Debian.");
}
