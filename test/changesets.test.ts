import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { publishedPackages, readManifest, ROOT } from '../scripts/workspace.js';

const packages = publishedPackages();

/** Runs `changeset version` in a copy of the manifests, and gives the packages that got a new version. */
async function released(name, bump) {
  const copy = mkdtempSync(join(tmpdir(), 'relset-changeset-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  const copyOf = (folder) => join(copy, relative(ROOT, folder));
  const manifests = [...packages.map(({ folder }) => relative(ROOT, folder)), 'packages/testing', '.'].map(
    (folder) => join(folder, 'package.json'),
  );
  for (const file of [...manifests, 'pnpm-workspace.yaml', '.changeset/config.json'])
    cpSync(join(ROOT, file), join(copy, file));
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  writeFileSync(join(copy, '.changeset/change.md'), `---\n'${name}': ${bump}\n---\n\nA change.\n`);

  const git = (...args) => promisify(execFile)('git', args, { cwd: copy });
  await git('init', '--quiet');
  await promisify(execFile)(process.execPath, ['node_modules/@changesets/cli/bin.js', 'version'], {
    cwd: copy,
  });

  const changed = packages.filter(
    ({ folder, manifest }) => readManifest(copyOf(folder)).version !== manifest.version,
  );
  expect(packages.filter(({ folder }) => existsSync(join(copyOf(folder), 'CHANGELOG.md')))).toEqual(changed);
  return changed.map((found) => found.name);
}

test('a changeset for one plugin versions that plugin alone', async () => {
  expect(await released('@relset/plugin-paranoid', 'minor')).toEqual(['@relset/plugin-paranoid']);
});

test('a patch to the core leaves the packages above it alone', async () => {
  expect(await released('@relset/dataset', 'patch')).toEqual(['@relset/dataset']);
});

test('a release that leaves a peer range also versions the packages with that peer', async () => {
  const reached = new Set(['@relset/model']);
  for (const peer of reached)
    for (const { name, manifest } of packages) if (manifest.peerDependencies?.[peer]) reached.add(name);
  expect((await released('@relset/model', 'major')).sort()).toEqual([...reached].sort());
});
