import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, chmodSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedPostgres, serverAccount } from '@relset/testing/servers';
import { ROOT } from '../workspace.js';

/** Written last, so that an interrupted installation is made again. */
const COMPLETE = '.complete';

/** The folder with the programs of a major version: an installed one, or else conda-forge's build. */
export function postgresPrograms(version: number): string {
  const installed = installedPostgres(version);
  if (installed) return installed;
  const prefix = join(cacheFolder(), String(version));
  if (!existsSync(join(prefix, COMPLETE))) install(version, prefix);
  return join(prefix, 'bin');
}

/** Root's server runs as another user, who cannot enter a clone in root's home. Then nothing is kept. */
function cacheFolder(): string {
  const cache = join(ROOT, '.tmp', 'postgres');
  mkdirSync(cache, { recursive: true });
  if (spawnSync('test', ['-x', cache], { ...serverAccount() }).status === 0) return cache;
  const temporary = mkdtempSync(join(tmpdir(), 'relset-postgres-programs-'));
  chmodSync(temporary, 0o755);
  process.once('exit', () => rmSync(temporary, { recursive: true, force: true }));
  return temporary;
}

function install(version: number, prefix: string): void {
  rmSync(prefix, { recursive: true, force: true });
  const { error, status } = spawnSync(
    'micromamba',
    ['create', '-y', '-q', '-p', prefix, '--override-channels', '-c', 'conda-forge', `postgresql=${version}`],
    { stdio: 'inherit' },
  );
  if (error) {
    throw new Error(
      `PostgreSQL ${version} is not installed, and micromamba, which would install it, cannot be run ` +
        `(${error.message}). Put either on the PATH. \`pnpm test\` needs neither.`,
    );
  }
  if (status !== 0) {
    throw new Error(
      `micromamba could not install PostgreSQL ${version} from conda-forge. Put its programs on the PATH.`,
    );
  }
  writeFileSync(join(prefix, COMPLETE), '');
}
