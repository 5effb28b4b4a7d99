import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { isRoot } from './account.js';

// While policy-rc.d answers 101, Debian's packages start no service. A machine's own policy is kept.
const INSTALL = `
set -e
policy=/usr/sbin/policy-rc.d
if [ ! -e $policy ]; then
  trap 'rm -f $policy' EXIT
  trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\\nexit 101\\n' > $policy
  chmod +x $policy
fi
apt-get update -qq
apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=600 "$@"
`;

/** Installs packages as root. Anyone else gets an error with the command to type. */
export async function installDebianPackages(names: readonly string[]): Promise<void> {
  const list = names.join(' ');
  if (!isRoot()) {
    throw new Error(
      `The tests need servers that are not installed. Run:\n\n  sudo apt-get update && sudo apt-get install -y ${list}\n`,
    );
  }
  console.error(`Installing ${list} with apt-get`);
  // flock makes a second process wait its turn, where apt-get update would fail on its own lock.
  await promisify(execFile)('flock', ['/run/relset-install.lock', 'sh', '-c', INSTALL, 'sh', ...names], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    maxBuffer: Infinity,
  });
}
